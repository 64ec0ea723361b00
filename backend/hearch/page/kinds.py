"""What sort of page this is: a post, a forum thread, or a listing that points at other pages."""

import re
from urllib.parse import urlsplit

from hearch.page.content import Content
from hearch.page.head import Head
from hearch.page.layout import HEADINGS, Block, size_of
from hearch.page.markup import Element, words
from hearch.page.model import PageKind

_LISTING_PATH = re.compile(
    r"""^(?:/~[^/]+)?(?:/[a-z]{2}(?:-[a-z]{2})?)?(?:/(?:blog|posts?|articles|notes|writing))?$
      | /(?:tags?|categor(?:y|ies|ias?)|label|authors?|etiquetas?|kategorien?|series)(?:/[^/]+)?$
      | /(?:archives?|archivo|search|sitemap|all-posts)$
      | /archives?/(?:19|20)\d\d-\d\d$
      | /attachment/[^/]+$
      | /page/?\d+$
      | /(?:19|20)\d\d(?:/\d\d?){0,2}$""",
    re.VERBOSE,
)
_LISTING_QUERY = re.compile(r"(?:^|&)(?:tag|cat|category|paged|s|m|author|updated-max)=")
_POST_QUERY = re.compile(r"(?:^|&)(?!utm_|ref=|page=|lang=)\w+")
_FILE_ENDING = re.compile(r"(?:/index)?(?:\.(?:s?html?|php))?/*$")
_LISTING_CLASSES = words("archive category tag search-results paged")
_ATTACHMENT_CLASS = re.compile(
    r"(?<!\S)(?:attachment|single-attachment|attachmentid-\d+|attachment-template\S*|ns-6)(?!\S)"
)
_ATTACHMENT_QUERY = re.compile(r"[?&]attachment_id=\d")
_THREAD_ADDRESS = re.compile(
    r"//(?:forums?|community|discuss\w*|bbs)\.|/(?:forums?|threads?|questions|comments|t)/|viewtopic|showthread"
    r"|[?&]topic=|/item\?id="
)
_THREAD_SOFTWARE = re.compile("discourse|vbulletin|phpbb|xenforo|mybb|discuz|flarum|nodebb|smf", re.I)
_THREAD_TYPES = words("DiscussionForumPosting QAPage")
_LEAST_TEASERS = 4
_TEASER_SIZE = 700
_LEAST_LINKS = 8


def is_thread(root: Element, head: Head, url: str) -> bool:
    """In a thread, what a blog would call comments is the content."""
    body = root.find("body")
    marks = f"{head.meta('generator')} {root.get('id')} {'' if body is None else body.get('id')}"
    return bool(_THREAD_ADDRESS.search(url) or _THREAD_SOFTWARE.search(marks) or head.types() & _THREAD_TYPES)


def is_attachment(root: Element, url: str) -> bool:
    """The page that a blog's software makes for each uploaded file."""
    body = root.find("body")
    classes = "" if body is None else body.get("class", "")
    return bool(_ATTACHMENT_CLASS.search(classes) or _ATTACHMENT_QUERY.search(url))


def kind_of(root: Element, content: Content, url: str) -> PageKind:
    is_listing = (
        _address_lists(url) or _theme_says_listing(root) or _mostly_points_inward(_judged_part(content))
    )
    return PageKind.LISTING if is_listing else PageKind.POST


def _address_lists(url: str) -> bool:
    parts = urlsplit(url.lower())
    if not parts.netloc:
        return False
    if _POST_QUERY.search(parts.query):
        return bool(_LISTING_QUERY.search(parts.query))
    return bool(_LISTING_PATH.search(_FILE_ENDING.sub("", parts.path, count=1)))


def _theme_says_listing(root: Element) -> bool:
    body = root.find("body")
    return body is not None and not _LISTING_CLASSES.isdisjoint(body.get("class", "").split())


def _judged_part(content: Content) -> list[Block]:
    """Teasers around a long text are recommendations; only those amid it make the page a listing."""
    main = set(content.blocks)
    places = [at for at, block in enumerate(content.region) if block in main]
    if not places or size_of(content.blocks) < _TEASER_SIZE:
        return content.region
    return content.region[max(0, places[0] - 1) : places[-1] + 1]


def _mostly_points_inward(region: list[Block]) -> bool:
    inward = [block for block in region if 2 * block.linked > block.size and block.leads_inward]
    teasers = sum(block.box.tag in HEADINGS for block in inward)
    size = size_of(region)
    is_teasers = teasers >= _LEAST_TEASERS and size < _TEASER_SIZE * teasers
    return is_teasers or (len(inward) >= _LEAST_LINKS and 2 * size_of(inward) > size)
