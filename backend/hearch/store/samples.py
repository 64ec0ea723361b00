"""The pages that a site's next assessment rests on."""

import zlib
from dataclasses import dataclass

from hearch.page.model import Page, Signal
from hearch.store.database import Database
from hearch.store.pages import Body, decode_signals, encode_signals


@dataclass(frozen=True, slots=True)
class Sample:
    penalty: float
    lang: str
    signals: tuple[Signal, ...]


def add(db: Database, site_id: int, page: Page, held_body: Body | None) -> None:
    signals = encode_signals(page.signals)
    body = (held_body.content_type, zlib.compress(held_body.content)) if held_body else ("", None)
    db.write(
        "INSERT OR REPLACE INTO samples VALUES (?, ?, ?, ?, ?, ?, ?)",
        [site_id, page.url, page.penalty, page.lang, signals, *body],
    )


def of_site(db: Database, site_id: int) -> list[Sample]:
    rows = db.rows("SELECT penalty, lang, signals FROM samples WHERE site_id = ?", [site_id])
    return [Sample(row["penalty"], row["lang"], decode_signals(row["signals"])) for row in rows]


def held_body(db: Database, site_id: int, url: str) -> Body | None:
    row = db.row("SELECT * FROM samples WHERE site_id = ? AND url = ? AND body IS NOT NULL", [site_id, url])
    return Body(zlib.decompress(row["body"]), row["content_type"]) if row else None


def release_held(db: Database, site_id: int) -> None:
    """Queues the held pages again, to be stored from here with no new request."""
    with db.transaction():
        db.write("DELETE FROM samples WHERE site_id = ? AND body IS NULL", [site_id])
        db.write(
            """UPDATE frontier SET outcome = '', due_at = 0, interval = 0, digest = ''
               WHERE site_id = ?1 AND url IN (SELECT url FROM samples WHERE site_id = ?1)""",
            [site_id],
        )


def remove(db: Database, site_id: int, url: str) -> None:
    db.write("DELETE FROM samples WHERE site_id = ? AND url = ?", [site_id, url])


def clear(db: Database, site_id: int) -> None:
    db.write("DELETE FROM samples WHERE site_id = ?", [site_id])
