"""Counts and listings over the whole library."""

from dataclasses import dataclass

from hearch.store import sites
from hearch.store.database import Database
from hearch.store.sites import Site

_SHOWN_STATE = "iif(preference = 'block', 'blocked', state)"
_MATCHING = f"""FROM sites WHERE (instr(name, lower(:text)) OR instr(lower(title), lower(:text)))
                AND :state IN ('', {_SHOWN_STATE}) AND :origin IN ('', origin)"""


@dataclass(frozen=True, slots=True)
class Counts:
    pages: int
    sites: int
    pending: int
    candidates: int


def counts(db: Database) -> Counts:
    row = db.rows(
        """SELECT total(pages), total(pages > 0 OR origin = 'user'), total(state = 'candidate')
           FROM sites WHERE preference != 'block'"""
    )[0]
    siteless = db.value("SELECT count(*) FROM pages WHERE site_id IS NULL")
    pending = db.value(
        """SELECT total((SELECT count(*) FROM frontier INDEXED BY frontier_waiting
                         WHERE site_id = sites.id AND outcome = ''))
           FROM sites WHERE state IN ('candidate', 'queued', 'crawling') AND preference != 'block'"""
    )
    return Counts(int(row[0]) + siteless, int(row[1]), int(pending), int(row[2]))


def depths(db: Database, pages: int) -> dict[str, int]:
    listed, brief = db.rows(
        "SELECT total(listed_pages), total(brief_pages) FROM sites WHERE preference != 'block'"
    )[0]
    return {"listed": int(listed), "brief": int(brief), "full": pages - int(listed + brief)}


def feeds(db: Database, checked_since: float) -> tuple[int, int]:
    """How many sites are followed by their feed, and how many of those feeds were read since then."""
    row = db.rows(
        """SELECT count(*), total(outcome = 'read' AND frontier.due_at - interval >= ?)
           FROM frontier INDEXED BY frontier_polled JOIN sites ON sites.id = site_id AND feed = frontier.url
           WHERE kind IN ('start', 'feed') AND outcome != '' AND preference != 'block'""",
        [checked_since],
    )[0]
    return row[0], int(row[1])


def busy_candidates(db: Database, now: float) -> int:
    """Sites on trial that have a first look to come, and are not just waiting for their platform."""
    return int(
        db.value(
            """SELECT count(*) FROM sites INDEXED BY sites_due
               WHERE urgency IN (3, 4) AND due_at <= ? AND state = 'candidate'""",
            [now],
        )
    )


def candidates(db: Database) -> int:
    return int(db.value("SELECT count(*) FROM sites WHERE state = 'candidate' AND preference != 'block'"))


def matching_sites(
    db: Database, text: str = "", state: str = "", origin: str = "", limit: int = -1, offset: int = 0
) -> tuple[list[Site], int]:
    """The user's own sites first, then those with pages, each the newest first; and how many match."""
    values = {"text": text, "state": state, "origin": origin, "limit": limit, "offset": offset}
    order = "ORDER BY origin != 'user', pages = 0, id DESC LIMIT :limit OFFSET :offset"
    rows = db.rows(f"SELECT * {_MATCHING} {order}", values)
    return [sites.from_row(row) for row in rows], db.value(f"SELECT count(*) {_MATCHING}", values)
