"""Polite fetching: robots.txt first, one request at a time a host, and a pause after each."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from hearch.crawl.fetch import backoff
from hearch.crawl.fetch.connectivity import RETRY_SECONDS, Connectivity
from hearch.crawl.fetch.pacing import BUSY_SECONDS, Pacer
from hearch.crawl.fetch.request import (
    MAX_REDIRECTS,
    MAX_SECONDS,
    Answer,
    Failed,
    Fetched,
    Fetcher,
    Forbidden,
    Redirected,
    Unreadable,
    Wall,
    Walled,
    Wanted,
)
from hearch.crawl.fetch.robots import ROBOTS_SECONDS, ROBOTS_WANTED, Rules, robots_text, rules_in
from hearch.page.urls import domain_of, host_of, origin_of, server_of
from hearch.settings import Settings
from hearch.store import facts, hosts
from hearch.store.database import Database

_HEADER_BYTES = 600
_PASSING_RULES_SECONDS = 60
_PATIENCE_SECONDS = 30
_LONGEST_DELAY_AWAITED = 300
_PING_PATIENCE_SECONDS = 2

_Ended = TypeVar("_Ended")


@dataclass(frozen=True, slots=True)
class Later:
    """No request was made, since the host may not be asked yet."""

    at: float
    for_platform: bool = False


class PoliteClient:
    def __init__(self, db: Database, settings: Callable[[], Settings]) -> None:
        self._db = db
        self._settings = settings
        self._fetcher = Fetcher(settings().allow_private)
        self._busy: set[str] = set()
        self._asking_for_rules: set[str] = set()
        self._lock = threading.Lock()
        self._pacer = Pacer(db)
        self.connectivity = Connectivity()

    def rules(self, url: str) -> Rules | None:
        """The last robots.txt seen for this address's origin, however old."""
        stored = hosts.robots(self._db, origin_of(url))
        return rules_in(stored[0]) if stored else None

    def needs_rules(self, url: str) -> bool:
        stored = hosts.robots(self._db, origin_of(url))
        return stored is None or time.time() - stored[1] > ROBOTS_SECONDS

    def lasting_rules(self, url: str) -> Rules | None:
        """As `rules`, unless they came by a detour, as a portal's own would."""
        stored = hosts.robots(self._db, origin_of(url))
        return rules_in(stored[0]) if stored and time.time() - stored[1] < ROBOTS_SECONDS / 2 else None

    def fetch_rules(self, url: str) -> Failed | Forbidden | Later | None:
        """Returns what stood in the way, if anything did. Until nothing does, the site is off limits."""
        origin = origin_of(url)
        with self._lock:
            # Two sites on one host would otherwise both ask, one just before the other's answer is stored.
            if origin in self._asking_for_rules:
                return Later(time.time() + BUSY_SECONDS)
            self._asking_for_rules.add(origin)
        try:
            return self._fetch_rules(origin) if self.needs_rules(url) else None
        finally:
            self._asking_for_rules.discard(origin)

    def _fetch_rules(self, origin: str) -> Failed | Forbidden | Later | None:
        url, is_detour = f"{origin}/robots.txt", False
        answer = self._request(url, ROBOTS_WANTED)
        for _ in range(MAX_REDIRECTS):
            if isinstance(answer, Redirected):
                is_detour |= not answer.permanent and server_of(answer.url) != server_of(url)
                if not is_detour or answer.url.endswith("robots.txt"):
                    answer = self._patiently(self._request, answer.url, ROBOTS_WANTED)
        if isinstance(answer, Failed | Later) or (isinstance(answer, Forbidden) and answer.by_guard):
            return answer
        # RFC 9309: a robots.txt that is missing, forbidden or lost in redirects allows everything.
        text = robots_text(answer.content) if isinstance(answer, Fetched) else ""
        is_passing = is_detour or (isinstance(answer, Walled) and answer.wall is Wall.PORTAL)
        with self._db.transaction():
            age = ROBOTS_SECONDS - _PASSING_RULES_SECONDS if is_passing else 0
            hosts.save_robots(self._db, origin, text, time.time() - age)
            self._hold_back(url, time.time() + rules_in(text).crawl_delay)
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

    def ping(self, origin: str) -> bool:
        """Asks for robots.txt only to see whether it still comes. False if the host may not be asked now."""
        wait = hosts.get(self._db, server_of(origin)).next_at - time.time()
        time.sleep(min(max(0, wait), _PING_PATIENCE_SECONDS))
        proven_at = self.connectivity.proven_at
        if isinstance(self._request(f"{origin}/robots.txt", ROBOTS_WANTED, is_ping=True), Later):
            return False
        if self.connectivity.proven_at == proven_at:
            self.connectivity.silent_domains.add(domain_of(origin))
        return True

    def wait_in_line(self, url: str, later: Later) -> Later:
        """Gives a host that must wait for its platform a time of its own."""
        if not later.for_platform:
            return later
        self._hold_back(url, at := self._pacer.place_in_queue(self._pacer.groups_of(url), later.at))
        return Later(at)

    def unless_offline(self, url: str, answer: Answer) -> Answer | Later:
        """While the network is down, a failure says nothing of the site."""
        if self.connectivity.note(url, answer) and self.connectivity.is_offline:
            self._hold_back(url, at := time.time() + RETRY_SECONDS)
            return Later(at)
        return answer

    def close(self) -> None:
        self._fetcher.close()

    def _patiently(self, attempt: Callable[..., _Ended | Later], url: str, *more: object) -> _Ended | Failed:
        give_up_at = time.time() + _PATIENCE_SECONDS + min(self._delay(url), _LONGEST_DELAY_AWAITED)
        while isinstance(answer := attempt(url, *more), Later):
            wait = answer.at - time.time()
            if self.connectivity.is_offline and wait > RETRY_SECONDS - 1:
                return Failed(f"{host_of(url)} could not be reached", is_unanswered=True)
            if time.time() + wait > give_up_at:
                problem = hosts.get(self._db, server_of(url)).problem
                return Failed(problem or f"{host_of(url)} asks crawlers to wait {wait:.0f} s")
            time.sleep(max(0, wait))
        return answer

    def _request(
        self, url: str, wanted: Wanted, etag: str = "", last_modified: str = "", is_ping: bool = False
    ) -> Answer | Later:
        name = server_of(url)
        with self._lock:
            if name in self._busy:
                return Later(time.time() + max(BUSY_SECONDS, self._settings().crawl_delay))
            self._busy.add(name)
        try:
            host, started = hosts.get(self._db, name), time.time()
            # A witness may be resting only because of the very outage that it is asked about.
            if (ready_at := host.next_at if is_ping else host.ready_at) > started:
                return Later(ready_at)
            answer, downloaded = self._paced(url, host, wanted, etag, last_modified)
            if time.time() - started > 2 * MAX_SECONDS and isinstance(answer, Failed):
                return Later(time.time() + 1)  # The computer slept in mid-request.
            if not isinstance(answer, Later):
                if is_ping and self.connectivity.note(url, answer):
                    return answer
                answer = self.unless_offline(url, answer)
            if not isinstance(answer, Later):
                self._remember(url, answer, downloaded)
            return answer
        finally:
            self._busy.discard(name)

    def _paced(
        self, url: str, host: hosts.Host, wanted: Wanted, *validators: str
    ) -> tuple[Answer | Later, int]:
        groups = self._pacer.groups_of(url)
        if ready_at := self._pacer.enter(groups):
            return Later(ready_at, for_platform=True), 0
        try:
            answer, downloaded = self._fetcher.get(url, wanted, *validators)
            # A host that says 429 every time has a problem of its own.
            if isinstance(answer, Failed) and answer.is_rate_limit and not host.problem:
                pause = self._pacer.slow_down(groups, answer.retry_after)
                answer = replace(answer, retry_after=max(answer.retry_after, pause))
            return answer, downloaded
        finally:
            self._pacer.leave(groups, self._settings().crawl_delay)

    def _hold_back(self, url: str, until: float) -> None:
        with self._db.transaction():
            if (host := hosts.get(self._db, server_of(url))).next_at < until:
                hosts.save(self._db, replace(host, next_at=until))

    def _delay(self, url: str) -> float:
        rules = self.rules(url)
        return max(self._settings().crawl_delay, rules.crawl_delay if rules else 0)

    def _remember(self, url: str, answer: Answer, downloaded: int) -> None:
        delay, now = self._delay(url), time.time()
        with self._db.transaction():
            host = hosts.get(self._db, server_of(url))
            hosts.save(self._db, backoff.after_answer(host, answer, delay, now))
            facts.add_usage(self._db, facts.DOWNLOADED_BYTES, downloaded + _HEADER_BYTES)
