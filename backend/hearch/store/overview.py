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
