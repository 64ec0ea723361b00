"""What an answer that brought no new document means for the page, the job and the host."""

import time

from hearch.crawl.discovery import admission
from hearch.crawl.fetch import backoff
from hearch.crawl.fetch.client import Later
from hearch.crawl.fetch.request import (
    Answer,
    Failed,
    Forbidden,
    Gone,
    Redirected,
    Unchanged,
    Unreadable,
    Wall,
    Walled,
)
from hearch.crawl.frontier import recrawl
from hearch.crawl.frontier.recrawl import DAY
from hearch.crawl.ingest.redirects import follow_redirect
from hearch.crawl.site_state import LONG_WAIT_SECONDS
from hearch.page.urls import origin_of, server_of, site_of
from hearch.store import frontier, hosts, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Ending, Job, JobKind, Outcome
from hearch.store.sites import Site

_QUICK_TRIES = 3
_FIRST_LONG_RETRY_SECONDS = 120
_LONGEST_RETRY_SECONDS = 90 * DAY
_LONGEST_POLL_RETRY_SECONDS = 7 * DAY
_RESTS_OF_A_LOST_SITE = 9
_POLLED = (JobKind.START, JobKind.FEED)


def record_answer(db: Database, site: Site, job: Job, answer: Answer | Later) -> None:
    match answer:
        case Later():
            _wait(db, site, job, answer.at)
        case Unchanged():
            end_visit(db, job, Ending(Outcome.READ))
        case Redirected():
            frontier.note_content(db, job)
            if ending := follow_redirect(db, site, job, answer):
                end_visit(db, job, ending)
            if not answer.permanent and site_of(answer.url) != site.name:
                frontier.update(db, job.id, failed_at=time.time())
        case Forbidden(by_guard=True):
            # Our own guard says nothing about the page: a hotel's network may answer for any name.
            end_visit(db, job, Ending(Outcome.FORBIDDEN, answer.reason))
            frontier.update(db, job.id, failed_at=time.time())
        case Gone() | Forbidden():
            if job.kind in (JobKind.START, JobKind.PAGE):
                site_pages.discard(db, job.url)
            frontier.note_content(db, job)
            outcome = Outcome.GONE if isinstance(answer, Gone) else Outcome.FORBIDDEN
            end_visit(db, job, Ending(outcome, answer.reason))
        case Unreadable():
            end_visit(db, job, Ending(Outcome.UNREADABLE, answer.reason))
        case Walled():
            _note_wall(db, job, answer)
        case Failed():
            _fail(db, site, job, answer)


def end_visit(db: Database, job: Job, ending: Ending, changed: bool = False) -> None:
    now, site = time.time(), None if job.kind is JobKind.PAGE else sites.get(db, job.site_id)
    if site and site.feed == job.url and ending.outcome is Outcome.READ:
        interval = recrawl.feed_interval(job, changed, site_pages.newest_dates(db, site.id), now)
    else:
        has_feed_instead = bool(site and site.feed and not site.is_chosen) and job.kind is JobKind.START
        is_missing = (
            job.kind is JobKind.FEED
            and ending.outcome is Outcome.GONE
            and not (site and site.feed == job.url)
        )
        interval = recrawl.next_interval(job, changed, rarely=has_feed_instead or is_missing)
    frontier.end_visit(db, job, ending, interval, recrawl.next_visit(now, interval))


def _wait(db: Database, site: Site, job: Job, until: float) -> None:
    is_elsewhere = server_of(job.url) != server_of(site.url)
    if is_elsewhere and until - time.time() > LONG_WAIT_SECONDS:
        # A resting host for the icon or the feed must not hold up the site itself.
        frontier.update(db, job.id, outcome=Outcome.FAILED)
    if is_elsewhere or until > hosts.get(db, server_of(job.url)).ready_at:
        frontier.update(db, job.id, due_at=until)


def _note_wall(db: Database, job: Job, walled: Walled) -> None:
    """Nothing that the library holds is touched, but for earlier copies of the wall itself."""
    for url in walled.copies:
        site_pages.discard(db, url)
    if walled.wall in (Wall.SOFT_404, Wall.SHELL):
        end_visit(db, job, Ending(Outcome.UNREADABLE, walled.reason))
        return
    _retry_later(db, job, max(job.failures + 1, _QUICK_TRIES), walled.reason, Outcome.WALLED)
    if walled.wall is not Wall.SITE_WIDE:
        # The wall may have answered for robots.txt too.
        hosts.expire_robots_page(db, origin_of(job.url))
        hosts.save(db, backoff.after_wall(hosts.get(db, server_of(job.url)), walled.reason, time.time()))


def _fail(db: Database, site: Site, job: Job, failure: Failed) -> None:
    if job.fallback:
        frontier.fall_back(db, site.id)
        return
    host = hosts.get(db, server_of(job.url))
    if site.is_on_trial and not site.pages and not failure.retry_after and job.kind is not JobKind.PAGE:
        hosts.save(db, backoff.presumed_dead(host, failure, time.time()))
    elif host.rests >= _RESTS_OF_A_LOST_SITE and not site.is_chosen and host.name == server_of(site.url):
        admission.refuse(db, site, f"Dropped after weeks without an answer: {failure.reason}.")
        return
    outcome = Outcome.FAILED if job.failures + 1 >= _QUICK_TRIES else job.outcome
    _retry_later(db, job, job.failures + 1, failure.reason, outcome)


def _retry_later(db: Database, job: Job, failures: int, detail: str, outcome: Outcome) -> None:
    now, longest = time.time(), _LONGEST_POLL_RETRY_SECONDS if job.kind in _POLLED else _LONGEST_RETRY_SECONDS
    long_wait = min(_FIRST_LONG_RETRY_SECONDS * 4.0 ** min(failures - _QUICK_TRIES, 20), longest)
    due_at = now + (failures if failures < _QUICK_TRIES else long_wait)
    frontier.update(
        db, job.id, failures=failures, detail=detail, outcome=outcome, due_at=due_at, failed_at=now
    )
