"""One turn for one site: at most one address is fetched, read and recorded."""

import hashlib
import logging
import time
from collections.abc import Callable

from hearch.crawl import assessment, host_health
from hearch.crawl.client import Later, PoliteClient
from hearch.crawl.documents import WANTED, read_document
from hearch.crawl.fetch import Answer, Failed, Fetched, Forbidden, Gone, Redirected, Unchanged, Unreadable
from hearch.crawl.intake import Intake
from hearch.crawl.moves import follow_redirect
from hearch.crawl.parsers import ParserPool
from hearch.crawl.progress import LONG_WAIT_SECONDS, settle
from hearch.crawl.revisits import DAY, next_interval
from hearch.crawl.steering import AFTER_TRIAL
from hearch.errors import InputError, UnavailableError
from hearch.page.model import Page
from hearch.page.urls import origin_of, server_of, url_key
from hearch.settings import Settings
from hearch.store import frontier, hosts, pages, samples, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind, Outcome
from hearch.store.pages import Body
from hearch.store.sites import Preference, Site, State

_QUICK_TRIES = 3
_FIRST_LONG_RETRY_SECONDS = 120
_LONGEST_RETRY_SECONDS = 90 * DAY
_RESTS_OF_A_LOST_SITE = 9
_SHELL_WORDS = 60

_log = logging.getLogger(__name__)

Record = Callable[[Site], None]
"""What a visit found, as the writes that record it. They are made in one transaction."""


