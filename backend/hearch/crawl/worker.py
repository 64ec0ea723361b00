"""One turn for one site: one address is fetched, read, checked and recorded."""

import hashlib
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from hearch.crawl.deepening import Room
from hearch.crawl.discovery import admission
from hearch.crawl.fetch.client import Later, PoliteClient
from hearch.crawl.fetch.request import (
    Answer,
    Failed,
    Fetched,
    Forbidden,
    Gone,
    Redirected,
    Unchanged,
    Unreadable,
    Wall,
    Walled,
)
from hearch.crawl.frontier.priority import AFTER_TRIAL, is_wanted
from hearch.crawl.frontier.queueing import Queue
from hearch.crawl.ingest.documents import WANTED, read_document
from hearch.crawl.ingest.feeds import home_elsewhere, rebased
from hearch.crawl.ingest.intake import TAKEN, take_in
from hearch.crawl.ingest.likeness import is_bare
from hearch.crawl.ingest.parsers import ParserPool
from hearch.crawl.ingest.walls import Verifier
from hearch.crawl.progress import settle
from hearch.crawl.recording import end_visit, record_answer
from hearch.errors import InputError, UnavailableError
from hearch.page.feed import Feed
from hearch.page.model import Page
from hearch.page.urls import is_feed_service, origin_of, site_of, url_key
from hearch.settings import Settings
from hearch.store import frontier, samples, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Ending, Job, JobKind, Outcome, Urgency
from hearch.store.pages import Body
from hearch.store.sites import Preference, Site, State

_REDIRECT_NOTICE_WORDS = 60
_PAGE_KINDS = (JobKind.START, JobKind.PAGE)
_GROWING_KINDS = (JobKind.PAGE, JobKind.SITEMAP, JobKind.ARCHIVE)

_log = logging.getLogger(__name__)

Record = Callable[[Site], None]
"""What a visit found, as the writes that record it. No request or parser runs while they hold the lock."""


