"""Sites that a list or a link has named, waiting for the crawler to have room."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass

from hearch.store.database import Database
from hearch.store.sites import Origin

_NAMED_AGAIN_GAIN = 0.25


@dataclass(frozen=True, slots=True)
class Candidate:
    key: str
    url: str
    feed: str
    origin: Origin
    referrer: str
    """The list's title, or the linking site's name."""
    subscription_id: int | None
    hops: int
    priority: float


def add(db: Database, leads: Iterable[Candidate]) -> None:
    """A candidate moves up each time that another site links to it. A list takes it over from a link."""
    db.write_many(
        f"""INSERT INTO candidates VALUES (?, ?, ?, ?, ?, ?, ?, ?, 0)
            ON CONFLICT DO UPDATE SET
              hops = min(hops, excluded.hops),
              priority = min(priority, excluded.priority)
                - {_NAMED_AGAIN_GAIN} * (excluded.origin = 'discovered'),
              feed = max(feed, excluded.feed),
              referrer = iif(excluded.origin = 'list', excluded.referrer, referrer),
              origin = iif(excluded.origin = 'list', 'list', origin),
              subscription_id = coalesce(excluded.subscription_id, subscription_id)""",
        map(astuple, leads),
    )


def any_within(db: Database, most_hops: int) -> bool:
    return bool(db.value("SELECT 1 FROM candidates WHERE NOT followed AND hops <= ? LIMIT 1", [most_hops]))


def best(db: Database, limit: int, most_hops: int) -> list[Candidate]:
    if not any_within(db, most_hops):
        return []
    rows = db.rows(
        """SELECT key, url, feed, origin, referrer, subscription_id, hops, priority
           FROM candidates INDEXED BY leads_waiting
           WHERE NOT followed AND hops <= ? ORDER BY priority LIMIT ?""",
        [most_hops, limit],
    )
    return [Candidate(**{**row, "origin": Origin(row["origin"])}) for row in rows]


def mark_followed(db: Database, key: str) -> None:
    db.write("UPDATE candidates SET followed = 1 WHERE key = ?", [key])


def waiting(db: Database, most_hops: int) -> int:
    return int(db.value("SELECT count(*) FROM candidates WHERE NOT followed AND hops <= ?", [most_hops]))


def drop_unlisted(db: Database, subscription_id: int, listed: set[str]) -> None:
    held = db.column("SELECT key FROM candidates WHERE subscription_id = ?", [subscription_id])
    db.write_many("DELETE FROM candidates WHERE key = ?", [(key,) for key in held if key not in listed])
