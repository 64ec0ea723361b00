"""Links between the pages of a site, and between sites."""

from array import array
from collections import Counter
from collections.abc import Iterable

from hearch.page.urls import key_hash
from hearch.store.database import Database


def save_inner(db: Database, page_id: int, keys: Iterable[str]) -> None:
    db.write(
        "INSERT OR REPLACE INTO page_links VALUES (?, ?)",
        [page_id, array("q", map(key_hash, keys)).tobytes()],
    )


def count_inlinks(db: Database, site_id: int) -> None:
    """Among full pages, which alone keep their links."""
    rows = db.rows(
        """SELECT id, key, inlinks, inner_keys FROM pages LEFT JOIN page_links ON page_id = id
           WHERE site_id = ? AND depth = 2""",
        [site_id],
    )
    counts = Counter(array("q", b"".join(row["inner_keys"] or b"" for row in rows)))
    found = ((counts[row["key"]], row) for row in rows)
    db.write_many(
        "UPDATE pages SET inlinks = ? WHERE id = ?",
        [(count, row["id"]) for count, row in found if count != row["inlinks"]],
    )


def add_outer(db: Database, site_id: int, target: str) -> bool:
    """Returns whether this is the site's first link to the target site."""
    return bool(db.write("INSERT OR IGNORE INTO site_links VALUES (?, ?)", [site_id, target]))


def between_sites(db: Database) -> list[tuple[int, int]]:
    """Links between the ids of sites that have pages and are not blocked."""
    rows = db.rows(
        """SELECT source.id, linked.id FROM site_links
           JOIN sites AS source ON source.id = site_id JOIN sites AS linked ON linked.name = target
           WHERE source.pages AND linked.pages AND 'block' NOT IN (source.preference, linked.preference)"""
    )
    return [(row[0], row[1]) for row in rows]


def save_ranks(db: Database, ranks: dict[int, float]) -> None:
    """Sites that are left out get 0."""
    held = {row["id"]: row["rank"] for row in db.rows("SELECT id, rank FROM sites WHERE rank != 0")}
    wanted = dict.fromkeys(held, 0.0) | ranks
    changed = [(rank, site_id) for site_id, rank in wanted.items() if rank != held.get(site_id, 0)]
    db.write_many("UPDATE sites SET rank = ? WHERE id = ?", changed)
