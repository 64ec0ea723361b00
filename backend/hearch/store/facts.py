"""Single values that the library remembers, and what it has used today."""

from datetime import date

from hearch.store.database import Database

DOWNLOADED_BYTES = "downloaded_bytes"


def get(db: Database, name: str) -> str:
    return db.value("SELECT value FROM facts WHERE name = ?", [name]) or ""


def put(db: Database, name: str, value: str) -> None:
    db.write("INSERT OR REPLACE INTO facts VALUES (?, ?)", [name, value])


def used_today(db: Database, name: str) -> int:
    today = date.today().isoformat()
    return db.value("SELECT amount FROM usage WHERE day = ? AND name = ?", [today, name]) or 0


def add_usage(db: Database, name: str, amount: int) -> None:
    db.write(
        "INSERT INTO usage VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET amount = amount + excluded.amount",
        [date.today().isoformat(), name, amount],
    )
