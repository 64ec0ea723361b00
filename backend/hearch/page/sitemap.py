"""Sitemaps: XML lists of pages or of other sitemaps, or plain lists, any of them gzipped."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from hearch.page.dates import find_date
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
    dates: tuple[str, ...] = field(default=(), compare=False)
    """When each page last changed, if the sitemap tells them apart."""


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
    pages = _locations(root, "url", url)
    dates = tuple(map(find_date, pages.values()))
    # Many generators stamp every page with the day of the build.
    is_telling = len(set(dates)) > len(dates) // 2
    return Sitemap(tuple(pages), tuple(_locations(root, "sitemap", url)), dates if is_telling else ())


def _locations(root: Element, name: str, url: str) -> dict[str, str]:
    """Addresses and their lastmod, the latest first."""
    entries = [
        (entry.findtext("{*}lastmod", "").strip(), entry.findtext("{*}loc", "").strip())
        for entry in islice(root.iterchildren(f"{{*}}{name}"), MAX_ADDRESSES)
    ]
    entries.sort(key=lambda entry: entry[0], reverse=True)
    return {
        found: changed for changed, location in entries if location and (found := absolute(location, url))
    }


def _addresses(locations: Iterable[str], url: str) -> tuple[str, ...]:
    found = (absolute(location, url) for location in islice(locations, MAX_ADDRESSES))
    return tuple(dict.fromkeys(filter(None, found)))
