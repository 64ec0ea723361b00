"""Everything worth carrying to another library. Blocked sites stay behind."""

from collections.abc import Iterator

from hearch.store import pages, sites
from hearch.store.database import Database
from hearch.store.frontier import JobKind, Outcome
from hearch.store.pages import Body, StoredPage
from hearch.store.sites import Site

_PAGES_A_QUERY = 200


def kept_sites(db: Database) -> list[Site]:
    """Those that the user added, and those that have pages."""
    rows = db.rows(
        "SELECT * FROM sites WHERE preference != 'block' AND (origin = 'user' OR pages) ORDER BY name"
    )
    return [sites.from_row(row) for row in rows]


def feed_of(db: Database, site: Site) -> str:
    """The feed that the site was read by, or else one that is waiting to be read."""
    waiting = "SELECT url FROM frontier WHERE site_id = ? AND kind = ? AND outcome = ? ORDER BY id LIMIT 1"
    return site.feed or db.value(waiting, [site.id, JobKind.FEED, Outcome.WAITING]) or ""


def kept_pages(db: Database) -> Iterator[tuple[StoredPage, Body | None]]:
    """Reads a few at a time, so that a slow download holds no transaction open."""
    following = """SELECT pages.id FROM pages LEFT JOIN sites ON sites.id = site_id
                   WHERE pages.id > ? AND preference IS NOT 'block' ORDER BY pages.id LIMIT ?"""
    page_ids = [0]
    while page_ids := db.column(following, [page_ids[-1], _PAGES_A_QUERY]):
        for page_id, stored in sorted(pages.load(db, page_ids).items()):
            yield stored, pages.body_of(db, page_id)
