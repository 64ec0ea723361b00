"""What each engine is asked, how its answer is read, and the terms on which it is given."""

import html
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, Literal
from urllib.parse import urlencode

from hearch.errors import InputError
from hearch.page.dates import find_date
from hearch.page.feed import read_feed
from hearch.page.markup import one_line, storable
from hearch.page.model import Depth, Page
from hearch.page.reader import page_from_text
from hearch.page.urls import absolute

MAX_PAGES = 30
"""Of one answer."""
_MAX_CHARACTERS = 600
_LONGEST_LICENCE = 60
_NON_COMMERCIAL = "CC BY-NC-SA 4.0"
_LICENCE_URLS = {_NON_COMMERCIAL: "https://creativecommons.org/licenses/by-nc-sa/4.0/"}


@dataclass(frozen=True, slots=True)
class Found:
    pages: tuple[Page, ...]
    licence: str = ""
    """Empty unless the answer itself names one."""


@dataclass(frozen=True, slots=True)
class Engine:
    id: str
    name: str
    home: str
    api: str
    path: str
    """With `{}` for the query's parameters."""
    read: Callable[[bytes], Found]
    """Raises ValueError for what is no answer of this engine."""
    query_parameter: str = "q"
    key: Literal["none", "optional", "required"] = "none"
    key_headers: Mapping[str, str] = field(default_factory=dict)
    """With `{}` for the key."""
    licence: str = ""

    def url_for(self, address: str, query: str) -> str:
        return address + self.path.format(urlencode({self.query_parameter: query}))

    def headers_for(self, key: str) -> dict[str, str]:
        return {name: form.format(key) for name, form in self.key_headers.items() if key}

    def credit(self, licence: str = "") -> dict[str, str]:
        licence = licence or self.licence
        return {
            "id": self.id,
            "name": self.name,
            "url": self.home,
            "licence": licence,
            "licence_url": _LICENCE_URLS.get(licence, ""),
        }


def _read_marginalia(content: bytes) -> Found:
    answer = json.loads(content)
    pages = _pages(_rows(answer, "results"), "url", "title", "description")
    # The licence depends on the key: a commercial one has another.
    licence = _text(answer, "license")[:_LONGEST_LICENCE]
    return Found(pages, licence.replace("CC-BY", "CC BY"))


def _read_mwmbl(content: bytes) -> Found:
    # It also hands on what Wikipedia and Google find, which the user has already.
    rows = (row for row in _rows(json.loads(content), "results") if row.get("engine") in ("mwmbl", "user"))
    return Found(_pages(rows, "url", "title", "content"))


def _read_wiby(content: bytes) -> Found:
    # A template writes this, so its strings may hold line breaks and broken characters.
    answer = {"results": json.loads(content.decode(errors="replace"), strict=False)}
    return Found(_pages(_rows(answer, "results"), "URL", "Title", "Snippet", "Description"))


def _read_searchmysite(content: bytes) -> Found:
    try:
        feed = read_feed(content, "https://searchmysite.net/")
    except InputError as error:
        raise ValueError(error) from None
    if feed is None:
        raise ValueError("not a feed")
    entries = feed.entries[:MAX_PAGES]
    return Found(tuple(_page(each.url, each.title, each.text, each.published) for each in entries))


def _read_kagi(content: bytes) -> Found:
    rows = (row for row in _rows(json.loads(content), "data") if row.get("t") == 0)
    return Found(_pages(rows, "url", "title", "snippet"))


def _rows(answer: object, name: str) -> list[dict[str, Any]]:
    rows = answer.get(name) if isinstance(answer, dict) else None
    if not isinstance(rows, list):
        raise ValueError("no list of results")
    return [row for row in rows if isinstance(row, dict)]


def _pages(rows: Iterable[dict[str, Any]], url: str, title: str, *snippets: str) -> tuple[Page, ...]:
    """The arguments name the fields. A row without a web address is left out."""
    return tuple(
        _page(address, _text(row, title), _text(row, *snippets), find_date(_text(row, "published")))
        for row in islice(rows, MAX_PAGES)
        if isinstance(href := row.get(url), str) and (address := absolute(storable(href)))
    )


def _text(row: dict[str, Any], *names: str) -> str:
    """The first of these fields that has any. The engines leave the entities of pages in their text."""
    texts = (value for name in names if isinstance(value := row.get(name), str) and value.strip())
    return one_line(storable(html.unescape(next(texts, "")[:_MAX_CHARACTERS])))


def _page(url: str, title: str, snippet: str, published: str) -> Page:
    page = page_from_text(url, title, one_line(snippet[:_MAX_CHARACTERS]))
    return replace(page, published=published, depth=Depth.BRIEF if page.text else Depth.LISTED)


ENGINES = {
    engine.id: engine
    for engine in (
        Engine(
            id="marginalia",
            name="Marginalia",
            home="https://marginalia-search.com/",
            api="https://api2.marginalia-search.com",
            path="/search?{}&count=20&dc=2",
            query_parameter="query",
            read=_read_marginalia,
            key="required",
            key_headers={"API-Key": "{}"},
            licence=_NON_COMMERCIAL,
        ),
        Engine(
            id="mwmbl",
            name="Mwmbl",
            home="https://mwmbl.org/",
            api="https://api.mwmbl.org",
            path="/api/v2/search/?{}",
            read=_read_mwmbl,
            key="optional",
            key_headers={"X-API-Key": "{}"},
            licence=_NON_COMMERCIAL,
        ),
        Engine(
            id="wiby",
            name="Wiby",
            home="https://wiby.me/",
            api="https://wiby.me",
            path="/json/?{}",
            read=_read_wiby,
        ),
        Engine(
            id="searchmysite",
            name="searchmysite.net",
            home="https://searchmysite.net/",
            api="https://searchmysite.net",
            path="/api/v1/feed/search/?{}",
            read=_read_searchmysite,
        ),
        Engine(
            id="kagi",
            name="Kagi Teclis",
            home="https://kagi.com/",
            api="https://kagi.com",
            path="/api/v0/enrich/web?{}",
            read=_read_kagi,
            key="required",
            key_headers={"Authorization": "Bot {}"},
        ),
    )
}