class Visitor:
    def __init__(
        self, db: Database, settings: Callable[[], Settings], client: PoliteClient, parsers: ParserPool
    ) -> None:
        self._db, self._settings, self._client, self._parsers = db, settings, client, parsers

    def take_turn(self, site_id: int) -> None:
        site = sites.get(self._db, site_id)
        job = frontier.next_due(self._db, site_id, time.time())
        try:
            self._commit(site_id, job, self._visit(site, job) if site and job else lambda site: None)
        except UnavailableError:
            raise
        except Exception:
            if job is None:
                raise
            _log.exception("could not take in %s", job.url)
            self._commit(
                site_id, job, lambda site: self._end(job, Outcome.UNREADABLE, f"{job.url} could not be read")
            )

    def _commit(self, site_id: int, job: Job | None, record: Record) -> None:
        db = self._db
        with db.transaction():
            # The user may have removed, blocked or narrowed the site during the request.
            site = sites.get(db, site_id)
            if (
                site
                and job
                and site.preference is not Preference.BLOCK
                and frontier.find(db, site_id, job.url)
            ):
                record(site)
            settle(db, self._settings(), site_id)

    def _visit(self, site: Site, job: Job) -> Record:
        db = self._db
        if site.state is State.REFUSED:
            return lambda site: sites.update(db, site.id, state=State.CANDIDATE, assessed_at=0, verdict="")
        if site.is_on_trial and job.priority >= AFTER_TRIAL:
            return lambda site: self._end_trial(site, job)
        is_full = site.pages >= self._settings().site_pages
        if is_full and job.kind in (JobKind.PAGE, JobKind.SITEMAP) and not site_pages.has(db, job.url):
            return lambda site: self._shelve(site, job)
        if not site.is_on_trial and (held := samples.held_body(db, site.id, job.url)):
            return self._read(
                site, job, Fetched(held.content, held.content_type, job.etag, job.last_modified)
            )
        if self._client.needs_rules(job.url):
            obstacle = self._client.fetch_rules(job.url)
            if obstacle is None:
                return lambda site: self._drop_forbidden_pages(site, job)
            return lambda site: self._record(site, job, obstacle)
        answer = self._client.get(job.url, WANTED[job.kind], job.etag, job.last_modified)
        if isinstance(answer, Fetched):
            return self._read(site, job, answer)
        return lambda site: self._record(site, job, answer)

    def _read(self, site: Site, job: Job, fetched: Fetched) -> Record:
        digest = hashlib.blake2b(fetched.content + fetched.robots_tag.encode(), digest_size=12).hexdigest()
        if digest == job.digest:
            return lambda site: self._record(site, job, Unchanged())
        try:
            document = self._parsers.run(site.urgency, read_document, job.kind, job.url, fetched)
        except InputError as error:
            unreadable = Unreadable(f"{job.url} could not be read: {error}")
            return lambda site: self._record(site, job, unreadable)
        if isinstance(document, Page) and _only_redirects(document):
            redirect = Redirected(document.refresh, permanent=True)
            return lambda site: self._record(site, job, redirect)

        def record(site: Site) -> None:
            intake = Intake(self._db, self._settings(), site, job, self._client.rules(job.url))
            outcome, detail = intake.take(document, Body(fetched.content, fetched.content_type))
            self._end(job, outcome, detail, changed=True)
            # Only a page that was taken may pass as unchanged: a copy may have outlived its original.
            if outcome is Outcome.READ and not detail:
                frontier.note_content(self._db, job, fetched.etag, fetched.last_modified, digest)
            else:
                frontier.note_content(self._db, job)

        return record

    def _record(self, site: Site, job: Job, answer: Answer | Later) -> None:
        match answer:
            case Later():
                self._wait(site, job, answer.at)
            case Unchanged():
                self._end(job, Outcome.READ, "")
            case Redirected():
                frontier.note_content(self._db, job)
                if ending := follow_redirect(self._db, site, job, answer):
                    self._end(job, *ending)
            case Gone() | Forbidden():
                self._lose(job, answer)
            case Unreadable():
                self._end(job, Outcome.UNREADABLE, answer.reason)
            case Failed():
                self._fail(site, job, answer)

    def _end(self, job: Job, outcome: Outcome, detail: str, changed: bool = False) -> None:
        interval = next_interval(job, changed)
        frontier.end_visit(self._db, job, outcome, detail, interval, time.time() + interval)

    def _lose(self, job: Job, answer: Gone | Forbidden) -> None:
        if not (isinstance(answer, Forbidden) and answer.by_guard):
            pages.remove(self._db, job.url)
        frontier.note_content(self._db, job)
        self._end(job, Outcome.GONE if isinstance(answer, Gone) else Outcome.FORBIDDEN, answer.reason)

    def _wait(self, site: Site, job: Job, until: float) -> None:
        is_elsewhere = server_of(job.url) != server_of(site.url)
        if is_elsewhere and until - time.time() > LONG_WAIT_SECONDS:
            # A resting host for the icon or the feed must not hold up the site itself.
            frontier.update(self._db, job.id, outcome=Outcome.FAILED)
        if is_elsewhere or until > hosts.get(self._db, server_of(job.url)).ready_at:
            frontier.update(self._db, job.id, due_at=until)

    def _fail(self, site: Site, job: Job, failure: Failed) -> None:
        db, now, failures = self._db, time.time(), job.failures + 1
        if job.fallback:
            frontier.fall_back(db, site.id)
            return
        host = hosts.get(db, server_of(job.url))
        if site.is_on_trial and not site.pages and not failure.retry_after and job.kind is not JobKind.PAGE:
            hosts.save(db, host_health.presumed_dead(host, now))
        elif host.rests >= _RESTS_OF_A_LOST_SITE and not site.is_chosen and host.name == server_of(site.url):
            assessment.refuse(db, site, f"Dropped after weeks without an answer: {failure.reason}.")
            return
        if failures < _QUICK_TRIES:
            frontier.update(
                db, job.id, failures=failures, detail=failure.reason, due_at=now + 2 ** (failures - 1)
            )
        else:
            pause = min(
                _FIRST_LONG_RETRY_SECONDS * 4 ** min(failures - _QUICK_TRIES, 20), _LONGEST_RETRY_SECONDS
            )
            frontier.update(
                db,
                job.id,
                failures=failures,
                detail=failure.reason,
                due_at=now + pause,
                outcome=Outcome.FAILED,
            )

    def _drop_forbidden_pages(self, site: Site, job: Job) -> None:
        """A robots.txt that has grown stricter holds for the pages already stored too."""
        if site.pages and (rules := self._client.rules(job.url)):
            origin = origin_of(job.url)
            site_pages.remove_crawled(
                self._db, site.id, lambda url: origin_of(url) == origin and not rules.allows(url)
            )

    def _end_trial(self, site: Site, job: Job) -> None:
        """Only what can wait until after the trial is left, so the sample is as large as it will get."""
        if samples.of_site(self._db, site.id):
            assessment.assess_if_sampled(self._db, self._settings(), site, nothing_left_to_sample=True)
        else:
            self._end(job, Outcome.UNREADABLE, "")

    def _shelve(self, site: Site, job: Job) -> None:
        frontier.update(self._db, job.id, outcome=Outcome.OVER_LIMIT, due_at=frontier.NEVER)
        frontier.shelve_new_pages(self._db, site.id)


def _only_redirects(page: Page) -> bool:
    return bool(page.refresh) and url_key(page.refresh) != url_key(page.url) and page.words < _SHELL_WORDS
