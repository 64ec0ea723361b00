"""What exploring asks of the store."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from hearch.store.database import Database

_IS_FRESH_POST = """
    kind = 'post' AND words >= :words AND penalty <= :penalty AND id NOT IN (SELECT page_id FROM shown_pages)
    AND (:languages = '[]' OR lang IN (SELECT value FROM json_each(:languages)))"""


@dataclass(frozen=True, slots=True)
class Standard:
    """What a post must be to count as good."""

    words: int
    penalty: float
    languages: tuple[str, ...] = ()
    """Empty for any."""


def changes_in(
    db: Database, revision: int, languages: Sequence[str], limit: int
) -> list[tuple[int, int, bool]]:
    """Each later change's revision and page id, and whether that page is now in one of the languages."""
    rows = db.rows(
        """SELECT revision, page_id, lang IN (SELECT value FROM json_each(?))
           FROM page_changes LEFT JOIN pages ON id = page_id
           WHERE revision > ? ORDER BY revision LIMIT ?""",
        [json.dumps(list(languages)), revision, limit],
    )
    return [(revision, page_id, bool(is_wanted)) for revision, page_id, is_wanted in rows]


def site_ids_to_surprise_from(db: Database) -> list[int | None]:
    """None stands for the imported documents that have no site."""
    return [*db.column("SELECT id FROM sites WHERE pages > 0 AND preference IN ('normal', 'boost')"), None]


def unshown_posts(db: Database, site_id: int | None, standard: Standard) -> list[int]:
    """The site's dated posts, or failing those its undated ones, which include "About" and the like."""
    rows = db.rows(
        f"SELECT id, published FROM pages WHERE site_id IS :site AND {_IS_FRESH_POST}",
        {"site": site_id, **_parameters(standard)},
    )
    return [page_id for page_id, published in rows if published] or [page_id for page_id, _ in rows]


def unshown_among(db: Database, page_ids: Sequence[int], standard: Standard) -> set[int]:
    return set(
        db.column(
            f"""SELECT id FROM pages WHERE id IN (SELECT value FROM json_each(:ids)) AND {_IS_FRESH_POST}
                AND NOT EXISTS (SELECT 1 FROM sites WHERE id = site_id AND preference IN ('demote', 'block'))""",
            {"ids": json.dumps(list(page_ids)), **_parameters(standard)},
        )
    )


def mark_shown(db: Database, page_id: int) -> bool:
    """False if another request has just taken the page, or it is gone."""
    return db.write("INSERT OR IGNORE INTO shown_pages SELECT id FROM pages WHERE id = ?", [page_id]) > 0


def _parameters(standard: Standard) -> dict[str, object]:
    return {"words": standard.words, "penalty": standard.penalty, "languages": json.dumps(standard.languages)}
