"""RSS, Atom and JSON Feed, recognised by content since servers label them as anything."""

import html
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from lxml import etree

from hearch.errors import InputError
from hearch.page.dates import find_date
from hearch.page.encoding import decode
from hearch.page.head import listed, name_in
from hearch.page.layout import plain_text
from hearch.page.markup import Element, check_size, local_name, parse_xml, squeeze, storable, text_of
from hearch.page.model import Page
from hearch.page.reader import page_from_text
from hearch.page.urls import absolute

MAX_FEED_BYTES = 32 * 1024 * 1024
MAX_ENTRIES = 5000

_FEED_ROOT = re.compile(r"<(?:\w+:)?(?:rss|feed|rdf)[\s>]", re.IGNORECASE)
_SNIFFED_CHARACTERS = 8192
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_FOREIGN_FIELDS = ("{http://search.yahoo.com/mrss", "{http://www.itunes.com/")
_INLINE_TAG = re.compile(r"</(?:a|b|i|em|strong|code|span|sup|sub|cite)>")
_TITLE_FROM_TEXT = 80


@dataclass(frozen=True, slots=True)
class Feed:
    title: str
    home: str
    """The site's address, or empty if the feed names none."""
    entries: tuple[Page, ...]


@dataclass(frozen=True, slots=True)
class _Entry:
    url: str | None
    title: str
    html: str
    date: str
    author: str


def read_feed(content: bytes, url: str, content_type: str = "") -> Feed | None:
    """None if this is not a feed. Entries that lead to no web page are left out."""
    check_size(content, MAX_FEED_BYTES, "a feed")
    # A feed's own declaration is more often right than its server's default.
    text = decode(content, "" if b"encoding" in content[:100] else content_type).lstrip()
    if text.startswith("{"):
        return _json_feed(text, url)
    root = parse_xml(text) if _FEED_ROOT.search(text, 0, _SNIFFED_CHARACTERS) else None
    if root is None or local_name(root).rpartition(":")[2] not in ("rss", "feed", "rdf"):
        return None
    return _xml_feed(root, url)


def _xml_feed(root: Element, url: str) -> Feed | None:
    channel = root if local_name(root) == "feed" else root.find("{*}channel")
    if channel is None:
        return None
    fields = _fields(channel)
    home = _link(channel, url)
    entries = (_xml_entry(item, url, _author(fields)) for item in root.iter("{*}item", "{*}entry"))
    lang = _text(fields, "language") or root.get(_XML_LANG, "")
    return Feed(_title(_text(fields, "title")), home or "", _pages(entries, lang))


def _xml_entry(item: Element, url: str, feed_author: str) -> _Entry:
    fields = _fields(item)
    permalink = _text(fields, "guid", "id")
    if "guid" in fields and fields["guid"].get("isPermaLink") == "false":
        permalink = ""
    bodies = (
        _html(fields[name]) for name in ("encoded", "content", "description", "summary") if name in fields
    )
    return _Entry(
        url=absolute(_text(fields, "origlink")) or _link(item, url) or absolute(permalink),
        title=_text(fields, "title"),
        html=max(bodies, key=len, default=""),
        date=_text(fields, "pubdate", "published", "issued", "date", "updated"),
        author=_author(fields) or feed_author,
    )


def _fields(parent: Element) -> dict[str, Element]:
    """The first child of each name. Those that describe attached media give way to the post's own."""
    children = sorted(parent.iterchildren("*"), key=lambda child: str(child.tag).startswith(_FOREIGN_FIELDS))
    return {local_name(child).rpartition(":")[2]: child for child in reversed(children)}


def _text(fields: dict[str, Element], *names: str) -> str:
    return next(filter(None, (text_of(fields[name]) for name in names if name in fields)), "")


def _author(fields: dict[str, Element]) -> str:
    name = _text(_fields(fields["author"]), "name") if "author" in fields else ""
    name = name or _text(fields, "creator", "author")
    # RSS asks for "address (name)".
    return name.partition("(")[2].rstrip(")") if "@" in name else name


def _link(parent: Element, url: str) -> str | None:
    for link in parent.iterchildren("{*}link"):
        href = link.get("href") or text_of(link)
        if href and link.get("rel", "alternate") == "alternate":
            return absolute(href, absolute(link.base or "", url) or url)
    return None


def _html(field: Element) -> str:
    if len(field):
        return etree.tostring(field, encoding="unicode", with_tail=False)
    return _escaped(field.text or "") if field.get("type") in ("text", "text/plain") else field.text or ""


def _escaped(text: str) -> str:
    return html.escape(text).replace("\n", "<br>")


def _json_feed(text: str, url: str) -> Feed | None:
    try:
        feed = json.loads(text, strict=False)
    except (ValueError, RecursionError):
        return None
    if "jsonfeed.org" not in _string(feed, "version"):
        return None
    entries = (_json_entry(item, url, feed) for item in listed(feed.get("items")) if isinstance(item, dict))
    home = _string(feed, "home_page_url")
    pages = _pages(entries, _string(feed, "language"))
    return Feed(_title(_string(feed, "title")), (home and absolute(home, url)) or "", pages)


def _json_entry(item: dict[str, Any], url: str, feed: dict[str, Any]) -> _Entry:
    link = _string(item, "url")
    authors = (name_in(source.get(key)) for source in (item, feed) for key in ("authors", "author"))
    return _Entry(
        url=absolute(link, url) if link else absolute(_string(item, "id")),
        title=_string(item, "title"),
        html=_string(item, "content_html") or _escaped(_string(item, "content_text", "summary")),
        date=_string(item, "date_published", "date_modified"),
        author=next(filter(None, authors), ""),
    )


def _string(source: dict[str, Any], *keys: str) -> str:
    found = next((value for key in keys if isinstance(value := source.get(key), str) and value), "")
    return storable(found)


def _title(text: str) -> str:
    """Feeds disagree on whether a title is text or HTML; `<dialog>` alone is taken as text."""
    return squeeze(plain_text(text) if _INLINE_TAG.search(text) else html.unescape(text))


def _pages(entries: Iterable[_Entry], lang: str) -> tuple[Page, ...]:
    pages: dict[str, Page] = {}
    for page in _readable(islice(entries, MAX_ENTRIES), lang):
        pages.setdefault(page.url, page)
    return tuple(pages.values())


def _readable(entries: Iterable[_Entry], lang: str) -> Iterator[Page]:
    for entry in entries:
        if entry.url is None:
            continue
        try:
            title, text = _title(entry.title), plain_text(entry.html)
        except InputError:
            continue
        page = page_from_text(entry.url, title or text.partition("\n")[0][:_TITLE_FROM_TEXT], text, lang)
        yield replace(page, author=entry.author, published=find_date(entry.date))
