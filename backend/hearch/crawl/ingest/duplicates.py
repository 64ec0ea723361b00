"""One copy of each text on a site: by canonical address, and by near-duplicate content."""

from hearch.crawl.frontier.scope import other_canonical
from hearch.page.fingerprint import near_duplicates
from hearch.page.model import Page, PageKind
from hearch.page.urls import site_of, url_key
from hearch.store import frontier, pages, site_pages
from hearch.store.database import Database
from hearch.store.pages import Source, StoredPage
from hearch.store.sites import Site

# Short pages can share all their text and still differ, as photo posts with one footer do.
_WORDS_THAT_TELL_ALONE = 150


def displaces_twins(db: Database, site: Site, page: Page) -> bool:
    """Removes the copies that this page is better than. Returns False when a copy is the better one."""
    # Themes often give every page the front page as canonical, so the titles must agree too.
    preferred = pages.find(db, page.canonical) if other_canonical(page) else None
    if preferred and preferred.source is not Source.FEED and _is_same_post(preferred.page, page):
        return False
    for alias in frontier.aliases_of(db, site.id, url_key(page.url)):
        if (stored := pages.find(db, alias)) and _is_same_post(stored.page, page):
            pages.remove(db, alias)
    twins = _near_duplicates(db, site, page)
    if any(
        _preference(site, twin.page, twin.source) <= _preference(site, page, Source.FETCH) for twin in twins
    ):
        return False
    for twin in twins:
        pages.remove(db, twin.page.url)
    return True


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
    """For two pages of which one names the other as canonical."""
    if one.fingerprint and other.fingerprint and near_duplicates(one.fingerprint, other.fingerprint):
        return True
    own, others = set(one.text.split()), set(other.text.split())
    return one.title == other.title and 2 * len(own & others) >= len(own | others)


def _preference(site: Site, page: Page, source: Source) -> tuple[bool, bool, bool, int]:
    """Lower is better: the present domain, a post over a listing, a fetched page, a short address."""
    return site_of(page.url) != site.name, page.kind is PageKind.LISTING, source is Source.FEED, len(page.url)
