"""Single values that the library remembers, and what it has used today."""

from datetime import date, timedelta

from hearch.store.database import Database

DOWNLOADED_BYTES = "downloaded_bytes"
NEW_POSTS = "new_posts"
COMPACTION_ASKED = "compaction_asked"
"""When pages were last made shallower for space, until the indexer has given that space back."""


def get(db: Database, name: str) -> str:
    return db.value("SELECT value FROM facts WHERE name = ?", [name]) or ""


def put(db: Database, name: str, value: str) -> None:
    """The same value again writes nothing: a longer log could otherwise tip the disk budget for ever."""
    db.write(
        "INSERT INTO facts VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2 WHERE value != ?2",
        [name, value],
    )


def used_today(db: Database, name: str) -> int:
    today = date.today().isoformat()
    return db.value("SELECT amount FROM usage WHERE day = ? AND name = ?", [today, name]) or 0


def used_since(db: Database, name: str, days: int) -> int:
    first = (date.today() - timedelta(days)).isoformat()
    return int(db.value("SELECT total(amount) FROM usage WHERE day > ? AND name = ?", [first, name]))


def add_usage(db: Database, name: str, amount: int) -> None:
    db.write(
        "INSERT INTO usage VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET amount = amount + excluded.amount",
        [date.today().isoformat(), name, amount],
    )
