"""Pages, and the log of their changes that an index follows."""

import json
import sqlite3
import time
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from hearch.page.model import Page, PageKind, Signal
from hearch.page.urls import url_key
from hearch.store.database import Database


class Source(StrEnum):
    FETCH = "fetch"
    FEED = "feed"
    """A feed entry that stands in for the page until that is fetched."""
    IMPORT = "import"


@dataclass(frozen=True, slots=True)
class Body:
    """A page as its server sent it."""

    content: bytes
    content_type: str


@dataclass(frozen=True, slots=True)
class StoredPage:
    id: int
    site_id: int | None
    external_id: str
    source: Source
    stored_at: float
    page: Page
    """Without the fields that only the crawler needs, such as links."""


@dataclass(frozen=True, slots=True)
class Change:
    revision: int
    page_id: int
    stored: StoredPage | None
    """None once the page is removed. Its id is never used again."""


_PLAIN_FIELDS = ("url", "title", "lang", "author", "published", "words", "fingerprint", "penalty")
_FLAG_FIELDS = ("has_scripts", "has_trackers", "text_only")
_PAGE_FIELDS = (*_PLAIN_FIELDS, *_FLAG_FIELDS, "kind")
_COLUMNS = ("key", "site_id", "external_id", "source", "stored_at", *_PAGE_FIELDS)
_UPSERT = f"""
    INSERT INTO pages ({", ".join(_COLUMNS)}) VALUES ({", ".join("?" * len(_COLUMNS))})
    ON CONFLICT (key) DO UPDATE SET {", ".join(f"{name} = excluded.{name}" for name in _COLUMNS[1:])}
    RETURNING id"""
_SELECT = "SELECT * FROM pages JOIN page_texts ON page_id = id"


def save(
    db: Database,
    page: Page,
    site_id: int | None,
    source: Source,
    *,
    body: Body | None = None,
    external_id: str = "",
) -> int:
    """Adds the page or replaces its twin. A document with no site is known by its `external_id`."""
    key = url_key(page.url) if site_id is not None else f"id:{external_id}"
    values = [key, site_id, external_id, source, time.time(), *(getattr(page, name) for name in _PAGE_FIELDS)]
    signals = encode_signals(page.signals)
    compressed = zlib.compress(body.content) if body else b""
    with db.transaction():
        page_id: int = db.value(_UPSERT, values)
        db.write(
            "INSERT OR REPLACE INTO page_texts VALUES (?, ?, ?, ?)",
            [page_id, signals, "\n".join(page.headings), page.text],
        )
        db.write("DELETE FROM page_bodies WHERE page_id = ?", [page_id])
        if body:
            db.write("INSERT INTO page_bodies VALUES (?, ?, ?)", [page_id, body.content_type, compressed])
    return page_id


def remove(db: Database, url: str) -> None:
    db.write("DELETE FROM pages WHERE key = ?", [url_key(url)])


def find(db: Database, url: str) -> StoredPage | None:
    row = db.row(f"{_SELECT} WHERE key = ?", [url_key(url)])
    return _stored(row) if row else None


def load(db: Database, page_ids: Sequence[int]) -> dict[int, StoredPage]:
    """Pages that are gone are left out."""
    rows = db.rows(f"{_SELECT} WHERE id IN (SELECT value FROM json_each(?))", [json.dumps(list(page_ids))])
    return {row["id"]: _stored(row) for row in rows}


def body_of(db: Database, page_id: int) -> Body | None:
    row = db.row("SELECT body, content_type FROM page_bodies WHERE page_id = ?", [page_id])
    return Body(zlib.decompress(row["body"]), row["content_type"]) if row else None


def ids_with_a_body(db: Database) -> list[int]:
    return db.column("SELECT page_id FROM page_bodies ORDER BY page_id")


def latest_revision(db: Database) -> int:
    return db.value("SELECT max(revision) FROM page_changes") or 0


def changes_since(db: Database, revision: int, limit: int) -> list[Change]:
    rows = db.rows(
        """SELECT revision, page_changes.page_id AS changed_id, pages.*, signals, headings, text
           FROM page_changes
           LEFT JOIN pages ON id = changed_id
           LEFT JOIN page_texts ON page_texts.page_id = changed_id
           WHERE revision > ? ORDER BY revision LIMIT ?""",
        [revision, limit],
    )
    return [Change(row["revision"], row["changed_id"], _stored(row) if row["id"] else None) for row in rows]


def encode_signals(signals: Sequence[Signal]) -> str:
    return json.dumps([(signal.name, signal.label, signal.points) for signal in signals])


def decode_signals(stored: str) -> tuple[Signal, ...]:
    return tuple(Signal(*signal) for signal in json.loads(stored))


def _stored(row: sqlite3.Row) -> StoredPage:
    fields = {name: row[name] for name in _PLAIN_FIELDS}
    fields.update((name, bool(row[name])) for name in _FLAG_FIELDS)
    page = Page(
        **fields,
        kind=PageKind(row["kind"]),
        text=row["text"],
        headings=tuple(row["headings"].splitlines()),
        signals=decode_signals(row["signals"]),
    )
    source = Source(row["source"])
    return StoredPage(row["id"], row["site_id"], row["external_id"], source, row["stored_at"], page)
