"""Released functions and methods that Hearch itself does not call. Only old_names.py leads here."""

import time

from hearch.crawl.ingest.duplicates import settle_twins
from hearch.formats.decoding import decode_with_doubt
from hearch.index.arrays import Array
from hearch.index.segments import Rows
from hearch.page.head import Head
from hearch.page.model import Page
from hearch.page.urls import absolute
from hearch.store import sites
from hearch.store.database import Database
from hearch.store.pages import key_of
from hearch.store.sites import Site


def displaces_twins(db: Database, site: Site, page: Page) -> bool:
    """Removes the copies that this page is better than. Returns False when a copy is the better one."""
    return settle_twins(db, site, page)[0] is None


def most_expendable_site(db: Database) -> Site | None:
    """Blocked sites go first, then demoted, discovered, listed and starter ones. The user's own never do."""
    row = db.row(
        """SELECT * FROM sites WHERE origin NOT IN ('user', 'import') AND preference != 'boost'
           AND EXISTS (SELECT 1 FROM pages WHERE site_id = sites.id AND source != 'import')
           ORDER BY preference != 'block', preference != 'demote', origin != 'discovered', origin != 'list',
                    rank, penalty DESC LIMIT 1"""
    )
    return sites.from_row(row) if row else None


def move(db: Database, old_url: str, new_url: str) -> None:
    """Keeps a page searchable under its new address until that is fetched."""
    with db.transaction():
        db.write(
            "UPDATE OR IGNORE pages SET key = ?, url = ?, stored_at = ? WHERE key = ?",
            [key_of(new_url), new_url, time.time(), key_of(old_url)],
        )
        if key_of(old_url) != key_of(new_url):
            db.write("DELETE FROM pages WHERE key = ?", [key_of(old_url)])


def decode_file(content: bytes) -> str:
    """The text, with every kind of line ending turned into a newline."""
    return decode_with_doubt(content)[0]


def locate(self: Rows, rows: Array) -> list[tuple[int, int]]:
    """The segment of each row, and its number there."""
    numbers = self.bases.searchsorted(rows, "right") - 1
    return list(zip(numbers.tolist(), (rows - self.bases[numbers]).tolist(), strict=True))


def addresses(self: Head, relation: str) -> list[str]:
    hrefs = (link.get("href", "") for link in self.relations.get(relation, ()))
    return [url for href in hrefs if href and (url := absolute(href, self.base))]
