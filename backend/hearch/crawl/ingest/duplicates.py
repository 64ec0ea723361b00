"""One copy of each text on a site: by canonical address, and by near-duplicate content."""

from hearch.crawl.frontier.scope import other_canonical
from hearch.crawl.ingest.likeness import is_still
from hearch.page.fingerprint import near_duplicates
from hearch.page.model import Depth, Page, PageKind
from hearch.page.urls import site_of, url_key
from hearch.store import frontier, pages, site_pages
from hearch.store.database import Database
from hearch.store.pages import Source, StoredPage
from hearch.store.sites import Site

# Short pages can share all their text and still differ, as photo posts with one footer do.
_WORDS_THAT_TELL_ALONE = 150
_READ_IN_FULL = (Source.FETCH, Source.IMPORT)


def settle_twins(db: Database, site: Site, page: Page) -> tuple[StoredPage | None, list[StoredPage]]:
    """The copy that is better than this page, if one is, and the copies that were removed for it."""
    # Themes often give every page the front page as canonical, so the titles must agree too.
    preferred = pages.find(db, page.canonical) if other_canonical(page) else None
    if preferred and preferred.source in _READ_IN_FULL and _is_same_post(preferred.page, page):
        return preferred, []
    pointing_here = (pages.find(db, url) for url in frontier.aliases_of(db, site.id, url_key(page.url)))
    removed = [alias for alias in pointing_here if alias and is_same_post(alias, page)]
    twins = [twin for twin in _near_duplicates(db, site, page) if twin not in removed]
    own = _preference(site, page, Source.FETCH)
    better = next((twin for twin in twins if _preference(site, twin.page, twin.source) <= own), None)
    removed += [] if better else twins
    for copy in removed:
        site_pages.discard(db, copy.page.url)
    return better, removed


def is_same_post(stored: StoredPage, page: Page) -> bool:
    """For two pages of which one points to the other."""
    is_partial = stored.page.depth < Depth.FULL or stored.source is Source.FEED
    return _is_same_post(stored.page, page) or (is_partial and is_still(stored.page, page))


def _near_duplicates(db: Database, site: Site, page: Page) -> list[StoredPage]:
    if not page.fingerprint:
        return []
    known = site_pages.fingerprints(db, site.id)
    close = pages.load(db, [page_id for page_id, other in known if near_duplicates(page.fingerprint, other)])
    return [
        twin
        for twin in close.values()
        if url_key(twin.page.url) != url_key(page.url)
        and (page.words >= _WORDS_THAT_TELL_ALONE or twin.page.title == page.title)
    ]


def _is_same_post(one: Page, other: Page) -> bool:
    if one.fingerprint and other.fingerprint and near_duplicates(one.fingerprint, other.fingerprint):
        return True
    own, others = set(one.text.split()), set(other.text.split())
    return one.title == other.title and 2 * len(own & others) >= len(own | others)


def _preference(site: Site, page: Page, source: Source) -> tuple[bool, bool, bool, int]:
    """Lower is better: the present domain, a post over a listing, a fetched page, a short address."""
    return site_of(page.url) != site.name, page.kind is PageKind.LISTING, source is Source.FEED, len(page.url)
