"""What an answer that brought no new document means for the page, the job and the host."""

import time

from hearch.crawl.discovery import admission
from hearch.crawl.fetch import backoff
from hearch.crawl.fetch.client import Later
from hearch.crawl.fetch.request import Answer, Failed, Forbidden, Gone, Redirected, Unchanged, Unreadable
from hearch.crawl.frontier.recrawl import DAY, next_interval, next_visit
from hearch.crawl.ingest.redirects import follow_redirect
from hearch.crawl.site_state import LONG_WAIT_SECONDS
from hearch.page.urls import server_of
from hearch.store import frontier, hosts, pages
from hearch.store.database import Database
from hearch.store.frontier import Ending, Job, JobKind, Outcome
from hearch.store.sites import Site

_QUICK_TRIES = 3
_FIRST_LONG_RETRY_SECONDS = 120
_LONGEST_RETRY_SECONDS = 90 * DAY
_RESTS_OF_A_LOST_SITE = 9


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
        case Gone() | Forbidden():
            # Our own guard says nothing about the page: a hotel's network may answer for any name.
            if not (isinstance(answer, Forbidden) and answer.by_guard):
                pages.remove(db, job.url)
            frontier.note_content(db, job)
            end_visit(
                db,
                job,
                Ending(Outcome.GONE if isinstance(answer, Gone) else Outcome.FORBIDDEN, answer.reason),
            )
        case Unreadable():
            end_visit(db, job, Ending(Outcome.UNREADABLE, answer.reason))
        case Failed():
            _fail(db, site, job, answer)


def end_visit(db: Database, job: Job, ending: Ending, changed: bool = False) -> None:
    interval = next_interval(job, changed)
    frontier.end_visit(db, job, ending, interval, next_visit(time.time(), interval))


def _wait(db: Database, site: Site, job: Job, until: float) -> None:
    is_elsewhere = server_of(job.url) != server_of(site.url)
    if is_elsewhere and until - time.time() > LONG_WAIT_SECONDS:
        # A resting host for the icon or the feed must not hold up the site itself.
        frontier.update(db, job.id, outcome=Outcome.FAILED)
    if is_elsewhere or until > hosts.get(db, server_of(job.url)).ready_at:
        frontier.update(db, job.id, due_at=until)


def _fail(db: Database, site: Site, job: Job, failure: Failed) -> None:
    if job.fallback:
        frontier.fall_back(db, site.id)
        return
    now, failures, host = time.time(), job.failures + 1, hosts.get(db, server_of(job.url))
    if site.is_on_trial and not site.pages and not failure.retry_after and job.kind is not JobKind.PAGE:
        hosts.save(db, backoff.presumed_dead(host, failure, now))
    elif host.rests >= _RESTS_OF_A_LOST_SITE and not site.is_chosen and host.name == server_of(site.url):
        admission.refuse(db, site, f"Dropped after weeks without an answer: {failure.reason}.")
        return
    frontier.update(
        db, job.id, failures=failures, detail=failure.reason, due_at=now + _retry_seconds(failures)
    )
    if failures >= _QUICK_TRIES:
        frontier.update(db, job.id, outcome=Outcome.FAILED)


def _retry_seconds(failures: int) -> float:
    if failures < _QUICK_TRIES:
        return failures
    return min(_FIRST_LONG_RETRY_SECONDS * 4.0 ** min(failures - _QUICK_TRIES, 20), _LONGEST_RETRY_SECONDS)
