"""Sitemaps: XML lists of pages or of other sitemaps, or plain lists, any of them gzipped."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from hearch.page.encoding import decode
from hearch.page.markup import Element, check_size, local_name, parse_xml
from hearch.page.urls import absolute

# The limits of the sitemaps.org protocol.
MAX_SITEMAP_BYTES = 50 * 1024 * 1024
MAX_ADDRESSES = 50_000

_GZIP_MAGIC = b"\x1f\x8b"
_ROOT = re.compile(r"<(?:\w+:)?(?:urlset|sitemapindex)[\s>/]")
_ADDRESS_LINE = re.compile(r"^[ \t]*(https?://\S+)[ \t\r]*$", re.MULTILINE)
_SNIFFED_CHARACTERS = 8192


@dataclass(frozen=True, slots=True)
class Sitemap:
    pages: tuple[str, ...] = ()
    """The most recently changed first, where the sitemap says."""
    sitemaps: tuple[str, ...] = ()


def read_sitemap(content: bytes, url: str) -> Sitemap | None:
    """None if this is not a sitemap."""
    if content.startswith(_GZIP_MAGIC):
        try:
            content = zlib.decompressobj(wbits=31).decompress(content, MAX_SITEMAP_BYTES + 1)
        except zlib.error:
            return None
    check_size(content, MAX_SITEMAP_BYTES, "a sitemap")
    text = decode(content).lstrip()
    if _ADDRESS_LINE.match(text):
        return Sitemap(pages=_addresses((line[1] for line in _ADDRESS_LINE.finditer(text)), url))
    root = parse_xml(text) if _ROOT.search(text, 0, _SNIFFED_CHARACTERS) else None
    if root is None or local_name(root) not in ("urlset", "sitemapindex"):
        return None
    return Sitemap(_addresses(_locations(root, "url"), url), _addresses(_locations(root, "sitemap"), url))


def _locations(root: Element, name: str) -> list[str]:
    entries = list(islice(root.iterchildren(f"{{*}}{name}"), MAX_ADDRESSES))
    entries.sort(key=lambda entry: entry.findtext("{*}lastmod", "").strip(), reverse=True)
    return [location for entry in entries if (location := entry.findtext("{*}loc", "").strip())]


def _addresses(locations: Iterable[str], url: str) -> tuple[str, ...]:
    found = (absolute(location, url) for location in islice(locations, MAX_ADDRESSES))
    return tuple(dict.fromkeys(filter(None, found)))
