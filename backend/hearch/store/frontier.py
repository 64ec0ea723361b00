"""The durable queue of addresses to visit, and what each last visit found."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import Any

from hearch.page.urls import url_key
from hearch.store.database import Database


class JobKind(StrEnum):
    START = "start"
    FEED = "feed"
    ICON = "icon"
    SITEMAP = "sitemap"
    PAGE = "page"
    ARCHIVE = "archive"
    """A page that is read for the posts that it lists, and not kept."""
    OLDER_FEED = "older_feed"


class Outcome(StrEnum):
    WAITING = ""
    READ = "read"
    DUPLICATE = "duplicate"
    REDIRECTED = "redirected"
    GONE = "gone"
    FORBIDDEN = "forbidden"
    NOINDEX = "noindex"
    UNREADABLE = "unreadable"
    FAILED = "failed"
    WALLED = "walled"
    OVER_LIMIT = "over_limit"


class Urgency(IntEnum):
    """Which sites get the crawler first. Wide comes before deep."""

    JUST_ADDED = 0
    CHOSEN_OPENING = 1
    CHOSEN = 2
    STARTER = 3
    FRESH = 3
    """Feeds that are due, their new posts, and pages that were shown."""
    WIDE = 4
    DEEP = 5


@dataclass(frozen=True, slots=True)
class Ending:
    outcome: Outcome
    detail: str = ""
    """For the user, should the site fail because of this."""


@dataclass(frozen=True, slots=True)
class NewJob:
    url: str
    kind: JobKind
    depth: int
    priority: float
    """Lower goes first."""
    redirects: int = 0


@dataclass(frozen=True, slots=True)
class Job:
    id: int
    site_id: int
    key: str
    url: str
    fallback: str
    kind: JobKind
    depth: int
    priority: float
    due_at: float
    outcome: Outcome
    detail: str
    failures: int
    redirects: int
    canonical: str
    interval: float
    """Seconds between visits; 0 until the first has ended."""
    etag: str
    last_modified: str
    digest: str
    failed_at: float = 0


_NEVER = 1e18
_IS_POLLED = "kind IN ('start', 'feed') AND outcome != ''"


def add(db: Database, site_id: int, jobs: Iterable[NewJob]) -> None:
    """An address that is already known only moves up, if it is still waiting."""
    db.write_many(
        """INSERT INTO frontier (site_id, key, url, kind, depth, priority, redirects)
           VALUES (?, ?, ?, ?, ?, ?, ?)
           ON CONFLICT DO UPDATE SET priority = excluded.priority, depth = min(depth, excluded.depth)
           WHERE outcome = '' AND excluded.priority < priority""",
        (
            (site_id, url_key(job.url), job.url, job.kind, job.depth, job.priority, job.redirects)
            for job in jobs
        ),
    )


def restart_from(db: Database, site_id: int, job: NewJob) -> None:
    """Queues this very address now, whatever became of it or its twins before."""
    add(db, site_id, [job])
    db.write(
        """UPDATE frontier SET url = ?, kind = ?, depth = ?, priority = ?, outcome = '', due_at = 0,
           failures = 0, redirects = ?, etag = '', last_modified = '', digest = ''
           WHERE site_id = ? AND key = ?""",
        [job.url, job.kind, job.depth, job.priority, job.redirects, site_id, url_key(job.url)],
    )


def next_due(db: Database, site_id: int, now: float) -> Job | None:
    """A feed or front page that is due goes before all that waits, since keeping fresh comes first."""
    due = "site_id = ? AND due_at <= ? ORDER BY priority LIMIT 1"
    row = (
        db.row(
            f"SELECT * FROM frontier INDEXED BY frontier_polled WHERE {_IS_POLLED} AND {due}", [site_id, now]
        )
        or db.row(
            f"SELECT * FROM frontier INDEXED BY frontier_waiting WHERE outcome = '' AND {due}", [site_id, now]
        )
        or db.row(f"SELECT * FROM frontier WHERE {due}", [site_id, now])
    )
    return _job(row) if row else None


def next_poll(db: Database, site_id: int) -> float | None:
    due_at: float | None = db.value(
        f"SELECT min(due_at) FROM frontier WHERE {_IS_POLLED} AND site_id = ?", [site_id]
    )
    return due_at


def earliest(db: Database, site_id: int) -> Job | None:
    row = db.row(
        "SELECT * FROM frontier WHERE site_id = ? AND due_at < ? ORDER BY due_at LIMIT 1", [site_id, _NEVER]
    )
    return _job(row) if row else None


def find(db: Database, site_id: int, url: str) -> Job | None:
    row = db.row("SELECT * FROM frontier WHERE site_id = ? AND key = ?", [site_id, url_key(url)])
    return _job(row) if row else None


def starts(db: Database, site_id: int) -> list[Job]:
    rows = db.rows("SELECT * FROM frontier WHERE site_id = ? AND kind = 'start' ORDER BY id", [site_id])
    return [_job(row) for row in rows]


def first_jobs(db: Database, site_id: int, limit: int) -> list[Job]:
    return [
        _job(row)
        for row in db.rows("SELECT * FROM frontier WHERE site_id = ? ORDER BY id LIMIT ?", [site_id, limit])
    ]


def aliases_of(db: Database, site_id: int, key: str) -> list[str]:
    """The addresses that name this page as their canonical one."""
    return db.column(
        "SELECT url FROM frontier WHERE site_id = ? AND canonical = ? AND canonical != ''", [site_id, key]
    )


def known(db: Database, site_id: int, kind: JobKind | None = None) -> int:
    if kind is None:
        return int(db.value("SELECT count(*) FROM frontier WHERE site_id = ?", [site_id]))
    return int(db.value("SELECT count(*) FROM frontier WHERE site_id = ? AND kind = ?", [site_id, kind]))


def waiting(db: Database, site_id: int) -> int:
    return int(db.value("SELECT count(*) FROM frontier WHERE site_id = ? AND outcome = ''", [site_id]))


def update(db: Database, job_id: int, **fields: object) -> None:
    db.update("frontier", job_id, fields)


def end_visit(db: Database, job: Job, ending: Ending, interval: float, due_at: float) -> None:
    db.write(
        """UPDATE frontier SET outcome = ?, detail = ?, interval = ?, due_at = ?, failures = 0,
           fallback = '', failed_at = 0, redirects = iif(?1 = 'redirected', redirects, 0) WHERE id = ?""",
        [ending.outcome, ending.detail, interval, due_at, job.id],
    )


def note_content(db: Database, job: Job, etag: str = "", last_modified: str = "", digest: str = "") -> None:
    """What tells the next visit that nothing changed. Left out, the next visit reads the page in full."""
    update(db, job.id, etag=etag, last_modified=last_modified, digest=digest)


def fall_back(db: Database, site_id: int) -> None:
    db.write(
        "UPDATE frontier SET url = fallback, fallback = '' WHERE site_id = ? AND fallback != ''", [site_id]
    )


def shift_priorities(db: Database, site_id: int, at_least: float, by: float) -> None:
    db.write(
        "UPDATE frontier SET priority = priority + ? WHERE site_id = ? AND priority >= ?",
        [by, site_id, at_least],
    )


def reopen(db: Database, site_id: int) -> None:
    """Makes every address of the site wait again. Validators stay, so unchanged pages cost little."""
    db.write("UPDATE frontier SET outcome = '', due_at = 0, failures = 0 WHERE site_id = ?", [site_id])


def shelve(db: Database, job: Job) -> None:
    """Sets aside this job and all that would make its full site grow. Stored pages still get their visit."""
    db.write(
        """UPDATE frontier SET outcome = 'over_limit', due_at = ?
           WHERE site_id = ? AND (outcome = '' OR id = ?) AND kind IN ('page', 'sitemap', 'archive')
           AND (id = ?3 OR NOT EXISTS (SELECT 1 FROM pages WHERE pages.key = key_hash(frontier.key)))""",
        [_NEVER, job.site_id, job.id],
    )


def call_off(db: Database, site_id: int, kind: JobKind, from_priority: float) -> None:
    db.write(
        """UPDATE frontier SET outcome = 'duplicate', due_at = ?
           WHERE site_id = ? AND outcome = '' AND kind = ? AND priority >= ?""",
        [_NEVER, site_id, kind, from_priority],
    )


def pardon(db: Database, since: float) -> set[int]:
    """Makes the visits that have failed since then wait again. Returns their sites."""
    with db.transaction():
        return set(
            db.column(
                """UPDATE frontier SET outcome = '', detail = '', due_at = 0, failures = 0, failed_at = 0
                   WHERE failed_at > 0 AND failed_at >= ? RETURNING site_id""",
                [since],
            )
        )


def unshelve(db: Database) -> None:
    with db.transaction():
        db.write(
            """UPDATE sites SET due_at = 0 WHERE due_at IS NOT NULL
               AND id IN (SELECT site_id FROM frontier WHERE outcome = 'over_limit')"""
        )
        db.write("UPDATE frontier SET outcome = '', due_at = 0 WHERE outcome = 'over_limit'")


def unknown(db: Database, site_id: int, candidates: list[str]) -> list[str]:
    return db.column(
        """SELECT value FROM json_each(?) AS asked
           WHERE NOT EXISTS (SELECT 1 FROM frontier WHERE site_id = ? AND frontier.key = asked.value)""",
        [json.dumps(candidates), site_id],
    )


def keys(db: Database, site_id: int) -> list[str]:
    return db.column("SELECT key FROM frontier WHERE site_id = ?", [site_id])


def forget(db: Database, site_id: int, forgotten: Iterable[str]) -> None:
    db.write_many("DELETE FROM frontier WHERE site_id = ? AND key = ?", ((site_id, key) for key in forgotten))


def forget_page(db: Database, site_id: int, key: str) -> None:
    db.write("DELETE FROM frontier WHERE site_id = ? AND key = ? AND kind = 'page'", [site_id, key])


def due_sites(db: Database, now: float, ceiling: Urgency, limit: int) -> list[tuple[int, int]]:
    """The id and urgency of sites with work to do, the most urgent and longest waiting first."""
    rows = db.rows(
        """SELECT id, urgency FROM sites INDEXED BY sites_due
           WHERE urgency IN (SELECT value FROM json_each(?)) AND due_at <= ?
           ORDER BY urgency, due_at LIMIT ?""",
        [str(list(range(ceiling + 1))), now, limit],
    )
    polled = "SELECT id FROM sites WHERE poll_at <= ? ORDER BY poll_at LIMIT ?"
    due: dict[int, int] = dict.fromkeys(
        db.column(polled, [now, limit * (ceiling >= Urgency.FRESH)]), Urgency.FRESH
    )
    due |= {site_id: min(urgency, due.get(site_id, urgency)) for site_id, urgency in rows}
    return sorted(due.items(), key=lambda site: site[1])[:limit]


def _job(row: sqlite3.Row) -> Job:
    fields: dict[str, Any] = dict(zip(row.keys(), row, strict=True))
    fields.update(kind=JobKind(fields["kind"]), outcome=Outcome(fields["outcome"]))
    return Job(**fields)
