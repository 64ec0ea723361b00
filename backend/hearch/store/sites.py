"""Sites: where each came from, how far it has got, and what the user thinks of it."""

import sqlite3
import time
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from hearch.page.urls import site_of, site_root, url_key
from hearch.store.database import Database


class Origin(StrEnum):
    USER = "user"
    IMPORT = "import"
    """Known only through imported pages, and never crawled unless the user adds it."""
    STARTER = "starter"
    LIST = "list"
    DISCOVERED = "discovered"


class State(StrEnum):
    CANDIDATE = "candidate"
    QUEUED = "queued"
    CRAWLING = "crawling"
    READY = "ready"
    FAILED = "failed"
    """Nothing can be read just now. The crawler tries again later."""
    REFUSED = "refused"


class Preference(StrEnum):
    NORMAL = "normal"
    BOOST = "boost"
    DEMOTE = "demote"
    BLOCK = "block"


@dataclass(frozen=True, slots=True)
class Site:
    id: int
    name: str
    url: str
    title: str
    origin: Origin
    former_origin: str
    state: State
    preference: Preference
    reason: str
    verdict: str
    problem: str
    warning: str
    penalty: float | None
    rank: float
    hops: int
    feed: str
    pages: int
    added_at: float
    assessed_at: float
    due_at: float | None
    urgency: int
    listed_pages: int = 0
    brief_pages: int = 0
    poll_at: float | None = None
    deepen_at: float = 0
    is_near: bool = False

    @property
    def is_chosen(self) -> bool:
        return self.origin is Origin.USER

    @property
    def is_kept_whole(self) -> bool:
        """Its pages are all fetched, and never made shallower."""
        return self.is_chosen or self.preference is Preference.BOOST

    @property
    def is_on_trial(self) -> bool:
        """Found by Hearch, and not judged yet."""
        return self.origin not in (Origin.USER, Origin.IMPORT) and not self.assessed_at

    @property
    def is_held_back(self) -> bool:
        """Nobody has vouched for a discovered site, so none of it is searchable until it is taken."""
        return self.is_on_trial and self.origin is Origin.DISCOVERED


def create(db: Database, url: str, origin: Origin, state: State, reason: str, hops: int = 0) -> Site:
    """Returns the site of this address, which is left as it is if the library already has it."""
    with db.transaction():
        return named(db, site_of(url)) or from_row(
            db.rows(
                """INSERT INTO sites (name, url, origin, state, reason, hops, added_at)
                   VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING *""",
                [site_of(url), url, origin, state, reason, hops, time.time()],
            )[0]
        )


def for_imported_page(db: Database, url: str) -> Site:
    return create(db, site_root(url), Origin.IMPORT, State.READY, "Its pages were imported from a file.")


def get(db: Database, site_id: int) -> Site | None:
    row = db.row("SELECT * FROM sites WHERE id = ?", [site_id])
    return from_row(row) if row else None


def named(db: Database, name: str) -> Site | None:
    row = db.row("SELECT * FROM sites WHERE name = ?", [name])
    return from_row(row) if row else None


def at(db: Database, url: str) -> Site | None:
    """The site of an address, also after that site has moved."""
    moved = "SELECT site_id FROM moves WHERE key IN (?, ?) ORDER BY length(key) DESC"
    return named(db, site_of(url)) or get(db, db.value(moved, [url_key(url), site_of(url)]))


def every(db: Database) -> list[Site]:
    return [from_row(row) for row in db.rows("SELECT * FROM sites ORDER BY name")]


def blocked_ids(db: Database) -> list[int]:
    return db.column("SELECT id FROM sites WHERE preference = 'block'")


def update(db: Database, site_id: int, **fields: object) -> None:
    db.update("sites", site_id, fields)


def remove(db: Database, site_id: int) -> None:
    db.write("DELETE FROM sites WHERE id = ?", [site_id])


def note_move(db: Database, old_url: str, site_id: int) -> None:
    db.write("INSERT OR REPLACE INTO moves VALUES (?, ?)", [url_key(old_url), site_id])


def merge(db: Database, site_id: int, into: int) -> None:
    """Hands a site's pages and visits to another, and removes it."""
    with db.transaction():
        for table in ("pages", "frontier", "scopes", "moves"):
            db.write(f"UPDATE OR IGNORE {table} SET site_id = ? WHERE site_id = ?", [into, site_id])
        remove(db, site_id)


def note_removal(db: Database, name: str) -> None:
    db.write("INSERT OR IGNORE INTO removed_sites VALUES (?)", [name])


def was_removed(db: Database, name: str) -> bool:
    return bool(db.value("SELECT 1 FROM removed_sites WHERE name = ?", [name]))


def from_row(row: sqlite3.Row) -> Site:
    fields: dict[str, Any] = dict(zip(row.keys(), row, strict=True))  # dict(row) seeks each name in turn.
    fields.update(
        origin=Origin(row["origin"]), state=State(row["state"]), preference=Preference(row["preference"])
    )
    return Site(**fields)
