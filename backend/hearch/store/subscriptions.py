"""Public lists that the library follows."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from hearch.store.database import Database


class ListKind(StrEnum):
    SITES = "sites"
    POPULAR = "popular"
    """The most visited sites in order, which a search can leave out."""


@dataclass(frozen=True, slots=True)
class Subscription:
    id: int
    url: str
    title: str
    kind: ListKind
    entries: int
    due_at: float
    fetched_at: float | None
    etag: str
    last_modified: str
    problem: str


def add(db: Database, url: str, title: str, kind: ListKind) -> None:
    """There is one ranking of popular sites, so a new one replaces the old."""
    with db.transaction():
        if kind is ListKind.POPULAR:
            db.write("DELETE FROM subscriptions WHERE kind = ?", [kind])
        db.write(
            """INSERT INTO subscriptions (url, title, kind) VALUES (?, ?, ?)
               ON CONFLICT DO UPDATE SET kind = excluded.kind, due_at = 0, etag = '', last_modified = ''""",
            [url, title, kind],
        )


def remove(db: Database, url: str) -> bool:
    with db.transaction():
        kind = db.value("DELETE FROM subscriptions WHERE url = ? RETURNING kind", [url])
        if kind == ListKind.POPULAR:
            db.write("DELETE FROM popular_sites")
        return kind is not None


def every(db: Database) -> list[Subscription]:
    return [_subscription(row) for row in db.rows("SELECT * FROM subscriptions ORDER BY id")]


def next_due(db: Database, now: float) -> Subscription | None:
    row = db.row("SELECT * FROM subscriptions WHERE due_at <= ? ORDER BY due_at, id LIMIT 1", [now])
    return _subscription(row) if row else None


def retry_failed(db: Database) -> None:
    db.write("UPDATE subscriptions SET due_at = 0 WHERE problem != ''")


def exists(db: Database, subscription_id: int) -> bool:
    return bool(db.value("SELECT 1 FROM subscriptions WHERE id = ?", [subscription_id]))


def update(db: Database, subscription_id: int, **fields: object) -> None:
    db.update("subscriptions", subscription_id, fields)


def replace_popular(db: Database, names: Sequence[str]) -> None:
    with db.transaction():
        db.write("DELETE FROM popular_sites")
        db.write_many("INSERT OR IGNORE INTO popular_sites VALUES (?2, ?1)", enumerate(names, start=1))


def is_among_top(db: Database, site_name: str, positions: int) -> bool:
    return bool(
        db.value("SELECT 1 FROM popular_sites WHERE name = ? AND position <= ?", [site_name, positions])
    )


def _subscription(row: sqlite3.Row) -> Subscription:
    fields: dict[str, Any] = {**row, "kind": ListKind(row["kind"])}
    return Subscription(**fields)
