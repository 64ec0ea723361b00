"""The origins of extensions that have shown the token."""

import time

from hearch.store.database import Database


def add(db: Database, origin: str) -> None:
    db.write("INSERT OR REPLACE INTO pairings VALUES (?, ?)", [origin, time.time()])


def remove(db: Database, origin: str) -> None:
    db.write("DELETE FROM pairings WHERE origin = ?", [origin])


def is_paired(db: Database, origin: str) -> bool:
    return bool(db.value("SELECT 1 FROM pairings WHERE origin = ?", [origin]))


def count(db: Database) -> int:
    return int(db.value("SELECT count(*) FROM pairings"))
