"""Takes a document that was read into the library. All of it runs inside the visit's transaction."""

from dataclasses import replace

from hearch.crawl.discovery import admission
from hearch.crawl.discovery.candidates import note_outer_links
from hearch.crawl.fetch.robots import Rules
from hearch.crawl.frontier.priority import opening_job
from hearch.crawl.frontier.queueing import Queue
from hearch.crawl.frontier.scope import decided_kind, is_held_back, other_canonical
from hearch.crawl.ingest import duplicates
from hearch.crawl.ingest.documents import Document, Icon
from hearch.crawl.ingest.feeds import take_feed
from hearch.page.feed import Feed
from hearch.page.model import Page
from hearch.page.sitemap import Sitemap
from hearch.page.urls import site_of, site_root, url_key
from hearch.settings import Settings
from hearch.store import frontier, icons, links, pages, scopes, sites
from hearch.store.database import Database
from hearch.store.frontier import Ending, Job, JobKind, Outcome
from hearch.store.pages import Body, Source
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Site

_EMPTY_SHELL_WORDS = 20

TAKEN = Ending(Outcome.READ)


def take_in(
    db: Database,
    settings: Settings,
    site: Site,
    job: Job,
    rules: Rules | None,
    document: Document,
    body: Body,
) -> Ending:
    if job.kind is JobKind.START:
        site = _with_scope_decided(db, site, job, document)
    queue = Queue(db, settings, site, job, rules)
    match document:
        case Page():
            # A list may name a feed that has since become a web page.
            if job.kind is JobKind.START or (job.kind is JobKind.FEED and not site.pages):
                _name_site(db, site, document)
                queue.add_openings(document)
            ending = _take_page(db, settings, site, job, document, body)
            # A copy's links were met on the original, or are a trap's next step.
            if ending.outcome is not Outcome.DUPLICATE:
                queue.add_links(document)
            return ending
        case Feed():
            take_feed(db, settings, site, job, queue, document)
        case Sitemap():
            queue.add_sitemap(document)
        case Icon():
            icons.save(db, site.id, document.media_type, document.content)
    return TAKEN


def _take_page(db: Database, settings: Settings, site: Site, job: Job, page: Page, body: Body) -> Ending:
    stored = pages.find(db, page.url)
    entry = stored.page if stored and stored.source is Source.FEED else None
    # When scripts draw the page, the feed has more of its text.
    is_shell = entry and page.words < _EMPTY_SHELL_WORDS and entry.words > 2 * _EMPTY_SHELL_WORDS
    if (refusal := _why_not_to_store(job, page)) and (page.noindex or not is_shell):
        pages.remove(db, page.url)
        return refusal
    admission.note_sample(db, site, page, body)
    if is_shell or is_held_back(site):
        return TAKEN
    frontier.update(db, job.id, canonical=other_canonical(page))
    if not duplicates.displaces_twins(db, site, page):
        pages.remove(db, page.url)
        return Ending(Outcome.DUPLICATE)
    if stored:
        # A feed's date is the author's own word, and an undated page keeps the date that it had.
        dates = (stored.page.published, page.published) if entry else (page.published, stored.page.published)
        page = replace(page, published=dates[0] or dates[1])
    page_id = pages.save(
        db, page, site.id, Source.FETCH, body=body, external_id=stored.external_id if stored else ""
    )
    inner = {url_key(link.url) for link in page.links if site_of(link.url) == site.name}
    links.save_inner(db, page_id, inner - {job.key})
    note_outer_links(db, settings, site, page)
    return TAKEN


def _why_not_to_store(job: Job, page: Page) -> Ending | None:
    if page.noindex:
        return Ending(Outcome.NOINDEX, f"{page.url} asks not to be indexed")
    if job.kind is JobKind.FEED:
        return Ending(Outcome.UNREADABLE, f"{page.url} is not a feed")
    if not page.text.strip() and (page.frames or not page.title):
        return Ending(Outcome.READ, f"{page.url} has no text; it may need JavaScript")
    return None


def _name_site(db: Database, site: Site, start: Page) -> None:
    is_front_page = url_key(start.url) == url_key(site.url)
    if is_front_page or not site.title:
        sites.update(
            db, site.id, title=start.site_name or start.title, url=start.url if is_front_page else site.url
        )


def _with_scope_decided(db: Database, site: Site, job: Job, document: Document) -> Site:
    for scope in scopes.of_site(db, site.id):
        if scope.kind is ScopeKind.UNDECIDED and scope.covers(job.key):
            kind = decided_kind(scope, document) if isinstance(document, Page) else ScopeKind.SITE
            scopes.remove(db, site.id, scope)
            scopes.add(db, site.id, Scope(kind, scope.url))
            if kind is ScopeKind.SITE:
                site = replace(site, url=site_root(job.url))
                sites.update(db, site.id, url=site.url)
                frontier.add(db, site.id, [opening_job(site.url, JobKind.START)])
    return site
