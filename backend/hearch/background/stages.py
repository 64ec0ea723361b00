"""The three stages behind a search. Each runs only while it has work, and restarts alone."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hearch import locks
from hearch.library import Library
from hearch.store import facts
from hearch.store.frontier import Urgency

# A stage outlasts short lulls, since starting one takes about a second.
_LINGER_SECONDS = 15
_POLL_SECONDS = 0.25
_LONGEST_PAUSE_SECONDS = 1
_SLICE_SECONDS = 5
_LOG_BYTES_A_MEGABYTE = 25_000
_LONGEST_LOG_BYTES = 24_000_000


@dataclass(frozen=True, slots=True)
class Stage:
    name: str
    """Also the name of its lock."""
    has_work: Callable[[Library], bool]
    run: Callable[[Library], None]
    niceness: int
    first_import: str = __name__
    """Made before the priority is lowered, so that a busy machine does not hold up the start."""


def _crawling(ceiling: Urgency) -> Stage:
    return Stage(
        locks.CRAWLER_LOCK,
        partial(_has_crawling, ceiling),
        partial(_crawl, ceiling),
        10,
        "hearch.crawl.scheduler",
    )


def _has_crawling(ceiling: Urgency, library: Library) -> bool:
    from hearch.crawl.agenda import has_work

    return has_work(library.db, library.settings, ceiling)


def _crawl(ceiling: Urgency, library: Library) -> None:
    from hearch.crawl.scheduler import Crawler
    from hearch.store.database import Database

    log_bytes = min(library.settings.disk_budget_mb * _LOG_BYTES_A_MEGABYTE, _LONGEST_LOG_BYTES)
    db = Database(library.settings.home, durable=False, log_bytes=log_bytes)
    Crawler(db, library.live_settings, ceiling).run(_LINGER_SECONDS)


def _has_indexing(library: Library) -> bool:
    return not library.index.is_current() or bool(facts.get(library.db, facts.COMPACTION_ASKED))


def _index(library: Library) -> None:
    def work() -> object:
        is_asked = facts.get(library.db, facts.COMPACTION_ASKED)
        changes = library.index.update()
        if is_asked:
            library.index.compact()
            facts.put(library.db, facts.COMPACTION_ASKED, "")
        return changes or is_asked

    _linger(work, _POLL_SECONDS)


def _has_embedding(library: Library) -> bool:
    from hearch.explore.background import is_prepared

    return not (library.index.is_embedded() and is_prepared(library.settings, library.db))


def _embed(library: Library) -> None:
    from hearch.explore.background import prepare
    from hearch.explore.graph.upkeep import Subjects

    def work() -> object:
        started = time.monotonic()
        if not library.index.embed(_SLICE_SECONDS):
            return prepare(library.settings, library.db, _SLICE_SECONDS)
        # A crawl may leave no lull for hours, so the graph also has a turn whenever the vectors keep up.
        if time.monotonic() - started < _SLICE_SECONDS:
            Subjects(library.settings, library.db).update(_SLICE_SECONDS)
        return True

    _linger(lambda: _has_embedding(library) and work(), 4 * _POLL_SECONDS)


def _linger(work: Callable[[], object], pause: float) -> None:
    """Repeats the work until it has found nothing to do for a while."""
    idle_since = time.monotonic()
    while time.monotonic() - idle_since < _LINGER_SECONDS:
        started = time.monotonic()
        if work():
            idle_since = time.monotonic()
        # Under a steady stream, larger batches cost less for each page.
        time.sleep(min(max(pause, time.monotonic() - started), _LONGEST_PAUSE_SECONDS))


CRAWLING = _crawling(Urgency.DEEP)
CRAWLING_ADDITIONS = _crawling(Urgency.JUST_ADDED)
INDEXING = Stage(locks.INDEXER_LOCK, _has_indexing, _index, niceness=5)
EMBEDDING = Stage(locks.EMBEDDER_LOCK, _has_embedding, _embed, niceness=19)
