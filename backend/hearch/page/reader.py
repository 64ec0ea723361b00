"""Turns what a server sent into a Page."""

import re
from dataclasses import replace
from urllib.parse import urlsplit

from hearch.page import links
from hearch.page.byline import read_author, read_date
from hearch.page.content import picture_descriptions, read_content
from hearch.page.dates import find_date
from hearch.page.encoding import decode
from hearch.page.fingerprint import fingerprint
from hearch.page.head import Head, read_head
from hearch.page.kinds import is_attachment, is_thread, kind_of
from hearch.page.layout import HEADINGS, Block, lay_out, size_of
from hearch.page.markup import MAX_PAGE_BYTES, Element, check_size, one_line, parse_html, squeeze, storable
from hearch.page.model import Page
from hearch.page.plain import read_plain
from hearch.page.quality import judged
from hearch.page.quality.evidence import Evidence, gather
from hearch.page.titles import read_titles
from hearch.text.language import detect_language
from hearch.text.sentences import count_words

MAX_TEXT_CHARACTERS = 500_000
MAX_TITLE_CHARACTERS = 300
TEXT_TYPES = ("text/plain", "text/markdown", "text/x-markdown")

_HTML_START = re.compile(r"\s*<(?:!doctype\s+html|html)[\s>]", re.IGNORECASE)
_FEW_WORDS_SIZE = 200


def read_page(content: bytes, url: str, content_type: str = "") -> Page:
    """Raises InputError past the limits in `markup`."""
    check_size(content, MAX_PAGE_BYTES, "a page")
    source = decode(content, content_type)
    if media_type(content_type) in TEXT_TYPES and not _HTML_START.match(source):
        plain = read_plain(storable(source[:MAX_TEXT_CHARACTERS]))
        page = page_from_text(url, plain.title, plain.text)
        published = plain.published or find_date(urlsplit(url).path)
        return replace(page, author=one_line(plain.author), published=published, headings=plain.headings)
    return judged(read_evidence(source, url))


def read_evidence(source: str, url: str) -> Evidence:
    """A page of HTML before it is judged, with what it is judged on."""
    root = parse_html(source)
    head, layout = read_head(root, url), lay_out(root, url)
    parts = read_content(
        layout, head.meta("description", "og:description"), is_thread=is_thread(root, head, url)
    )
    main = parts.blocks
    found = links.read_links(root, head)
    title, site_name = read_titles(head, layout, main, found, url)
    page = replace(
        page_from_text(url, title, _text(root, head, main, title), head.lang),
        headings=tuple(squeeze(block.text) for block in main if block.box.tag in HEADINGS),
        author=one_line(read_author(head, layout, main, title)),
        published=read_date(head, layout, main, url, title),
        kind=kind_of(root, parts, url),
        site_name=one_line(site_name)[:MAX_TITLE_CHARACTERS],
        canonical=links.read_canonical(head),
        noindex="noindex" in links.robot_rules(head) or is_attachment(root, url),
        refresh=links.read_refresh(root, head, url),
        links=found,
        frames=links.read_frames(root, head, url),
        feeds=links.read_feeds(head, found, url),
        icon=links.read_icon(head),
    )
    return gather(page, root, head, layout, len(source))


def page_from_text(url: str, title: str, text: str, lang: str = "") -> Page:
    """A page with no markup to judge, and so with no penalty. `lang` is a hint."""
    title = one_line(title)[:MAX_TITLE_CHARACTERS]
    text = "\n".join(filter(None, map(str.strip, text[:MAX_TEXT_CHARACTERS].splitlines())))
    return Page(
        url=url,
        title=title,
        text=text,
        lang=detect_language(f"{title}\n{text}", lang),
        words=count_words(text),
        fingerprint=fingerprint(text),
    )


def media_type(content_type: str) -> str:
    return content_type.partition(";")[0].strip().lower()


def _text(root: Element, head: Head, main: list[Block], title: str) -> str:
    # The title is indexed and shown by itself, so a snippet need not begin with it.
    repeats_title = len(main) > 1 and main[0].text == title and main[0].box.tag in HEADINGS
    lines = [block.text for block in main[repeats_title:]]
    if size_of(main) < _FEW_WORDS_SIZE:
        lines += [text for text in picture_descriptions(root) if text not in (title, *lines)]
    return "\n".join(lines) or head.meta("description", "og:description")
