"""The way in to exploring, for routes and commands. Safe to share between threads."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from enum import StrEnum
from typing import Any

from hearch.errors import HearchError
from hearch.explore import answers, ranking, similar, surprise
from hearch.explore.categories import Category
from hearch.explore.context import Context
from hearch.explore.events import Event, notice
from hearch.explore.exploration import GOING_ON, Exploration
from hearch.explore.lattice.lattice import lattice
from hearch.explore.lattice.salience import IndexSalience
from hearch.explore.llm.calls import Switchboard
from hearch.explore.llm.endpoint import endpoint_of
from hearch.explore.llm.transport import LlmError
from hearch.index.engine import Index
from hearch.index.protocol import Progress
from hearch.locks import SERVER_LOCK, is_held
from hearch.rank.options import DEFAULTS, Options
from hearch.rank.results import Results
from hearch.rank.searcher import Searcher
from hearch.settings import Settings
from hearch.store.database import Database

CATCH_UP_SECONDS = 30

Stream = Generator[Event | None, None, None]
"""Closing it stops the LLM calls that it began."""


class LlmUse(StrEnum):
    USED = "used"
    AVAILABLE = "available"
    UNAVAILABLE = "unavailable"


class Explorer:
    def __init__(
        self, settings: Callable[[], Settings], db: Database, index: Index, searcher: Searcher
    ) -> None:
        self._settings, self._db, self._index, self._searcher = settings, db, index, searcher
        self._switchboard = Switchboard(db)

    def explore(
        self,
        query: str,
        options: Options = DEFAULTS,
        limit: int = 10,
        llm: bool | None = None,
        category: Category | None = None,
    ) -> Stream:
        """`llm` is True for the user's click, and False where nothing may be sent."""
        context = self._context(options, category)
        direct = self._searcher.search(query, options, limit)
        exploration = Exploration(context, query, direct.results)
        is_worthwhile = exploration.has_subject and bool(self._searcher.languages())
        use = _llm_use(context.settings, llm if is_worthwhile else False)
        readable = replace(direct, results=[result for result in direct.results if not result.foreign])
        yield {"type": "results", **readable.as_json(), "llm": use.value}
        yield from exploration.foreign_results()
        if is_worthwhile:
            yield from _until_failure(self._expansions(context, exploration, use))
        yield {"type": "done"}

    def answer(self, query: str, llm: bool = True) -> Stream:
        yield from _until_failure(self._answer(self._context(Options(careful=True)), query, llm))
        yield {"type": "done"}

    def ranking(self, text: str, limit: int, options: Options = DEFAULTS) -> list[tuple[int, float]]:
        """Page ids and scores: the best of each page over the query and all its expansions."""
        context, by_llm = self._context(options), []
        if text.strip() and _llm_use(context.settings, None) is LlmUse.USED:
            with closing(self._switchboard.open(context.settings)) as conversation:
                by_llm = ranking.llm_finds(context, text, limit, conversation)
        return ranking.ranking(context, text, limit, by_llm)

    def surprise(self, query: str = "", url: str = "") -> dict[str, Any]:
        return surprise.surprise(self._context(), query, url)

    def like_page(self, url: str, limit: int) -> Results:
        return similar.like_page(self._context(), url, limit)

    def like_site(self, site: str, limit: int) -> Results:
        return similar.like_site(self._context(), site, limit)

    def lattice(self, a: str, b: str) -> dict[str, Any]:
        return lattice(self.salience(), a, b)

    def salience(self) -> IndexSalience:
        return IndexSalience(self._context())

    def catch_up(self, progress: Progress | None = None) -> None:
        """Makes the graph of subjects or brings it nearer the store, unless a server runs and will."""
        subjects = self._context().subjects
        if subjects.is_due() and not is_held(self._settings().home, SERVER_LOCK):
            subjects.update(CATCH_UP_SECONDS if subjects.whole() else None, progress)

    def _context(self, options: Options = DEFAULTS, category: Category | None = None) -> Context:
        return Context(self._settings(), self._db, self._index, self._searcher, options, category)

    def _expansions(self, context: Context, exploration: Exploration, use: LlmUse) -> Iterator[Event | None]:
        if use is LlmUse.USED:
            try:
                with closing(self._switchboard.open(context.settings)) as conversation:
                    yield from exploration.with_llm(conversation)
            except LlmError as error:
                yield notice(f"{error} {GOING_ON}")
        yield from exploration.locally()

    def _answer(self, context: Context, query: str, llm: bool) -> Iterator[Event | None]:
        sources = answers.sources_for(context, query)
        yield {"type": "sources", "results": [source.result.as_json() for source in sources]}
        if not sources:
            yield notice("The library has nothing good enough to answer from.")
            return
        if _llm_use(context.settings, llm) is LlmUse.USED:
            try:
                with closing(self._switchboard.open(context.settings)) as conversation:
                    yield from answers.written_answer(context, query, sources, conversation)
                return
            except LlmError as error:
                yield notice(f"{error} {answers.QUOTED_INSTEAD}")
        yield answers.quoted_answer(context, query, sources)


def _llm_use(settings: Settings, asked: bool | None) -> LlmUse:
    if asked is False or settings.llm_mode == "off" or not endpoint_of(settings).usable:
        return LlmUse.UNAVAILABLE
    return LlmUse.USED if asked or settings.llm_mode == "auto" else LlmUse.AVAILABLE


def _until_failure(events: Iterator[Event | None]) -> Iterator[Event | None]:
    """A stream that has begun can no longer change its status, so a failure becomes a notice."""
    try:
        yield from events
    except (HearchError, OSError) as error:
        yield notice(str(error))
