"""Pages, and the log of their changes that an index follows."""

import json
import sqlite3
import time
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from hearch.page.model import Depth, Page, PageKind, Signal
from hearch.page.urls import key_hash, url_key
from hearch.store import compression, texts
from hearch.store.database import Database


class Source(StrEnum):
    FETCH = "fetch"
    FEED = "feed"
    """A feed entry that stands in for the page until that is fetched."""
    LIST = "list"
    """Known only from a sitemap or a link."""
    IMPORT = "import"


CLEANED_HTML = "text/html; charset=utf-8; cleaned=1"
"""The type of markup that is kept for the reader alone. Its scripts are gone, so it cannot be scored."""


@dataclass(frozen=True, slots=True)
class Body:
    """A page as its server sent it, or its cleaned markup."""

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
_PAGE_FIELDS = (*_PLAIN_FIELDS, *_FLAG_FIELDS, "kind", "depth")
_COLUMNS = ("key", "site_id", "external_id", "source", "stored_at", *_PAGE_FIELDS)
_UPSERT = f"""
    INSERT INTO pages ({", ".join(_COLUMNS)}) VALUES ({", ".join("?" * len(_COLUMNS))})
    ON CONFLICT (key) DO UPDATE SET {", ".join(f"{name} = excluded.{name}" for name in _COLUMNS[1:])}
    RETURNING id"""
_SELECT = "SELECT pages.*, content FROM pages LEFT JOIN page_texts ON page_id = pages.id"
_SCORED_BY_SITE = (Source.FEED, Source.LIST)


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
    key = key_of(page.url) if site_id is not None else key_hash(f"id:{external_id}")
    now = int(time.time())
    values = [key, site_id, external_id, source, now, *(getattr(page, name) for name in _PAGE_FIELDS)]
    signals = encode_signals(page.signals) if page.signals and source not in _SCORED_BY_SITE else ""
    text = texts.Text(signals, "\n".join(page.headings), page.text, page.rest, "\n".join(page.tags))
    markup = compression.compress_markup(body.content, page.text) if body else b""
    with db.transaction():
        page_id: int = db.value(_UPSERT, values)
        texts.save(db, page_id, text)
        db.write("DELETE FROM page_bodies WHERE page_id = ?", [page_id])
        if body:
            db.write("INSERT INTO page_bodies VALUES (?, ?, ?)", [page_id, body.content_type, markup])
    return page_id


def key_of(url: str) -> int:
    return key_hash(url_key(url))


def remove(db: Database, url: str) -> None:
    db.write("DELETE FROM pages WHERE key = ?", [key_of(url)])


def find(db: Database, url: str) -> StoredPage | None:
    row = db.row(f"{_SELECT} WHERE key = ?", [key_of(url)])
    return _stored(db, row) if row else None


def load(db: Database, page_ids: Sequence[int]) -> dict[int, StoredPage]:
    """Pages that are gone are left out."""
    wanted = json.dumps(list(page_ids))
    rows = db.rows(f"{_SELECT} WHERE pages.id IN (SELECT value FROM json_each(?))", [wanted])
    return {row["id"]: _stored(db, row) for row in rows}


def body_of(db: Database, page_id: int) -> Body | None:
    row = db.row(
        "SELECT * FROM page_bodies LEFT JOIN page_texts USING (page_id) WHERE page_id = ?", [page_id]
    )
    if row is None:
        return None
    text = texts.unpack(db, row["content"]).text
    return Body(compression.decompress_markup(row["body"], text), row["content_type"])


def ids_with_a_body(db: Database) -> list[int]:
    """The pages that are kept as their server sent them."""
    return db.column("SELECT page_id FROM page_bodies WHERE content_type != ? ORDER BY 1", [CLEANED_HTML])


def latest_revision(db: Database) -> int:
    return db.value("SELECT max(revision) FROM page_changes") or 0


def changes_since(db: Database, revision: int, limit: int) -> list[Change]:
    rows = db.rows(
        """SELECT revision, page_changes.page_id AS changed_id, pages.*, content
           FROM page_changes
           LEFT JOIN pages ON pages.id = changed_id
           LEFT JOIN page_texts ON page_texts.page_id = changed_id
           WHERE revision > ? ORDER BY revision LIMIT ?""",
        [revision, limit],
    )
    return [
        Change(row["revision"], row["changed_id"], _stored(db, row) if row["id"] else None) for row in rows
    ]


def encode_signals(signals: Sequence[Signal]) -> str:
    return json.dumps([(signal.name, signal.label, signal.points) for signal in signals])


def decode_signals(stored: str) -> tuple[Signal, ...]:
    return tuple(Signal(*signal) for signal in json.loads(stored or "[]"))


def site_signals(penalty: float) -> tuple[Signal, ...]:
    """What a page is scored by until it is fetched, and again once it is only listed."""
    return (Signal("site_score", "Scored like the rest of its site", round(penalty, 2)),) if penalty else ()


def _stored(db: Database, row: sqlite3.Row) -> StoredPage:
    fields = {name: row[name] for name in _PLAIN_FIELDS}
    fields.update((name, bool(row[name])) for name in _FLAG_FIELDS)
    text, source = texts.unpack(db, row["content"]), Source(row["source"])
    is_scored_by_site = source in _SCORED_BY_SITE or row["depth"] == Depth.LISTED
    page = Page(
        **fields,
        kind=PageKind(row["kind"]),
        depth=Depth(row["depth"]),
        text=text.text,
        rest=text.rest,
        headings=tuple(text.headings.splitlines()),
        tags=tuple(text.tags.splitlines()),
        signals=site_signals(row["penalty"]) if is_scored_by_site else decode_signals(text.signals),
    )
    return StoredPage(row["id"], row["site_id"], row["external_id"], source, row["stored_at"], page)
