"""What exploring asks of the store."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from hearch.store.database import Database

_IS_FRESH_POST = """
    kind = 'post' AND depth AND words >= :words AND penalty <= :penalty
    AND id NOT IN (SELECT page_id FROM shown_pages)
    AND (:languages = '[]' OR lang IN (SELECT value FROM json_each(:languages)))"""


@dataclass(frozen=True, slots=True)
class Standard:
    """What a post must be to count as good."""

    words: int
    penalty: float
    languages: tuple[str, ...] = ()
    """Empty for any."""


@dataclass(frozen=True, slots=True)
class Post:
    """A page that is not a listing, without its text."""

    site_id: int
    """0 for a document without a site."""
    title: str
    lang: str
    words: int
    fingerprint: int
    url: str = ""


def posts_among(db: Database, page_ids: Iterable[int]) -> dict[int, Post]:
    rows = db.rows(
        """SELECT id, coalesce(site_id, 0), title, lang, words, fingerprint, url FROM pages
           WHERE id IN (SELECT value FROM json_each(?)) AND kind = 'post'""",
        [json.dumps(list(page_ids))],
    )
    return {page_id: Post(*fields) for page_id, *fields in rows}


def first_page_ids(db: Database, limit: int) -> list[int]:
    return db.column("SELECT id FROM pages ORDER BY id LIMIT ?", [limit])


def site_sizes(db: Database, site_ids: Iterable[int]) -> dict[int, int]:
    """In pages."""
    sql = "SELECT id, pages FROM sites WHERE id IN (SELECT value FROM json_each(?))"
    return {row[0]: row[1] for row in db.rows(sql, [json.dumps(list(site_ids))])}


def newest_posts(db: Database, site_id: int, limit: int) -> list[int]:
    sql = "SELECT id FROM pages WHERE site_id = ? AND kind = 'post' ORDER BY published DESC, id LIMIT ?"
    return db.column(sql, [site_id, limit])


def site_ids_to_surprise_from(db: Database) -> list[int | None]:
    """None stands for the imported documents that have no site."""
    sql = "SELECT id FROM sites WHERE pages > listed_pages AND preference IN ('normal', 'boost')"
    return [*db.column(sql), None]


def shown_sites(db: Database) -> dict[int, int | None]:
    """The site of each page that was shown as a surprise."""
    return {
        row[0]: row[1]
        for row in db.rows("SELECT id, site_id FROM shown_pages CROSS JOIN pages ON id = page_id")
    }


def unshown_posts(db: Database, site_id: int | None, standard: Standard) -> list[int]:
    """The site's dated posts, or failing those its undated ones, which include "About" and the like."""
    rows = db.rows(
        f"SELECT id, published FROM pages WHERE site_id IS :site AND {_IS_FRESH_POST}",
        {"site": site_id, **_parameters(standard)},
    )
    return [page_id for page_id, published in rows if published] or [page_id for page_id, _ in rows]


def unshown_among(db: Database, page_ids: Sequence[int], standard: Standard) -> set[int]:
    sql = f"""
        SELECT id FROM pages WHERE id IN (SELECT value FROM json_each(:ids)) AND {_IS_FRESH_POST}
        AND NOT EXISTS (SELECT 1 FROM sites WHERE id = site_id AND preference IN ('demote', 'block'))"""
    return set(db.column(sql, {"ids": json.dumps(list(page_ids)), **_parameters(standard)}))


def mark_shown(db: Database, page_id: int) -> bool:
    """False if another request has just taken the page, or it is gone."""
    return db.write("INSERT OR IGNORE INTO shown_pages SELECT id FROM pages WHERE id = ?", [page_id]) > 0


def _parameters(standard: Standard) -> dict[str, object]:
    return {"words": standard.words, "penalty": standard.penalty, "languages": json.dumps(standard.languages)}
