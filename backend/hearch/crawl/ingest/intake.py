"""Takes a document that was read into the library. All of it runs inside the visit's transaction."""

from dataclasses import replace

from hearch.crawl.deepening import Room, depth_for
from hearch.crawl.discovery import admission
from hearch.crawl.discovery.candidates import note_outer_links
from hearch.crawl.fetch.robots import Rules
from hearch.crawl.frontier.priority import is_wanted, opening_job
from hearch.crawl.frontier.queueing import Queue
from hearch.crawl.frontier.scope import decided_kind, other_canonical, tenant_folder
from hearch.crawl.ingest import duplicates
from hearch.crawl.ingest.documents import Document, Icon
from hearch.crawl.ingest.feeds import take_feed
from hearch.crawl.ingest.likeness import is_still
from hearch.crawl.ingest.listing import Lister
from hearch.page.depths import at_depth
from hearch.page.feed import Feed
from hearch.page.model import Depth, Page, PageKind
from hearch.page.preview import MAX_PREVIEW_BYTES, cleaned_markup
from hearch.page.reader import TEXT_TYPES, media_type
from hearch.page.sitemap import Sitemap
from hearch.page.urls import server_of, site_of, site_root, url_key
from hearch.settings import Settings
from hearch.store import frontier, hosts, icons, links, pages, scopes, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Ending, Job, JobKind, Outcome
from hearch.store.pages import CLEANED_HTML, Body, Source, StoredPage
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
    room: Room = Room.FOR_FULL_PAGES,
) -> Ending:
    if job.kind is JobKind.START:
        site = _with_scope_decided(db, site, job, document)
    queue = Queue(db, settings, site, job, rules)
    # The user's own sites are fetched page by page. Others are listed first, and deepened in their turn.
    lister = None if site.is_kept_whole or site.is_held_back else Lister(db, settings, site, queue)
    match document:
        case Page() if site_of(document.url) != site.name and job.kind is not JobKind.PAGE:
            return Ending(Outcome.UNREADABLE, f"{document.url} is not a feed")
        case Page():
            hosts.clear_walls(db, server_of(job.url))
            # A list may name a feed that has since become a web page.
            if job.kind is JobKind.START or (job.kind is JobKind.FEED and not site.pages):
                _name_site(db, site, document)
                queue.add_openings(document)
            elif is_wanted(job):
                queue.add_icon(document)
            is_archive = job.kind is JobKind.ARCHIVE and document.kind is PageKind.LISTING
            ending = TAKEN if is_archive else _take_page(db, settings, site, job, document, body, room)
            # A copy's links were met on the original, or are a trap's next step.
            if ending.outcome is Outcome.DUPLICATE:
                return ending
            if not lister:
                queue.add_links(document)
            elif room > Room.NONE or queue.is_revisit:
                queue.add_links(replace(document, links=()))
                lister.take_links(document, is_archive=job.kind is not JobKind.PAGE)
            return ending
        case Feed():
            take_feed(db, settings, site, job, queue, document, room)
        case Sitemap():
            (lister.take_sitemap if lister else queue.add_sitemap)(document)
        case Icon():
            icons.save(db, site.id, document.media_type, document.content)
    return TAKEN


def _take_page(
    db: Database, settings: Settings, site: Site, job: Job, page: Page, body: Body, room: Room
) -> Ending:
    stored = pages.find(db, page.url)
    if refusal := _why_not_to_store(job, page):
        if page.noindex:
            site_pages.discard(db, page.url)
        return refusal
    admission.note_sample(db, site, page, body)
    is_import = stored is not None and stored.source is Source.IMPORT
    if site.is_held_back or (stored and _holds_more(stored, page)):
        return TAKEN
    frontier.update(db, job.id, canonical=other_canonical(page))
    better, earlier = duplicates.settle_twins(db, site, page)
    earlier += [stored] if stored else []
    # A feed's date is the author's own word, and an undated page keeps the date that it had.
    from_feed = next((it.page.published for it in earlier if it.source is Source.FEED), "")
    published = from_feed or page.published or max((it.page.published for it in earlier), default="")
    if better and not is_import:
        site_pages.redate(db, better.page.url, from_feed or better.page.published or published)
        site_pages.discard(db, page.url)
        return Ending(Outcome.DUPLICATE)
    if is_wanted(job) and not earlier and site.pages >= settings.site_pages:
        site_pages.remove_stalest(db, site.id)
    tags = next((it.page.tags for it in earlier if it.page.tags), ())
    depth = Depth.FULL if is_import else depth_for(db, settings, site, page, room)
    page_id = pages.save(
        db,
        at_depth(replace(page, published=published, tags=tags), depth),
        site.id,
        Source.IMPORT if is_import else Source.FETCH,
        body=body if site.is_kept_whole or is_import else _for_the_reader(body, depth),
        external_id=stored.external_id if stored else "",
    )
    if depth is Depth.FULL:
        inner = {url_key(link.url) for link in page.links if site_of(link.url) == site.name}
        links.save_inner(db, page_id, inner - {job.key})
    else:
        frontier.forget_page(db, site.id, job.key)
    note_outer_links(db, settings, site, page)
    return TAKEN


def _holds_more(stored: StoredPage, page: Page) -> bool:
    if stored.source is Source.IMPORT:
        return not is_still(stored.page, page)
    # When scripts draw the page, the feed has more of its text.
    is_entry = stored.source is Source.FEED
    return is_entry and page.words < _EMPTY_SHELL_WORDS and stored.page.words > 2 * _EMPTY_SHELL_WORDS


def _for_the_reader(body: Body, depth: Depth) -> Body | None:
    is_markup = media_type(body.content_type) not in TEXT_TYPES and len(body.content) <= MAX_PREVIEW_BYTES
    if depth is Depth.FULL and is_markup:
        return Body(cleaned_markup(body.content, body.content_type), CLEANED_HTML)
    return None


def _why_not_to_store(job: Job, page: Page) -> Ending | None:
    if page.noindex:
        return Ending(Outcome.NOINDEX, f"{page.url} asks not to be indexed")
    if job.kind in (JobKind.FEED, JobKind.OLDER_FEED):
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
        elif scope.kind is ScopeKind.SITE and url_key(scope.url) == job.key and not job.interval:
            inside = document.feeds[:1] if isinstance(document, Page) else _addresses_in(document)
            if inside and (folder := tenant_folder(job.url, [job.url, *inside])):
                site = _narrowed(db, site, scope, folder)
    return site


def _addresses_in(document: Document) -> tuple[str, ...]:
    return tuple(entry.url for entry in document.entries) if isinstance(document, Feed) else ()


def _narrowed(db: Database, site: Site, scope: Scope, folder: str) -> Site:
    """An address in a folder that has a feed of its own means that writer, and not the whole host."""
    scopes.remove(db, site.id, scope)
    scopes.add(db, site.id, Scope(ScopeKind.PATH, folder))
    frontier.forget(db, site.id, [job.key for job in frontier.starts(db, site.id) if job.key == site.name])
    frontier.add(db, site.id, [opening_job(folder, JobKind.START)])
    sites.update(db, site.id, url=folder)
    return replace(site, url=folder)
