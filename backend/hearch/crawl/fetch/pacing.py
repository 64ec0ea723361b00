"""One pace for hosts that share a domain or an address, since platforms count requests over all tenants."""

import socket
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from urllib.parse import urlsplit

from hearch.network.proxies import proxy_for
from hearch.page import platforms
from hearch.page.urls import domain_of, server_of
from hearch.store import hosts
from hearch.store.database import Database

BUSY_SECONDS = 0.05

# Requests that are already under way when a platform first says 429 will all be told so.
_AT_ONCE_A_DOMAIN = 2
_AT_ONCE_AN_ADDRESS = 3
_AT_ONCE_A_CDN = 24
_PATIENCE_SECONDS = 0.5
_PLATFORM_DELAY = 1.1
_FIRST_LEARNT_GAP = 1.5
_LONGEST_GAP = 60
_GAPS_A_PAUSE = 40
_LONGEST_PAUSE = 3600
_LEARNT_FOR_SECONDS = 30 * 86_400
_REMEMBERED_GROUPS = 5000


@dataclass(slots=True)
class _Group:
    name: str
    at_once: int
    is_platform: bool = False
    gap: float = 0
    next_at: float = 0
    paused_until: float = 0
    queue_end: float = 0
    under_way: int = 0
    members: set[str] = field(default_factory=set)

    @property
    def is_shared(self) -> bool:
        return self.is_platform or len(self.members) > 1

    @property
    def is_full(self) -> bool:
        return self.is_shared and self.under_way >= (1 if self.gap else self.at_once)

    def ready_at(self, now: float) -> float:
        return (
            max(self.next_at, self.paused_until, now + BUSY_SECONDS if self.is_full else 0) * self.is_shared
        )


class Pacer:
    def __init__(self, db: Database) -> None:
        self._db = db
        self._groups: dict[str, _Group] = {}
        self._lock = threading.Condition()

    def groups_of(self, url: str) -> list[_Group]:
        is_roomy = platforms.is_on_a_cdn(domain := domain_of(url))
        names = {domain: _AT_ONCE_A_CDN if is_roomy else _AT_ONCE_A_DOMAIN}
        with suppress(OSError, ValueError):
            names.setdefault(
                _address_of(*urlsplit(url)[:2]), _AT_ONCE_A_CDN if is_roomy else _AT_ONCE_AN_ADDRESS
            )
        with self._lock:
            if len(self._groups) > _REMEMBERED_GROUPS:
                self._groups = {
                    name: it for name, it in self._groups.items() if it.under_way or it.is_platform
                }
            groups = [
                self._groups.get(name) or self._load(name, most) for name, most in names.items() if name
            ]
            for group in groups:
                if not group.is_shared:
                    group.members.add(server_of(url))
            return groups

    def enter(self, groups: list[_Group]) -> float:
        """When to come back, or 0 if the request may go now. Then `leave` must follow."""
        with self._lock:
            # Waiting a moment for a request to end costs far less than a turn that makes none.
            self._lock.wait_for(
                lambda: not any(it.is_full and not it.gap for it in groups), _PATIENCE_SECONDS
            )
            now = time.time()
            if (ready_at := max(group.ready_at(now) for group in groups)) > now:
                return ready_at
            for group in groups:
                group.under_way += 1
            return 0

    def leave(self, groups: list[_Group], crawl_delay: float) -> None:
        with self._lock:
            for group in groups:
                group.under_way -= 1
                if group.is_platform:
                    group.gap = max(group.gap, _PLATFORM_DELAY * crawl_delay)
                group.next_at = time.time() + group.gap
            self._lock.notify_all()

    def slow_down(self, groups: list[_Group], retry_after: float) -> float:
        """Learns from a 429. Returns how long the platform rests, or 0 for a host that is alone."""
        with self._lock:
            now = time.time()
            for group in groups:
                if now >= group.paused_until:
                    group.gap = min(max(_FIRST_LEARNT_GAP, 2 * group.gap), _LONGEST_GAP)
                    pause = retry_after or min(group.gap, 2 * _FIRST_LEARNT_GAP) * _GAPS_A_PAUSE
                    group.paused_until = now + min(pause, _LONGEST_PAUSE)
            shared = [group for group in groups if group.is_shared]
        for group in shared:
            hosts.save_pace(self._db, group.name, group.gap, group.paused_until)
        return max((group.paused_until - now for group in shared), default=0)

    def place_in_queue(self, groups: list[_Group], ready_at: float) -> float:
        """A time of its own for each waiting tenant, so that a thousand do not wake for one turn."""
        with self._lock:
            group = max(groups, key=lambda group: (group.is_shared, group.gap))
            if not (group.is_shared and group.gap):
                return ready_at
            group.queue_end = max(ready_at, group.queue_end + group.gap)
            return group.queue_end

    def _load(self, name: str, at_once: int) -> _Group:
        known = platforms.least_gap(name)
        gap, paused_until = hosts.pace(self._db, name, time.time() - _LEARNT_FOR_SECONDS)
        is_platform = known is not None or gap > 0
        group = _Group(name, at_once, is_platform, max(gap, known or 0), paused_until=paused_until)
        self._groups[name] = group
        return group


@lru_cache(maxsize=_REMEMBERED_GROUPS)
def _address_of(scheme: str, host: str) -> str:
    """Empty behind a proxy, where no name may be looked up here."""
    url = f"{scheme}://{host}/"
    if proxy_for(url):
        return ""
    parts = urlsplit(url)
    found = socket.getaddrinfo(parts.hostname, None, type=socket.SOCK_STREAM)
    return min(str(entry[4][0]) for entry in found) + (f":{parts.port}" if parts.port else "")
