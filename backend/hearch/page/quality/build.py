"""How a page is built: its bulk, and the marks of a person's own site. Each observer answers from 0 to 1."""

import re
from itertools import islice
from math import log2

from hearch.page.layout import size_of
from hearch.page.markup import words
from hearch.page.quality.evidence import Evidence, ramp

_BLOG_SOFTWARE = re.compile(
    r"hugo|jekyll|hexo|eleventy|pelican|zola|blogger|wordpress\.com|typecho|serendipity|textpattern|dotclear"
    r"|movable type|typepad|org.?mode|pandoc|quarto|frontpage|publii|micro\.blog|tumblr|dokuwiki",
    re.IGNORECASE,
)
_BLOG_NAMES = words(
    """blog-pager blogroll commentform pingback widget_archive widget_categories widget_meta
    widget_recent_comments"""
)
_BLOG_WORDS = re.compile(
    r"\b(?:about me|blogroll|webring|guestbook|über mich|sobre m[ií]|gästebuch|colophon|mastodon|github"
    r"|wordpress)\b|友链|友情链接|关于我(?!们)|自己紹介|プロフィール"
)
_INDIEWEB_RELATIONS = ("webmention", "authorization_endpoint", "indieauth-metadata", "micropub", "me")
_FIRST_PERSON = re.compile(
    r"\b(?:I|[Mm]y|[Ii]ch|[Mm]eine?[nmr]?|[Yy]o|[Mm]is?|[Jj]e|[Mm]on)\b|私|僕|我(?!们)|मैं"
)
_SAMPLE_CHARACTERS = 3000


def third_party_scripts(evidence: Evidence) -> float:
    return ramp(len(evidence.script_owners), 2, 8)


def many_scripts(evidence: Evidence) -> float:
    return ramp(evidence.scripts, 10, 50)


def little_text_for_code(evidence: Evidence) -> float:
    """A small page is let off, since a few lines of text make any theme look large."""
    text_size = size_of(evidence.layout.blocks)
    return ramp(log2(1 + evidence.html_size / (text_size + 2000)), 3, 5)


def deep_nesting(evidence: Evidence) -> float:
    return ramp(evidence.layout.depth, 9, 18)


def crowded(evidence: Evidence) -> float:
    """The number of different classes and ids grows with the widgets around the text."""
    return ramp(log2(evidence.names.count(" ")), 7, 9.5)


def semantic_markup(evidence: Evidence) -> float:
    boxes = evidence.layout.boxes
    semantic = sum(box.tag in ("p", "article", "h1", "h2", "h3", "blockquote", "pre") for box in boxes)
    return ramp(semantic / (semantic + sum(box.tag == "div" for box in boxes) + 1), 0.3, 0.7)


def indieweb(evidence: Evidence) -> float:
    relations = evidence.head.relations
    return float(any(name in relations for name in _INDIEWEB_RELATIONS) or " h-entry " in evidence.names)


def blog(evidence: Evidence) -> float:
    software = bool(_BLOG_SOFTWARE.search(" ".join(evidence.head.metas.get("generator", ()))))
    parts = sum(f" {name} " in evidence.names for name in _BLOG_NAMES)
    parts += len(set(_BLOG_WORDS.findall(evidence.link_texts)))
    return ramp(2 * software + parts + bool(evidence.page.feeds), 0, 4)


def personal_voice(evidence: Evidence) -> float:
    uses = _FIRST_PERSON.finditer(evidence.page.text, 0, _SAMPLE_CHARACTERS)
    return ramp(len(list(islice(uses, 6))), 1, 6)
