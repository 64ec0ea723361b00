"""Asks the engines that are on, all at once, and hands on the good pages of each as it answers."""

import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import closing
from itertools import compress, islice
from typing import Any

from hearch.errors import HearchError
from hearch.explore.events import Event, notice
from hearch.explore.other_engines.connection import Connection, endpoint_of, store_key
from hearch.explore.other_engines.engines import ENGINES, Found
from hearch.page.model import Depth, Page
from hearch.page.urls import host_of, is_on_large_platform, owner_at, site_of, url_key
from hearch.precedence import in_spare_time
from hearch.rank import syntax
from hearch.rank.errands import is_errand
from hearch.rank.query import wanted_text
from hearch.rank.results import Result
from hearch.rank.searcher import Searcher, highlighter
from hearch.settings import Settings
from hearch.store import pages, searching, sites
from hearch.store.database import Database
from hearch.text import words

MAX_SEARCHES = 6
"""At once. Each holds one of the server's threads while it waits."""
_LONGEST_QUERY = 200
_JUDGED = 10
_SHOWN = 5
_POPULAR_SITES = 10_000
_TICK_SECONDS = 0.2


class OtherEngines:
    """Safe to share between threads."""

    def __init__(self, settings: Callable[[], Settings], db: Database, searcher: Searcher) -> None:
        self._settings, self._db, self._searcher = settings, db, searcher
        self._connections = {name: Connection(engine, db, settings) for name, engine in ENGINES.items()}
        self._room = threading.BoundedSemaphore(MAX_SEARCHES)

    def describe(self) -> list[dict[str, Any]]:
        settings, described = self._settings(), []
        for connection in self._connections.values():
            engine, is_on = connection.engine, connection.engine.id in settings.other_engines
            endpoint = endpoint_of(engine, settings)
            state = {
                "on": is_on,
                "host": host_of(endpoint.address),
                "key": engine.key,
                "has_key": bool(endpoint.key),
                "calls_today": connection.calls_today,
                "problem": connection.obstacle() if is_on else "",
            }
            described.append(engine.credit() | state)
        return described

    def store_key(self, engine_id: str, key: str) -> None:
        store_key(ENGINES[engine_id], self._settings(), key)

    def search(self, query: str) -> Generator[Event | None, None, None]:
        """Yields None as a tick while it waits. Closing it drops the requests that have not yet left."""
        yield None
        chosen = [each for name, each in self._connections.items() if name in self._settings().other_engines]
        if chosen and (text := _text_to_send(query)):
            if self._room.acquire(blocking=False):
                try:
                    yield from self._ask(chosen, query, text)
                finally:
                    self._room.release()
            else:
                yield notice("Too many searches are waiting for other engines.")
        yield {"type": "done"}

    def _ask(self, chosen: list[Connection], query: str, text: str) -> Iterator[Event | None]:
        def ask(connection: Connection) -> Found:
            with closing(self._db):  # This thread's connection.
                return connection.ask(text, abandoned)

        abandoned, threads, seen = threading.Event(), ThreadPoolExecutor(len(chosen)), set[str]()
        waiting = {threads.submit(ask, each): each.engine for each in chosen}
        try:
            while waiting:
                for answered in wait(waiting, _TICK_SECONDS, FIRST_COMPLETED).done:
                    engine = waiting.pop(answered)
                    try:
                        found = answered.result()
                        if results := self._results(query, found, seen):
                            yield {
                                "type": "found",
                                "engine": engine.credit(found.licence),
                                "results": results,
                            }
                    except (HearchError, OSError) as error:
                        yield notice(str(error))
                yield None
        finally:
            abandoned.set()
            threads.shutdown(wait=False)

    def _results(self, query: str, found: Found, seen: set[str]) -> list[dict[str, Any]]:
        """In the engine's order, one a site, and none that an earlier engine gave."""
        fresh = (page for page in found.pages if url_key(page.url) not in seen and self._is_wanted(page))
        judged, by_site = list(islice(fresh, _JUDGED)), dict[str, Page]()
        with in_spare_time():
            verdicts = self._searcher.are_good(query, judged)
        for page in compress(judged, verdicts):
            by_site.setdefault(site_of(page.url), page)
        shown = list(by_site.values())[:_SHOWN]
        seen.update(url_key(page.url) for page in shown)
        return [self._as_json(query, page) for page in shown]

    def _is_wanted(self, page: Page) -> bool:
        """The library's own search has had its say on a page that it has read."""
        site, held = sites.at(self._db, page.url), pages.find(self._db, page.url)
        return not (
            (site and site.preference is sites.Preference.BLOCK)
            or (held and held.page.depth > Depth.LISTED)
            or is_on_large_platform(page.url)
            or searching.popular_among(self._db, [site_of(page.url), owner_at(page.url)], _POPULAR_SITES)
        )

    def _as_json(self, query: str, page: Page) -> dict[str, Any]:
        site = sites.at(self._db, page.url)
        snippet, highlights = highlighter(query).page_snippet(page)
        result = Result(
            page_id=0,
            url=page.url,
            title=page.title,
            snippet=snippet,
            highlights=highlights,
            site=site_of(page.url),
            lang=page.lang,
            score=0,
            published=page.published or None,
            good=True,
            more_from_site=False,
            depth=page.depth,
        )
        return result.as_json() | {"outside": {"site_added": bool(site and site.is_chosen)}}


def _text_to_send(query: str) -> str:
    """The wanted words, or nothing where no answer could be shown, so that sending would only cost.

    That is an errand, a pasted passage, or a query with a filter that only the library can apply.
    """
    tree = syntax.parse(query)
    text = " ".join(wanted_text(tree).split())
    folded = words.words(text)
    return "" if not folded or len(text) > _LONGEST_QUERY or is_errand(folded) or _has_filter(tree) else text


def _has_filter(node: syntax.Node) -> bool:
    return isinstance(node, syntax.Field) or (
        isinstance(node, syntax.Group) and any(map(_has_filter, node.parts))
    )
