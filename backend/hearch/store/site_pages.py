"""Questions and changes that concern all the pages of one site."""

import time
from collections.abc import Callable

from hearch.page.model import Page, Signal
from hearch.store.database import Database
from hearch.store.pages import key_of, load


def has(db: Database, url: str) -> bool:
    return bool(db.value("SELECT 1 FROM pages WHERE key = ?", [key_of(url)]))


def listed_title(db: Database, url: str) -> str | None:
    """The title of a page known only from a sitemap or a link; empty for any other page, None for no page."""
    title: str | None = db.value(
        "SELECT iif(source = 'list', title, '') FROM pages WHERE key = ?", [key_of(url)]
    )
    return title


def retitle(db: Database, url: str, title: str) -> None:
    db.write(
        "UPDATE pages SET title = ?, stored_at = ? WHERE key = ?", [title, int(time.time()), key_of(url)]
    )


def redate(db: Database, url: str, published: str) -> None:
    db.write(
        "UPDATE pages SET published = ?1, stored_at = ?2 WHERE key = ?3 AND published != ?1",
        [published, int(time.time()), key_of(url)],
    )


def discard(db: Database, url: str) -> None:
    """Removes a page, unless it was imported: that copy may be the last one anywhere."""
    db.write("DELETE FROM pages WHERE key = ? AND source != 'import'", [key_of(url)])


def some_fetched(db: Database, site_id: int, but: str, limit: int) -> list[Page]:
    """Picked by chance, so that asking again does not meet the same few."""
    sql = """SELECT id FROM pages WHERE site_id = ? AND key != ? AND source = 'fetch' AND depth
             ORDER BY random() LIMIT ?"""
    return [stored.page for stored in load(db, db.column(sql, [site_id, key_of(but), limit])).values()]


def newest_dates(db: Database, site_id: int, limit: int = 10) -> list[str]:
    sql = """SELECT published FROM pages WHERE site_id = ? AND published != '' AND source != 'list'
             ORDER BY 1 DESC LIMIT ?"""
    return db.column(sql, [site_id, limit])


def usual_language(db: Database, site_id: int) -> str:
    sql = """SELECT lang FROM (SELECT lang FROM pages
                               WHERE site_id = ? AND source != 'list' AND lang != '' LIMIT 20)
             GROUP BY lang ORDER BY count(*) DESC LIMIT 1"""
    return db.value(sql, [site_id]) or ""


def fingerprints(db: Database, site_id: int) -> list[tuple[int, int]]:
    """Page ids with their fingerprints, for the pages that have one."""
    rows = db.rows("SELECT id, fingerprint FROM pages WHERE site_id = ? AND fingerprint != 0", [site_id])
    return [(row[0], row[1]) for row in rows]


def mean_penalty(db: Database, site_id: int) -> float | None:
    mean: float | None = db.value(
        "SELECT avg(penalty) FROM pages WHERE site_id = ? AND source = 'fetch' AND depth", [site_id]
    )
    return mean


def rescore_feed_entries(
    db: Database, site_id: int, penalty: float, signals: tuple[Signal, ...] = ()
) -> None:
    """Gives the site's penalty to its listed and unfetched pages. Their signals follow from it."""
    db.write(
        """UPDATE pages SET penalty = ?2
           WHERE site_id = ?1 AND abs(penalty - ?2) > 0.5
           AND (source IN ('feed', 'list') OR (source = 'fetch' AND NOT depth))""",
        [site_id, penalty],
    )


def remove_crawled(db: Database, site_id: int, is_unwanted: Callable[[str], bool] = lambda url: True) -> None:
    """Imported pages stay: the user brought them, and no crawl would bring them back."""
    rows = db.rows("SELECT id, url FROM pages WHERE site_id = ? AND source != 'import'", [site_id])
    db.write_many("DELETE FROM pages WHERE id = ?", [(row["id"],) for row in rows if is_unwanted(row["url"])])


def remove_stalest(db: Database, site_id: int) -> None:
    """Makes room for one new post: a listing goes first, then the oldest post, and never the front page."""
    stalest = """SELECT pages.id FROM pages JOIN sites ON sites.id = site_id
                 WHERE site_id = ? AND source != 'import' AND pages.url != sites.url
                 ORDER BY kind = 'post', iif(published = '', date(stored_at, 'unixepoch'), published), 1
                 LIMIT 1"""
    db.write(f"DELETE FROM pages WHERE id = ({stalest})", [site_id])