class Visitor:
    def __init__(
        self, db: Database, settings: Callable[[], Settings], client: PoliteClient, parsers: ParserPool
    ) -> None:
        self._db, self._settings, self._client, self._parsers = db, settings, client, parsers
        self._verifier = Verifier(db, client, self._read_control)
        self.room = Room.FOR_FULL_PAGES

    def take_turn(self, site_id: int) -> None:
        site, job = sites.get(self._db, site_id), frontier.next_due(self._db, site_id, time.time())
        if site is None or job is None:
            with self._db.transaction():
                settle(self._db, self._settings(), site_id)
            return
        try:
            self._commit(job, self._visit(site, job))
        except UnavailableError:
            raise
        except Exception:
            _log.exception("could not take in %s", job.url)
            self._commit(job, self._recorded(job, Unreadable(f"{job.url} could not be read")))

    def _commit(self, job: Job, record: Record) -> None:
        db = self._db
        with db.transaction():
            # The user may have removed, blocked or narrowed the site during the request.
            site = sites.get(db, job.site_id)
            if site and site.preference is not Preference.BLOCK and frontier.find(db, site.id, job.url):
                record(site)
            settle(db, self._settings(), job.site_id)

    def _visit(self, site: Site, job: Job) -> Record:
        db, is_held = self._db, site_pages.has(self._db, job.url)
        if site.state is State.REFUSED:
            return lambda site: admission.retry(db, site)
        if site.is_on_trial and job.priority >= AFTER_TRIAL:
            return lambda site: self._end_trial(site, job)
        is_full = site.pages >= self._settings().site_pages
        if is_full and job.kind in _GROWING_KINDS and not (is_held or is_wanted(job)):
            return lambda site: frontier.shelve(db, job)
        if not site.is_on_trial and (held := samples.held_body(db, site.id, job.url)):
            fetched = Fetched(held.content, held.content_type, job.etag, job.last_modified)
            return self._read(site, job, fetched, is_checked=True)
        if self._client.needs_rules(job.url):
            if obstacle := self._client.fetch_rules(job.url):
                return self._answered(site, job, obstacle)
            return lambda site: self._obey_new_rules(site, job)
        if job.kind in _PAGE_KINDS and not is_held:
            # A page that has left must be read in full, and not pass as unchanged.
            job = replace(job, etag="", last_modified="", digest="")
        answer = self._client.get(job.url, WANTED[job.kind], job.etag, job.last_modified)
        return (
            self._read(site, job, answer)
            if isinstance(answer, Fetched)
            else self._answered(site, job, answer)
        )

    def _answered(self, site: Site, job: Job, answer: Answer | Later) -> Record:
        """Checks an answer that would take a page or the site away."""
        is_away = isinstance(answer, Redirected) and site_of(answer.url) != site.name
        match answer:
            case Later() if site.urgency != Urgency.JUST_ADDED:
                answer = self._client.wait_in_line(job.url, answer)
            case Redirected() if is_away and job.kind is JobKind.START and _could_move(site, job):
                answer = self._verifier.check_move(site, job, answer) or answer
            case Redirected(permanent=True) if is_away and job.kind is JobKind.PAGE:
                answer = self._verifier.check_loss(site, job, answer) or answer
            case Gone() | Forbidden(by_guard=False) if job.kind in _PAGE_KINDS:
                answer = self._verifier.check_loss(site, job, answer) or answer
        return self._recorded(job, answer)

    def _recorded(self, job: Job, answer: Answer | Later) -> Record:
        return lambda site: record_answer(self._db, site, job, answer)

    def _read(self, site: Site, job: Job, fetched: Fetched, is_checked: bool = False) -> Record:
        digest = hashlib.blake2b(fetched.content + fetched.robots_tag.encode(), digest_size=12).hexdigest()
        if digest == job.digest:
            return self._recorded(job, Unchanged())
        try:
            document = self._parsers.run(site.urgency, read_document, job.kind, job.url, fetched)
        except InputError as error:
            return self._recorded(job, Unreadable(f"{job.url} could not be read: {error}"))
        if isinstance(document, Feed):
            document = self._on_the_right_host(site, job, document)
        elif isinstance(document, Page) and _only_redirects(document):
            return self._answered(site, job, Redirected(document.refresh, permanent=True))
        elif isinstance(document, Page) and not is_checked and _could_count(site, job):
            if walled := self._verifier.check_page(site, job, document, fetched.content):
                return self._walled(job, document, walled)
            if not is_bare(document):
                self._client.connectivity.note_proof()
        rules, body = self._client.rules(job.url), Body(fetched.content, fetched.content_type)

        def record(site: Site) -> None:
            ending = take_in(self._db, self._settings(), site, job, rules, document, body, self.room)
            end_visit(self._db, job, ending, changed=True)
            # Only a page that was taken may pass as unchanged: a copy may outlive its original.
            validators = (fetched.etag, fetched.last_modified, digest) if ending == TAKEN else ()
            frontier.note_content(self._db, job, *validators)

        return record

    def _walled(self, job: Job, page: Page, walled: Walled | Failed) -> Record:
        answer = self._client.unless_offline(job.url, walled)

        def record(site: Site) -> None:
            if isinstance(walled, Walled) and walled.wall is Wall.SHELL and job.kind is JobKind.START:
                # A site that scripts draw may still announce a feed with all its text.
                Queue(self._db, self._settings(), site, job, self._client.rules(job.url)).add_openings(page)
            record_answer(self._db, site, job, answer)

        return record

    def _read_control(self, url: str, fetched: Fetched) -> Page | None:
        with suppress(InputError):
            document = self._parsers.run(Urgency.JUST_ADDED, read_document, JobKind.PAGE, url, fetched)
            return document if isinstance(document, Page) else None
        return None

    def _on_the_right_host(self, site: Site, job: Job, feed: Feed) -> Feed:
        if is_feed_service(job.url) or not (home := home_elsewhere(site, feed)):
            return feed
        here = rebased(feed, home, job.url)
        return here if self._verifier.has_first_entry(here, site) else feed

    def _obey_new_rules(self, site: Site, job: Job) -> None:
        """A robots.txt that has grown stricter holds for the pages already stored too."""
        if site.pages and (rules := self._client.lasting_rules(job.url)) and rules.forbids_any:
            origin = origin_of(job.url)
            site_pages.remove_crawled(
                self._db, site.id, lambda url: origin_of(url) == origin and not rules.allows(url)
            )

    def _end_trial(self, site: Site, job: Job) -> None:
        """Only what can wait until after the trial is left, so the sample is as large as it will get."""
        if samples.of_site(self._db, site.id):
            admission.assess_if_sampled(self._db, self._settings(), site, nothing_left_to_sample=True)
        else:
            end_visit(self._db, job, Ending(Outcome.UNREADABLE))


def _could_count(site: Site, job: Job) -> bool:
    """A page in the place of a feed that was only guessed at changes nothing, whatever it is."""
    is_a_guess = job.kind is JobKind.FEED and site.pages and job.url != site.feed
    return site_of(job.url) == site.name and not is_a_guess


def _could_move(site: Site, job: Job) -> bool:
    return not site.pages or job.key == url_key(site.url)


def _only_redirects(page: Page) -> bool:
    is_elsewhere = bool(page.refresh) and url_key(page.refresh) != url_key(page.url)
    return is_elsewhere and page.words < _REDIRECT_NOTICE_WORDS
