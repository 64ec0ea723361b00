"""What indexing and ranking ask of the store."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from hearch.page.urls import url_key
from hearch.store.database import Database


class Priors(NamedTuple):
    """What counts for or against a page just now, whatever the query."""

    page_id: int
    site_id: int
    """0 for a document without a site."""
    penalty: float
    kind: str
    inlinks: int
    preference: str
    origin: str
    is_assessed: bool
    """Whether its site was sampled and taken."""
    site_rank: float


def count_changes(db: Database, revision: int) -> int:
    return db.value("SELECT count(*) FROM page_changes WHERE revision > ?", [revision]) or 0


def priors(db: Database, page_ids: Sequence[int]) -> dict[int, Priors]:
    """Pages that are gone or blocked are left out."""
    # One row of JSON, since each step to a further row would hand Python's lock to another thread.
    packed = db.value(
        """SELECT json_group_array(json_array(
               pages.id, ifnull(site_id, 0), pages.penalty, kind, inlinks,
               ifnull(preference, ''), ifnull(origin, ''),
               sites.penalty IS NOT NULL AND state IN ('crawling', 'ready'), ifnull(rank, 0)))
           FROM json_each(?) AS wanted
           CROSS JOIN pages ON pages.id = wanted.value
           LEFT JOIN sites ON sites.id = site_id
           WHERE preference IS NOT 'block'""",
        [json.dumps(list(page_ids))],
    )
    return {row[0]: Priors._make(row) for row in json.loads(packed)}


def site_names(db: Database, site_ids: Sequence[int]) -> dict[int, str]:
    packed = db.value(
        "SELECT json_group_object(id, name) FROM sites WHERE id IN (SELECT value FROM json_each(?))",
        [json.dumps(list(site_ids))],
    )
    return {int(site_id): name for site_id, name in json.loads(packed).items()}


def sites_under(db: Database, domain: str) -> list[int]:
    """The site of that name, its subdomains and its users' folders."""
    return db.column(
        "SELECT id FROM sites WHERE instr('.' || name || '/', ?1 || '/') OR instr('.' || name, ?1 || ':')",
        [f".{domain}"],
    )


def pages_under(db: Database, key: str) -> list[int]:
    """The page with this key, and those below its path."""
    rows = db.rows(
        """SELECT id, url FROM pages WHERE site_id IN
           (SELECT id FROM sites WHERE name = ?1 OR name BETWEEN ?1 || '/' AND ?1 || '0')""",
        [key.partition("/")[0]],
    )
    return [page_id for page_id, url in rows if f"{url_key(url)}/".startswith(f"{key}/")]


def popular_among(db: Database, names: Sequence[str], top: int) -> set[str]:
    return set(
        db.column(
            "SELECT name FROM popular_sites WHERE name IN (SELECT value FROM json_each(?)) AND position <= ?",
            [json.dumps(list(names)), top],
        )
    )


def has_popular_list(db: Database) -> bool:
    return bool(db.value("SELECT 1 FROM popular_sites LIMIT 1"))


def public_ids(db: Database, page_ids: Sequence[int]) -> dict[int, str]:
    """The id that each page was imported under, or else its address."""
    rows = db.rows(
        "SELECT id, iif(external_id = '', url, external_id) FROM pages"
        " WHERE id IN (SELECT value FROM json_each(?))",
        [json.dumps(list(page_ids))],
    )
    return {row[0]: row[1] for row in rows}
