"""Refreshes the public lists that the library follows, as an ad blocker does its own."""

import time

from hearch.crawl.fetch.client import PoliteClient
from hearch.crawl.fetch.request import Failed, Fetched, Unchanged, Wanted
from hearch.crawl.frontier.priority import Steering
from hearch.crawl.frontier.recrawl import DAY, HOUR
from hearch.crawl.ingest.parsers import ParserPool
from hearch.errors import InputError, NotFoundError
from hearch.formats.site_lists import read_ranked_hosts, read_site_list
from hearch.page.urls import server_of, site_of, typed_address, url_key
from hearch.settings import Settings
from hearch.store import candidates, hosts, subscriptions
from hearch.store.candidates import Candidate
from hearch.store.database import Database
from hearch.store.frontier import Urgency
from hearch.store.sites import Origin
from hearch.store.subscriptions import ListKind, Subscription

_WANTED = Wanted(32_000_000)
_REFRESH_SECONDS = 7 * DAY
_RETRY_SECONDS = HOUR
_QUICK_RETRY_SECONDS = 12
# Small enough that a click on "add" never waits long for the write lock.
_CANDIDATES_A_TRANSACTION = 1000
# Listed sites take their turn among those linked from other found sites, after the user's own links.
_LIKE_HOPS = 1


def subscribe(db: Database, address: str, kind: ListKind, title: str = "") -> None:
    url = typed_address(address)
    subscriptions.add(db, url, title or url_key(url), kind)


def unsubscribe(db: Database, address: str) -> None:
    if not subscriptions.remove(db, typed_address(address)):
        raise NotFoundError(f"{address} is not among the subscriptions")


def refresh(
    db: Database, settings: Settings, client: PoliteClient, parsers: ParserPool, listed: Subscription
) -> None:
    """A list that cannot be fetched or read leaves the entries of its last good version."""
    hosts.end_rest(db, server_of(listed.url))
    _, answer = client.get_now(listed.url, _WANTED, listed.etag, listed.last_modified)
    try:
        if isinstance(answer, Fetched):
            entries = _take(db, settings, parsers, listed, answer.content)
            subscriptions.update(
                db, listed.id, entries=entries, etag=answer.etag, last_modified=answer.last_modified
            )
        elif not isinstance(answer, Unchanged):
            raise InputError(getattr(answer, "reason", "it could not be fetched"))
    except InputError as error:
        # Until some host has answered, there is nothing else by which to notice the network's return.
        is_awaited = not client.connectivity.witnesses
        is_first_failure = isinstance(answer, Failed) and not listed.problem
        retry = _QUICK_RETRY_SECONDS if is_awaited or is_first_failure else _RETRY_SECONDS
        subscriptions.update(db, listed.id, problem=str(error), due_at=time.time() + retry)
    else:
        subscriptions.update(
            db, listed.id, problem="", fetched_at=time.time(), due_at=time.time() + _REFRESH_SECONDS
        )


def _take(db: Database, settings: Settings, parsers: ParserPool, listed: Subscription, content: bytes) -> int:
    if listed.kind is ListKind.POPULAR:
        names = parsers.run(Urgency.WIDE, read_ranked_hosts, content)
        with db.transaction():
            if names and subscriptions.exists(db, listed.id):
                subscriptions.replace_popular(db, names)
        count = len(names)
    else:
        count = _store_candidates(
            db, listed, parsers.run(Urgency.WIDE, _read_candidates, settings, listed, content)
        )
    if not count:
        raise InputError("it names no sites")
    return count


def _store_candidates(db: Database, listed: Subscription, found: list[Candidate]) -> int:
    for start in range(0, len(found), _CANDIDATES_A_TRANSACTION):
        with db.transaction():
            if subscriptions.exists(db, listed.id):
                candidates.add(db, found[start : start + _CANDIDATES_A_TRANSACTION])
    if found:
        candidates.drop_unlisted(db, listed.id, {candidate.key for candidate in found})
    return len(found)


def _read_candidates(settings: Settings, listed: Subscription, content: bytes) -> list[Candidate]:
    steering, found = Steering(settings), []
    for entry in read_site_list(content, listed.url).entries:
        priority = steering.site_priority(entry.url, _LIKE_HOPS, entry.title)
        found.append(
            Candidate(
                site_of(entry.url), entry.url, entry.feed, Origin.LIST, listed.title, listed.id, 0, priority
            )
        )
    return sorted(found, key=lambda candidate: candidate.key)
