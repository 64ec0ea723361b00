"""RSS, Atom and JSON Feed, recognised by content since servers label them as anything."""

import html
import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from lxml import etree

from hearch.errors import InputError
from hearch.page.dates import find_date
from hearch.page.excerpts import Excerpt, depths_of
from hearch.page.feed_markup import ITEM, feed_start, feed_text, narrowed, parse_mended
from hearch.page.head import listed, name_in
from hearch.page.layout import plain_text
from hearch.page.markup import Element, check_size, local_name, one_line, parse_strict_xml, storable, text_of
from hearch.page.model import Page
from hearch.page.plain import shortened, unwrapped
from hearch.page.reader import MAX_TITLE_CHARACTERS, page_from_text
from hearch.page.urls import absolute, site_of, with_route

MAX_FEED_BYTES = 32 * 1024 * 1024
MAX_ENTRIES = 5000
MAX_TAGS = 5
MAX_TAG_CHARACTERS = 40

_MAX_FALLBACK_CHARACTERS = 2_000_000
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_MEDIA_FIELDS = ("{http://search.yahoo.com/mrss", "{http://www.itunes.com/", "media:", "itunes:")
_CONTENT_FIELDS = ("encoded", "content", "fulltext", "full-text")
_DATE_FIELDS = ("pubdate", "published", "issued", "date", "created", "updated", "modified")
_INLINE_TAG = re.compile(r"</(?:a|b|i|em|strong|code|span|sup|sub|cite)>")
_SURE_MARKUP = re.compile(
    r"</(?:p|a|b|i|em|strong|code|pre|span|div|li|h\d|td|font|figure|blockquote)>|<br ?/>|<\w+ [\w-]+=[\"']",
    re.IGNORECASE,
)
_LIKELY_MARKUP = re.compile(r"<(?:/\w+>|!--|(?:p|br|hr|img|a|b|i|li|div)[\s/>])", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,32};")
_NO_TAG = re.compile(r"://|^(?:uncategori[sz]ed|posts?|blog|general)$", re.IGNORECASE)
_TITLE_FROM_TEXT = 80


@dataclass(frozen=True, slots=True)
class Feed:
    title: str
    home: str
    """The site's address, or empty if the feed names none."""
    entries: tuple[Page, ...]
    """Those that hold only a summary, or no text, are of listed depth."""
    older: str = ""
    """The address of the feed's next page, which has earlier entries."""
    is_wordpress: bool = False


@dataclass(frozen=True, slots=True)
class _Entry:
    addresses: list[str]
    """Where it leads, and then whatever else may be its address."""
    title: str
    body: str
    is_html: bool
    is_content: bool
    dates: list[str]
    author: str
    tags: list[str]


def is_feed(content: bytes) -> bool:
    """A cheap look, which sees through junk in front and is not fooled by a page that quotes a feed."""
    return feed_start(narrowed(content)) is not None


def read_feed(content: bytes, url: str, content_type: str = "") -> Feed | None:
    """None if this is not a feed. Entries that lead to no web page are left out."""
    check_size(content, MAX_FEED_BYTES, "a feed")
    text = feed_text(content, content_type)
    if not text.startswith("<"):
        return _json_feed(text, url)
    if (root := parse_strict_xml(text)) is not None:
        return _xml_feed(root, url)
    root = parse_mended(text)
    feed = None if root is None else _xml_feed(root, url)
    found = len(feed.entries) if feed else 0
    if len(text) <= _MAX_FALLBACK_CHARACTERS and found < len(ITEM.findall(text)):
        other = _by_feedparser(text, url)
        if len(other.entries) > found:
            return replace(feed, entries=other.entries) if feed else other
    return feed


def _xml_feed(root: Element, url: str) -> Feed | None:
    channel = root if _name(root) == "feed" else _fields(root).get("channel")
    if channel is None:
        return None
    fields, links = _fields(channel), _links(channel, url)
    home, author = links.get("alternate", ""), _author(fields)
    items = (item for parent in {channel: 0, root: 0} for item in _items(parent))
    lang = _text(fields, "language") or root.get(_XML_LANG, "")
    generator = f"{_text(fields, 'generator')} {fields.get('generator', root).get('uri')}"
    return Feed(
        title=_title(_text(fields, "title")),
        home=home,
        entries=_pages((_xml_entry(item, url, author) for item in items), lang, url, home),
        older=links.get("next") or links.get("prev-archive", ""),
        is_wordpress="wordpress" in generator.lower(),
    )


