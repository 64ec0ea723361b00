"""Takes a document that was read into the library: stores it, and queues what it points to."""

from collections.abc import Iterable
from dataclasses import replace

from hearch.crawl import assessment, twins
from hearch.crawl.documents import Document, Icon
from hearch.crawl.leads import note_outer_links
from hearch.crawl.moves import relocate
from hearch.crawl.reach import Reach, decided_kind
from hearch.crawl.robots import Rules
from hearch.crawl.steering import Steering, opening_job
from hearch.crawl.traps import is_worth_fetching
from hearch.page.feed import Feed
from hearch.page.model import Page
from hearch.page.sitemap import Sitemap
from hearch.page.urls import absolute, is_feed_service, origin_of, server_of, site_of, site_root, url_key
from hearch.settings import Settings
from hearch.store import frontier, icons, links, pages, scopes, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind, NewJob, Outcome
from hearch.store.pages import Body, Source
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Site

_ADDRESSES_A_PAGE_ALLOWED = 6
_LEAST_ADDRESSES = 100
_MOST_FEEDS = 3
_MOST_SITEMAPS = 20
_EMPTY_SHELL_WORDS = 20


class Intake:
    """For one visit, inside its transaction."""

    def __init__(self, db: Database, settings: Settings, site: Site, job: Job, rules: Rules | None) -> None:
        self._db, self._settings, self._site, self._job = db, settings, site, job
        self._rules = rules
        self._reach = Reach(db, site)

    def take(self, document: Document, body: Body) -> tuple[Outcome, str]:
        if self._job.kind is JobKind.START:
            self._decide_scope(document)
        match document:
            case Page():
                return self._take_page(document, body)
            case Feed():
                self._take_feed(document)
            case Sitemap():
                self._take_sitemap(document)
            case Icon():
                icons.save(self._db, self._site.id, document.media_type, document.content)
        return Outcome.READ, ""

    def _take_page(self, page: Page, body: Body) -> tuple[Outcome, str]:
        if self._job.kind is JobKind.START or (self._job.kind is JobKind.FEED and not self._site.pages):
            self._open_site(page)
        outcome, detail = self._store_page(page, body)
        if outcome is not Outcome.DUPLICATE:
            # A copy's links were met on the original, or are a trap's next step.
            self._queue_links(page)
        return outcome, detail

    def _store_page(self, page: Page, body: Body) -> tuple[Outcome, str]:
        db, site = self._db, self._site
        stored = pages.find(db, page.url)
        if stored and stored.source is Source.FEED and page.words < _EMPTY_SHELL_WORDS < stored.page.words:
            # Scripts draw this page, and the feed has more of its text.
            page = replace(page, text=stored.page.text, words=stored.page.words, title=stored.page.title)
        if refusal := self._why_not_to_store(page):
            pages.remove(db, page.url)
            return refusal
        assessment.note_sample(db, site, page, body)
        if assessment.is_held_back(site):
            return Outcome.READ, ""
        frontier.update(db, self._job.id, canonical=twins.other_canonical(page))
        if not twins.displaces_twins(db, site, page):
            pages.remove(db, page.url)
            return Outcome.DUPLICATE, ""
        if stored and stored.source is Source.FEED:
            page = replace(page, published=stored.page.published or page.published)
        external_id = stored.external_id if stored else ""
        page_id = pages.save(db, page, site.id, Source.FETCH, body=body, external_id=external_id)
        inner = {url_key(link.url) for link in page.links if site_of(link.url) == site.name}
        links.save_inner(db, page_id, inner - {self._job.key})
        note_outer_links(db, self._settings, site, page)
        return Outcome.READ, ""

    def _why_not_to_store(self, page: Page) -> tuple[Outcome, str] | None:
        if page.noindex:
            return Outcome.NOINDEX, f"{page.url} asks not to be indexed"
        if self._job.kind is JobKind.FEED:
            return Outcome.UNREADABLE, f"{page.url} is not a feed"
        if not page.text.strip() and (page.frames or not page.title):
            return Outcome.READ, f"{page.url} has no text; it may need JavaScript"
        return None

    def _open_site(self, page: Page) -> None:
        db, site = self._db, self._site
        if not site.title or self._job.key == url_key(site.url):
            sites.update(db, site.id, title=page.site_name or page.title)
        if self._job.key == url_key(site.url):
            sites.update(db, site.id, url=page.url)
        jobs = []
        if not frontier.known(db, site.id, JobKind.ICON):
            icon = page.icon or f"{origin_of(page.url)}/favicon.ico"
            jobs.append(opening_job(icon, JobKind.ICON, after_trial=site.is_on_trial))
        if not self._reach.is_single_pages:
            if not site.feed and frontier.known(db, site.id, JobKind.FEED) < _MOST_FEEDS:
                later = assessment.is_held_back(site)
                jobs += [opening_job(self._near(feed), JobKind.FEED, later) for feed in page.feeds[:1]]
            self._queue_sitemaps(self._likely_sitemaps(page))
        frontier.add(db, site.id, jobs)

    def _likely_sitemaps(self, page: Page) -> list[str]:
        named = [absolute(url, page.url) for url in (self._rules.sitemaps if self._rules else [])]
        own = [url for url in named if url and site_of(url) == self._site.name]
        folder = site_root(page.url) if self._reach.is_whole_site else page.url
        return own or [absolute("sitemap.xml", folder) or folder]

    def _decide_scope(self, document: Document) -> None:
        db, site = self._db, self._site
        for scope in self._reach.scopes:
            if scope.kind is ScopeKind.UNDECIDED and scope.covers(self._job.key):
                kind = decided_kind(scope, document) if isinstance(document, Page) else ScopeKind.SITE
                scopes.remove(db, site.id, scope)
                scopes.add(db, site.id, Scope(kind, scope.url))
                if kind is ScopeKind.SITE:
                    sites.update(db, site.id, url=site_root(self._job.url))
                    frontier.add(db, site.id, [opening_job(site_root(self._job.url), JobKind.START)])
        self._site = sites.get(db, site.id) or site
        self._reach = Reach(db, self._site)

    def _take_feed(self, feed: Feed) -> None:
        db, job = self._db, self._job
        if is_feed_service(self._site.url) and feed.home and not is_feed_service(feed.home):
            self._site = relocate(db, self._site, job.url, opening_job(feed.home, JobKind.START))
            self._reach, self._rules = Reach(db, self._site), None
            frontier.add(db, self._site.id, [opening_job(job.url, JobKind.FEED)])
            return
        site = self._site
        sites.update(db, site.id, feed=site.feed or job.url, title=site.title or feed.title)
        if not frontier.starts(db, site.id):
            home = self._near(feed.home) if feed.home and self._reach.covers(feed.home) else site.url
            frontier.add(db, site.id, [opening_job(home, JobKind.START)])
        steering, room = Steering(self._settings), self._settings.site_pages - site.pages
        for entry in feed.entries[: self._settings.site_pages]:
            entry = replace(entry, url=self._near(entry.url))
            if not self._is_new_post(entry.url):
                continue
            if room <= 0 and not (job.interval and not frontier.find(db, site.id, entry.url)):
                frontier.add(db, site.id, [steering.page_job(entry.url, 0, entry.title)])
                continue
            if room <= 0:
                site_pages.remove_stalest(db, site.id)
            room -= 1
            self._store_entry(entry, steering)

    def _store_entry(self, entry: Page, steering: Steering) -> None:
        db, site = self._db, self._site
        frontier.add(db, site.id, [steering.page_job(entry.url, 0, entry.title)])
        if not assessment.is_held_back(site):
            penalty = site.penalty or 0.0
            pages.save(
                db,
                replace(entry, penalty=penalty, signals=assessment.site_signals(penalty)),
                site.id,
                Source.FEED,
            )

    def _is_new_post(self, url: str) -> bool:
        if not self._may_fetch(url) or site_pages.has(self._db, url):
            return False
        known = frontier.find(self._db, self._site.id, url)
        return known is None or known.outcome is Outcome.WAITING

    def _take_sitemap(self, sitemap: Sitemap) -> None:
        self._queue_sitemaps(url for url in sitemap.sitemaps if site_of(url) == self._site.name)
        steering = Steering(self._settings)
        self._queue(steering.page_job(url, 1) for url in map(self._near, sitemap.pages))

    def _queue_sitemaps(self, urls: Iterable[str]) -> None:
        room = max(0, _MOST_SITEMAPS - frontier.known(self._db, self._site.id, JobKind.SITEMAP))
        jobs = [opening_job(self._near(url), JobKind.SITEMAP, self._site.is_on_trial) for url in urls]
        frontier.add(self._db, self._site.id, jobs[:room])

    def _queue_links(self, page: Page) -> None:
        steering, depth = Steering(self._settings, page), self._job.depth
        same_page = [url for url in (*page.frames, twins.other_canonical(page) and page.canonical) if url]
        jobs = [steering.page_job(self._near(url), depth - 1) for url in same_page]
        followed = (link for link in page.links if not link.nofollow and self._reach.covers(link.url))
        inner = {url_key(link.url): link for link in followed}
        # Most links are known, and only a topic in their text could still move them up.
        keys = inner if self._settings.topics else frontier.unknown(self._db, self._site.id, list(inner))
        self._queue(
            jobs + [steering.page_job(self._near(inner[key].url), depth, inner[key].text) for key in keys]
        )

    def _queue(self, jobs: Iterable[NewJob]) -> None:
        """Addresses are capped as well as pages, since traps yield many addresses and no page."""
        db, site, settings = self._db, self._site, self._settings
        room = (
            _ADDRESSES_A_PAGE_ALLOWED * settings.site_pages + _LEAST_ADDRESSES - frontier.known(db, site.id)
        )
        wanted = [job for job in jobs if job.depth <= settings.site_depth and self._may_fetch(job.url)]
        wanted.sort(key=lambda job: job.priority)
        frontier.add(db, site.id, wanted[: max(0, room)])

    def _may_fetch(self, url: str) -> bool:
        rules = self._rules if origin_of(url) == origin_of(self._job.url) else None
        return self._reach.covers(url) and is_worth_fetching(url) and (rules is None or rules.allows(url))

    def _near(self, url: str) -> str:
        """A link to this host by another scheme or with www goes to the origin that is known to work."""
        here = self._job.url
        return (
            origin_of(here) + url.removeprefix(origin_of(url)) if server_of(url) == server_of(here) else url
        )
