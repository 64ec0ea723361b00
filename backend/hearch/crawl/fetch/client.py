"""Polite fetching: robots.txt first, one request at a time a host, and a pause after each."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from hearch.crawl.fetch import backoff
from hearch.crawl.fetch.request import (
    MAX_REDIRECTS,
    Answer,
    Failed,
    Fetched,
    Fetcher,
    Forbidden,
    Redirected,
    Unreadable,
    Wanted,
)
from hearch.crawl.fetch.robots import ROBOTS_SECONDS, ROBOTS_WANTED, Rules, robots_text, rules_in
from hearch.page.urls import host_of, origin_of, server_of
from hearch.settings import Settings
from hearch.store import facts, hosts
from hearch.store.database import Database

_HEADER_BYTES = 600
_BUSY_SECONDS = 0.05
_PATIENCE_SECONDS = 30

_Ended = TypeVar("_Ended")


@dataclass(frozen=True, slots=True)
class Later:
    """No request was made, since the host may not be asked yet."""

    at: float


class PoliteClient:
    def __init__(self, db: Database, settings: Callable[[], Settings]) -> None:
        self._db = db
        self._settings = settings
        self._fetcher = Fetcher(settings().allow_private)
        self._busy: set[str] = set()
        self._lock = threading.Lock()

    def rules(self, url: str) -> Rules | None:
        """The last robots.txt seen for this address's origin, however old."""
        stored = hosts.robots(self._db, origin_of(url))
        return rules_in(stored[0]) if stored else None

    def needs_rules(self, url: str) -> bool:
        stored = hosts.robots(self._db, origin_of(url))
        return stored is None or time.time() - stored[1] > ROBOTS_SECONDS

    def fetch_rules(self, url: str) -> Failed | Forbidden | Later | None:
        """Returns what stood in the way, if anything did. Until nothing does, the site is off limits."""
        origin = origin_of(url)
        answer = self._request(f"{origin}/robots.txt", ROBOTS_WANTED)
        for _ in range(MAX_REDIRECTS):
            if isinstance(answer, Redirected):
                answer = self._patiently(self._request, answer.url, ROBOTS_WANTED)
        if isinstance(answer, Failed | Later) or (isinstance(answer, Forbidden) and answer.by_guard):
            return answer
        # RFC 9309: a robots.txt that is missing, forbidden or lost in redirects allows everything.
        text = robots_text(answer.content) if isinstance(answer, Fetched) else ""
        with self._db.transaction():
            hosts.save_robots(self._db, origin, text, time.time())
            host = hosts.get(self._db, server_of(url))
            next_at = max(host.next_at, time.time() + rules_in(text).crawl_delay)
            hosts.save(self._db, replace(host, next_at=next_at))
        return None

    def get(self, url: str, wanted: Wanted, etag: str = "", last_modified: str = "") -> Answer | Later:
        """At most one request, and no waiting. The rules must have been fetched."""
        rules = self.rules(url)
        if rules is None or not rules.allows(url):
            return Forbidden(f"robots.txt of {host_of(url)} does not allow Hearch to read {url}")
        return self._request(url, wanted, etag, last_modified)

    def get_now(
        self, url: str, wanted: Wanted, etag: str = "", last_modified: str = ""
    ) -> tuple[str, Answer]:
        """Fetches rules, waits out delays and follows redirects. Returns the last address too."""
        for _ in range(MAX_REDIRECTS + 1):
            obstacle = self._patiently(self.fetch_rules, url) if self.needs_rules(url) else None
            answer: Answer = obstacle or self._patiently(self.get, url, wanted, etag, last_modified)
            if not isinstance(answer, Redirected):
                return url, answer
            url = answer.url
        return url, Unreadable(f"{url} redirects more than {MAX_REDIRECTS} times")

    def close(self) -> None:
        self._fetcher.close()

    def _patiently(self, attempt: Callable[..., _Ended | Later], url: str, *more: object) -> _Ended | Failed:
        while isinstance(answer := attempt(url, *more), Later):
            wait = answer.at - time.time()
            if wait > _PATIENCE_SECONDS + self._settings().crawl_delay:
                problem = hosts.get(self._db, server_of(url)).problem
                return Failed(problem or f"{host_of(url)} asks crawlers to wait {wait:.0f} s")
            time.sleep(max(0, wait))
        return answer

    def _request(self, url: str, wanted: Wanted, etag: str = "", last_modified: str = "") -> Answer | Later:
        name = server_of(url)
        with self._lock:
            if name in self._busy:
                return Later(time.time() + max(_BUSY_SECONDS, self._settings().crawl_delay))
            self._busy.add(name)
        try:
            if (ready_at := hosts.get(self._db, name).ready_at) > time.time():
                return Later(ready_at)
            answer, downloaded = self._fetcher.get(url, wanted, etag, last_modified)
            self._remember(url, answer, downloaded)
            return answer
        finally:
            self._busy.discard(name)

    def _remember(self, url: str, answer: Answer, downloaded: int) -> None:
        rules = self.rules(url)
        delay = max(self._settings().crawl_delay, rules.crawl_delay if rules else 0)
        now = time.time()
        with self._db.transaction():
            host = hosts.get(self._db, server_of(url))
            hosts.save(self._db, backoff.after_answer(host, answer, delay, now))
            facts.add_usage(self._db, facts.DOWNLOADED_BYTES, downloaded + _HEADER_BYTES)