def _items(parent: Element) -> Iterator[Element]:
    for child in parent.iterchildren("*"):
        if _name(child) in ("item", "entry"):
            yield child
        elif _name(child) in ("items", "entries"):
            yield from _items(child)


def _xml_entry(item: Element, url: str, feed_author: str) -> _Entry:
    fields, links = _fields(item), _links(item, url)
    name = _text(fields, "guid", "id")
    is_permalink = "guid" not in fields or fields["guid"].get("isPermaLink") != "false"
    link = _address(_text(fields, "origlink")) or links.get("alternate") or _address(name * is_permalink)
    if "group" in fields:
        fields = _fields(fields["group"]) | fields
    bodies = {
        name: _body(fields[name]) for name in (*_CONTENT_FIELDS, "description", "summary") if name in fields
    }
    longest = max(bodies, key=lambda name: len(bodies[name][0]), default="")
    body, is_html = bodies.get(longest, ("", False))
    return _Entry(
        addresses=[link, links.get("related", ""), _address(name), links.get("self", "")],
        title=_text(fields, "title"),
        body=body,
        is_html=is_html,
        is_content=longest in _CONTENT_FIELDS and list(bodies.values()).count((body, is_html)) == 1,
        dates=[_text(fields, name) for name in _DATE_FIELDS if name in fields],
        author=_author(fields) or feed_author,
        tags=[
            child.get("label") or child.get("term") or text_of(child)
            for child in item.iterchildren("*")
            if _name(child) in ("category", "subject")
        ],
    )


def _name(element: Element) -> str:
    """Without its prefix, declared or not."""
    return local_name(element).rpartition(":")[2]


def _fields(parent: Element) -> dict[str, Element]:
    """The first child of each name. Those that describe attached media give way to the post's own."""
    own: dict[str, Element] = {}
    media: dict[str, Element] = {}
    for child in parent.iterchildren("*"):
        (media if str(child.tag).startswith(_MEDIA_FIELDS) else own).setdefault(_name(child), child)
    media.pop("content", None)
    return media | own


def _text(fields: dict[str, Element], *names: str) -> str:
    return next(filter(None, (text_of(fields[name]) for name in names if name in fields)), "")


def _author(fields: dict[str, Element]) -> str:
    name = _text(_fields(fields["author"]), "name") if "author" in fields else ""
    name = name or _text(fields, "creator", "author")
    # RSS asks for "address (name)".
    return name.partition("(")[2].rstrip(")") if "@" in name else name


def _links(parent: Element, url: str) -> dict[str, str]:
    """The first address of each relation."""
    links: dict[str, str] = {}
    for link in parent.iterchildren("*"):
        if link.get("rel") not in ("replies", "edit", "enclosure") and _name(link) == "link":
            href = link.get("href") or text_of(link)
            base = absolute(link.base, url) if link.base else url
            relation = link.get("rel") or "alternate"
            links[relation] = links.get(relation) or _address(href, base or url)
    return links


def _address(href: str, base: str = "") -> str:
    url = absolute(href, base) if href and (base or href.startswith("http")) else None
    return with_route(url, href) if url else ""


def _body(field: Element) -> tuple[str, bool]:
    """A field's text, and whether that is HTML. Where no type says, feeds hold either."""
    if len(field):
        return etree.tostring(field, encoding="unicode", with_tail=False), True
    text, kind = field.text or "", field.get("type", "")
    if kind:
        return text, "html" in kind
    is_atom = _name(field) in ("summary", "content")
    if _SURE_MARKUP.search(text) or (not is_atom and _LIKELY_MARKUP.search(text)):
        return text, True
    return _unescaped(text), False


