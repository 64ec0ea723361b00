"""What each kind of address is expected to hold, and reading it. This runs in the parser processes."""

import codecs
import re
from dataclasses import dataclass, replace

from hearch.crawl.fetch.request import Fetched, Wanted
from hearch.crawl.fetch.robots import header_directives
from hearch.errors import InputError
from hearch.page.feed import Feed, is_feed, read_feed
from hearch.page.model import Page
from hearch.page.reader import TEXT_TYPES, media_type, read_page
from hearch.page.sitemap import Sitemap, read_sitemap
from hearch.store.frontier import JobKind

WANTED = {
    JobKind.START: Wanted(5_000_000),
    JobKind.PAGE: Wanted(5_000_000),
    JobKind.ARCHIVE: Wanted(5_000_000),
    JobKind.OLDER_FEED: Wanted(10_000_000),
    JobKind.FEED: Wanted(10_000_000),
    JobKind.SITEMAP: Wanted(10_000_000),
    JobKind.ICON: Wanted(400_000, text_only=False),
}

_ICON_SIGNATURES = {
    "image/png": re.compile(rb"\x89PNG"),
    "image/x-icon": re.compile(rb"\x00\x00\x01\x00"),
    "image/gif": re.compile(rb"GIF8"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/webp": re.compile(rb"RIFF....WEBP", re.DOTALL),
    "image/svg+xml": re.compile(rb"\s*(?:<[?!][^>]*>\s*)*<svg[\s>]"),
}
_HTML_START = re.compile(rb"<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_SNIFFED_BYTES = 2048


@dataclass(frozen=True, slots=True)
class Icon:
    media_type: str
    content: bytes


Document = Page | Feed | Sitemap | Icon


def read_document(kind: JobKind, url: str, fetched: Fetched) -> Document:
    """Goes by content, since servers often send a wrong type or none. Raises InputError."""
    content = fetched.content
    document: Document | None
    if kind is JobKind.ICON:
        matches = (name for name, signature in _ICON_SIGNATURES.items() if signature.match(content))
        document = next((Icon(name, content) for name in matches), None)
    elif kind is JobKind.SITEMAP:
        document = read_sitemap(content, url)
    elif is_feed(content):
        document = read_feed(content, url, fetched.content_type)
    elif _is_page(fetched):
        document = _obeying_headers(read_page(content, url, fetched.content_type), fetched.robots_tag)
    else:
        document = None
    if document is None:
        raise InputError(f"it is not a {'web page' if kind is JobKind.START else kind}")
    return document


def _is_page(fetched: Fetched) -> bool:
    start, declared = fetched.content[:_SNIFFED_BYTES], media_type(fetched.content_type)
    if b"\0" in start and not start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return bool(_HTML_START.search(start))
    is_code = declared in ("text/css", "text/javascript")
    return "html" in declared or declared in TEXT_TYPES or (bool(_HTML_START.search(start)) and not is_code)


def _obeying_headers(page: Page, robots_tag: str) -> Page:
    directives = header_directives(robots_tag)
    if "nofollow" in directives:
        page = replace(page, links=tuple(replace(link, nofollow=True) for link in page.links))
    return replace(page, noindex=True) if "noindex" in directives else page
