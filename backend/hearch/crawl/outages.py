"""Being offline is no site's fault. No third party is asked: only hosts that answered a moment ago."""

import json
import time
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

from hearch.crawl import site_state, transitions
from hearch.store import facts, frontier, hosts, subscriptions
from hearch.store.database import Database

if TYPE_CHECKING:
    from hearch.crawl.fetch.client import PoliteClient

MESSAGE = (
    "This computer seems to be offline, behind a sign-in page, or cut off from its proxy. "
    "Crawling goes on when that ends."
)

_OUTAGE, _WITNESSES = "outage", "witnesses"
_CHECK_SECONDS = 10
_PAUSE_FOR_WITNESSES = 5
# An answer that was under way, or being read, may have counted as proof after the network went.
_LATE_ANSWER_SECONDS = 30
_FORGOTTEN_SECONDS = 60
_FAILURES_TO_DOUBT = 3
_DOMAINS_WITH_WITNESSES = 3
# With no host known to answer, the sites may simply all be dead.
_DOMAINS_ALONE = 5


@dataclass(frozen=True, slots=True)
class Outage:
    since: float
    checked_at: float
    is_confirmed: bool
    """Otherwise the crawl goes on at full speed, in search of any host that answers."""

    @property
    def retry_at(self) -> float:
        return self.checked_at + _CHECK_SECONDS


def current(db: Database) -> Outage | None:
    stored = facts.get(db, _OUTAGE)
    return Outage(**json.loads(stored)) if stored else None


class Watch:
    """Keeps what one crawler has seen of the network in the store, where the others can read it."""

    def __init__(self, db: Database, client: "PoliteClient") -> None:
        self._db, self._client, self._seen = db, client, client.connectivity
        self._seen.witnesses = self._saved_witnesses = json.loads(facts.get(db, _WITNESSES) or "[]")
        self._seen.is_offline = current(db) is not None
        self._check_at = 0.0
        self._checked = (0.0, 0)

    def save_witnesses(self) -> None:
        if (witnesses := self._seen.witnesses) != self._saved_witnesses:
            self._saved_witnesses = witnesses
            facts.put(self._db, _WITNESSES, json.dumps(witnesses))

    def needs_check(self) -> bool:
        seen = self._seen
        if outage := current(self._db):
            return not seen.is_offline or time.time() >= outage.retry_at
        is_in_doubt = seen.is_certain or seen.failures >= _FAILURES_TO_DOUBT
        return is_in_doubt and self._checked != (seen.proven_at, seen.failures)

    def check(self) -> None:
        db, seen, outage = self._db, self._seen, current(self._db)
        if not outage and time.monotonic() < self._check_at:
            return
        if (not outage or seen.is_offline) and (found := self._look(outage)):
            seen.is_offline = True
            facts.put(db, _OUTAGE, json.dumps(asdict(found)))
            _pardon(db, found.since)
        elif outage:
            facts.put(db, _OUTAGE, "")
            _pardon(db, outage.since)
            subscriptions.retry_failed(db)

    def _look(self, ongoing: Outage | None) -> Outage | None:
        seen = self._seen
        since = seen.proven_at
        asked = sum(self._client.ping(origin) for origin in seen.witnesses if seen.proven_at == since)
        self._check_at = time.monotonic() + _PAUSE_FOR_WITNESSES * bool(asked)
        self._checked = (seen.proven_at, seen.failures)
        silent = len(seen.silent_domains)
        is_confirmed = seen.is_certain or (asked > 0 and silent >= _DOMAINS_WITH_WITNESSES)
        is_likely = ongoing or is_confirmed or (not seen.witnesses and silent >= _DOMAINS_ALONE)
        is_stale = not asked and time.time() - seen.failed_at > _FORGOTTEN_SECONDS
        if not is_likely or is_stale or seen.proven_at != since:
            return None
        return Outage(ongoing.since if ongoing else since - _LATE_ANSWER_SECONDS, time.time(), is_confirmed)


def _pardon(db: Database, since: float) -> None:
    with db.transaction():
        hosts.pardon(db, since)
        for site_id in frontier.pardon(db, since):
            transitions.apply(db, site_id, site_state.Pardoned())
