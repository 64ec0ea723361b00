"""Decides which site gets the next turn, and runs many turns at once."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from hearch.crawl import budget, deepening, outages
from hearch.crawl.agenda import apply_page_limit, has_work
from hearch.crawl.discovery import lists
from hearch.crawl.discovery.candidates import follow_candidates
from hearch.crawl.discovery.site_rank import rank_sites
from hearch.crawl.fetch.client import PoliteClient
from hearch.crawl.ingest.parsers import ParserPool
from hearch.crawl.worker import Visitor
from hearch.settings import Settings
from hearch.store import frontier, subscriptions
from hearch.store.database import Database
from hearch.store.frontier import Urgency

_TICK_SECONDS = 0.05
_CHORE_SECONDS = 0.5
_RANKING_SECONDS = 120
# No turn starts while sites are ranked, so a large library ranks them less often.
_RANKING_SHARE = 0.01
_CANDIDATES_A_CHORE = 16
# Connections on top of crawl_hosts, so that slow strangers never make a site just added wait.
_SPARE_CONNECTIONS = 4
# These stand among the site ids for the chores that take long enough to need a thread.
_LIST_REFRESH, _NETWORK_CHECK, _MAKING_ROOM = 0, -1, -2


class Crawler:
    """Nothing is marked as taken in the store, so a crawler that is killed leaves nothing to repair."""

    def __init__(
        self, db: Database, settings: Callable[[], Settings], ceiling: Urgency = Urgency.DEEP
    ) -> None:
        self._db, self._settings, self._widest = db, settings, ceiling
        self._client, self._parsers = PoliteClient(db, settings), ParserPool()
        self._visitor = Visitor(db, settings, self._client, self._parsers)
        self._watch = outages.Watch(db, self._client)
        self._connections = settings().crawl_hosts
        self._threads = ThreadPoolExecutor(self._connections + _SPARE_CONNECTIONS + 3)
        self._running: dict[int, Future[None]] = {}
        self._ceiling: Urgency | None = None
        self._chores_at = 0.0
        self._ranking_at = time.monotonic() + _RANKING_SECONDS

    def run(self, patience: float) -> None:
        """Crawls until nothing falls due within `patience` seconds."""
        try:
            while (
                self._running
                or (self._ceiling is not None and self._watch.needs_check())
                or has_work(self._db, self._settings(), self._widest, patience)
            ):
                self._do_chores()
                self._start_turns()
                self._await_turns()
            self._watch.save_witnesses()
            rank_sites(self._db)
        finally:
            self._threads.shutdown(cancel_futures=True)
            self._parsers.close()
            self._client.close()

    def _do_chores(self) -> None:
        db, settings, now = self._db, self._settings(), time.monotonic()
        if now < self._chores_at:
            return
        self._chores_at = now + _CHORE_SECONDS
        apply_page_limit(db, settings)
        self._watch.save_witnesses()
        used = budget.disk_bytes(db, settings)
        allowed = budget.allowance(db, settings, used)
        self._ceiling = ceiling = None if allowed.ceiling is None else min(allowed.ceiling, self._widest)
        self._visitor.room = allowed.room
        if budget.needs_room(db, settings, used):
            self._start(_MAKING_ROOM, budget.keep_to_disk_budget, db, settings)
        if ceiling is not None:
            if self._watch.needs_check():
                self._start(_NETWORK_CHECK, self._watch.check)
            if ceiling >= Urgency.FRESH and (due := subscriptions.next_due(db, time.time())):
                self._start(_LIST_REFRESH, lists.refresh, db, settings, self._client, self._parsers, due)
            if ceiling >= Urgency.WIDE:
                follow_candidates(db, settings, _CANDIDATES_A_CHORE, allowed.room)
            if ceiling >= Urgency.DEEP:
                busy = frontier.due_sites(db, time.time() + settings.crawl_delay, ceiling, self._connections)
                deepening.queue_next(db, settings, allowed.room, self._connections - len(busy))
        if now > self._ranking_at:
            rank_sites(db)
            self._ranking_at = now + max(_RANKING_SECONDS, (time.monotonic() - now) / _RANKING_SHARE)

    def _start_turns(self) -> None:
        if self._ceiling is None or budget.is_paused(self._db):
            return
        most = self._connections + _SPARE_CONNECTIONS
        for site_id, urgency in frontier.due_sites(self._db, time.time(), self._ceiling, most):
            if len(self._running) >= (most if urgency == Urgency.JUST_ADDED else self._connections):
                break
            self._start(site_id, self._visitor.take_turn, site_id)

    def _start(self, key: int, work: Callable[..., None], *arguments: object) -> None:
        if key not in self._running:
            self._running[key] = self._threads.submit(work, *arguments)

    def _await_turns(self) -> None:
        if self._running:
            wait(self._running.values(), _TICK_SECONDS, FIRST_COMPLETED)
        else:
            time.sleep(_TICK_SECONDS)
        for site_id in [site_id for site_id, turn in self._running.items() if turn.done()]:
            self._running.pop(site_id).result()