def _by_feedparser(text: str, url: str) -> Feed:
    """Many times slower, but it takes tags in any order."""
    import feedparser

    # Given a string, feedparser would take it for an address or a file's name.
    source = io.BytesIO(storable(text).encode())
    try:
        parsed = feedparser.parse(source, sanitize_html=False, resolve_relative_uris=False)
    except (ValueError, LookupError, AttributeError, TypeError, AssertionError):
        return Feed("", "", ())
    entries = (
        _Entry(
            addresses=[_address(_string(item, "link"), url), _address(_string(item, "id"))],
            title=_string(item, "title"),
            body=_string(item.get("content", [{}])[0], "value") or _string(item, "summary"),
            is_html=True,
            is_content="content" in item,
            dates=[_string(dict(item), "published", "updated")],
            author=_string(item.get("author_detail", {}), "name"),
            tags=[_string(tag, "label", "term") for tag in item.get("tags", ())],
        )
        for item in parsed.entries
    )
    home = _address(_string(parsed.feed, "link"), url)
    pages = _pages(entries, _string(parsed.feed, "language"), url, home)
    return Feed(_title(_string(parsed.feed, "title")), home, pages)


def _json_feed(text: str, url: str) -> Feed | None:
    try:
        feed, _ = json.JSONDecoder(strict=False).raw_decode(text)
    except (ValueError, RecursionError):
        return None
    if "jsonfeed.org" not in _string(feed, "version"):
        return None
    entries = (_json_entry(item, url, feed) for item in listed(feed.get("items")) if isinstance(item, dict))
    home = _address(_string(feed, "home_page_url"), url)
    pages = _pages(entries, _string(feed, "language"), url, home)
    return Feed(_title(_string(feed, "title")), home, pages, _address(_string(feed, "next_url"), url))


def _json_entry(item: dict[str, Any], url: str, feed: dict[str, Any]) -> _Entry:
    name = _address(_string(item, "id"))
    authors = (name_in(source.get(key)) for source in (item, feed) for key in ("authors", "author"))
    return _Entry(
        addresses=[
            _address(_string(item, "url"), url) or name,
            name,
            _address(_string(item, "external_url")),
        ],
        title=_string(item, "title"),
        body=_string(item, "content_html", "content_text", "summary"),
        is_html=bool(_string(item, "content_html")),
        is_content=_string(item, "content_html", "content_text") not in ("", _string(item, "summary")),
        dates=[_string(item, "date_published"), _string(item, "date_modified")],
        author=next(filter(None, authors), ""),
        tags=[storable(tag) for tag in listed(item.get("tags")) if isinstance(tag, str)],
    )


def _string(source: dict[str, Any], *keys: str) -> str:
    found = next((value for key in keys if isinstance(value := source.get(key), str) and value), "")
    return storable(found)


def _title(text: str) -> str:
    """Feeds disagree on whether a title is text or HTML; `<dialog>` alone is taken as text."""
    text = text[: 10 * MAX_TITLE_CHARACTERS]
    return one_line(plain_text(text) if _INLINE_TAG.search(text) else _unescaped(text))


def _unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _pages(entries: Iterable[_Entry], lang: str, url: str, home: str) -> tuple[Page, ...]:
    own_sites = {site_of(address) for address in (url, home) if address}
    found: dict[str, Excerpt] = {}
    for entry in islice(entries, MAX_ENTRIES):
        address = _own_address(entry.addresses, own_sites)
        if not address or address in found:
            continue
        try:
            title = _title(entry.title)
            text = plain_text(entry.body) if entry.is_html else unwrapped(entry.body)
        except InputError:
            continue
        opening = shortened(text.partition("\n")[0], _TITLE_FROM_TEXT)
        page = page_from_text(address, title or opening, text, lang)
        published = next(filter(None, (find_date(date, lang) for date in entry.dates)), "")
        page = replace(page, author=one_line(entry.author), published=published, tags=_tags(entry.tags))
        found[address] = Excerpt(page, entry.is_content or not title)
    excerpts = list(found.values())
    return tuple(
        replace(page, depth=depth) for (page, _), depth in zip(excerpts, depths_of(excerpts), strict=True)
    )


def _tags(written: list[str]) -> tuple[str, ...]:
    """Without the addresses and the filler that platforms put among them."""
    tags = dict.fromkeys(one_line(_unescaped(tag)) for tag in written if len(tag) <= MAX_TAG_CHARACTERS)
    return tuple(tag for tag in tags if tag and not _NO_TAG.search(tag))[:MAX_TAGS]


def _own_address(addresses: list[str], own_sites: set[str]) -> str:
    """A link blog's entry leads to what it is about, and names its own page in passing."""
    link = addresses[0]
    if not link or any(f".{site_of(link)}".endswith(f".{site}") for site in own_sites):
        return link
    return next((address for address in addresses if address and site_of(address) in own_sites), link)
