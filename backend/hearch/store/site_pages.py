"""Questions and changes that concern all the pages of one site."""

import time
from collections.abc import Callable

from hearch.page.model import Signal
from hearch.store.database import Database
from hearch.store.pages import key_of


def has(db: Database, url: str) -> bool:
    return bool(db.value("SELECT 1 FROM pages WHERE key = ?", [key_of(url)]))


def fingerprints(db: Database, site_id: int) -> list[tuple[int, int]]:
    """Page ids with their fingerprints, for the pages that have one."""
    rows = db.rows("SELECT id, fingerprint FROM pages WHERE site_id = ? AND fingerprint != 0", [site_id])
    return [(row[0], row[1]) for row in rows]


def mean_penalty(db: Database, site_id: int) -> float | None:
    mean: float | None = db.value(
        "SELECT avg(penalty) FROM pages WHERE site_id = ? AND source = 'fetch'", [site_id]
    )
    return mean


def rescore_feed_entries(
    db: Database, site_id: int, penalty: float, signals: tuple[Signal, ...] = ()
) -> None:
    """Gives the site's penalty to the pages that were never fetched. Their signals follow from it."""
    db.write(
        """UPDATE pages SET penalty = ?2
           WHERE site_id = ?1 AND source IN ('feed', 'list') AND abs(penalty - ?2) > 0.5""",
        [site_id, penalty],
    )


def move(db: Database, old_url: str, new_url: str) -> None:
    """Keeps a page searchable under its new address until that is fetched."""
    with db.transaction():
        db.write(
            "UPDATE OR IGNORE pages SET key = ?, url = ?, stored_at = ? WHERE key = ?",
            [key_of(new_url), new_url, time.time(), key_of(old_url)],
        )
        if key_of(old_url) != key_of(new_url):
            db.write("DELETE FROM pages WHERE key = ?", [key_of(old_url)])


def remove_crawled(db: Database, site_id: int, is_unwanted: Callable[[str], bool] = lambda url: True) -> None:
    """Imported pages stay: the user brought them, and no crawl would bring them back."""
    rows = db.rows("SELECT id, url FROM pages WHERE site_id = ? AND source != 'import'", [site_id])
    db.write_many("DELETE FROM pages WHERE id = ?", [(row["id"],) for row in rows if is_unwanted(row["url"])])


def remove_stalest(db: Database, site_id: int) -> None:
    """Makes room for one new post: a listing goes first, then the oldest post."""
    stalest = """SELECT key FROM pages WHERE site_id = ? AND source != 'import'
                 ORDER BY kind = 'post', published, id LIMIT 1"""
    db.write(f"DELETE FROM pages WHERE key = ({stalest})", [site_id])
