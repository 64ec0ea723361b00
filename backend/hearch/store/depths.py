"""Which pages deserve depth and which can spare it. Only sites that Hearch found ever give any up."""

import json
import time
from collections.abc import Sequence

from hearch.page.depths import at_depth
from hearch.page.model import Depth
from hearch.page.urls import url_key
from hearch.store import frontier, pages, texts
from hearch.store.database import Database

WORTH_BRIEF, WORTH_FULL = 1, 2

_USE_COUNTS_FOR_DAYS = 180
_WORTH = f"""(
    ifnull((SELECT 4 * opened + min(shown, 2) FROM page_use
            WHERE page_id = pages.id AND last_day > :today - {_USE_COUNTS_FOR_DAYS}), 0)
    + 2 * is_near
    + 2 * EXISTS (SELECT 1 FROM json_each(:topics) WHERE instr(lower(pages.title), value))
    - 0.5 * (origin = 'discovered') - 2 * (state = 'failed') - 4 * (preference = 'demote')
    - 16 * (preference = 'block'))"""
_IS_SPARE = "origin NOT IN ('user', 'import') AND preference != 'boost'"
_CAN_DEEPEN = "origin != 'import' AND preference != 'block' AND state = 'ready' AND deepen_at <= :now"


def worth(db: Database, site_id: int, url: str, title: str, topics: Sequence[str]) -> float:
    """Of a page that the library may not hold yet."""
    value: float = db.value(
        f"""SELECT {_WORTH} FROM sites,
            (SELECT (SELECT id FROM pages WHERE key = :key) AS id, :title AS title) AS pages
            WHERE sites.id = :site""",
        {**_parameters(topics), "site": site_id, "key": pages.key_of(url), "title": title},
    )
    return value


def sites_to_deepen(db: Database, below: Depth, limit: int) -> list[int]:
    """Those with pages below that depth, and nothing else to do. Near sites first, and then in turn."""
    shallow = "listed_pages > 0" if below < Depth.FULL else "listed_pages + brief_pages > 0"
    sql = (
        f"SELECT id FROM sites WHERE {shallow} AND {_CAN_DEEPEN} ORDER BY NOT is_near, deepen_at LIMIT :limit"
    )
    return db.column(sql, {"now": time.time(), "limit": limit})


def to_deepen(db: Database, site_id: int, below: Depth, topics: Sequence[str], limit: int) -> list[str]:
    """Addresses that were never tried, the worthiest and newest first."""
    return _untried(db, site_id, f"depth < {below:d}", topics, limit)


def to_sample(db: Database, site_id: int, limit: int) -> list[str]:
    return _untried(db, site_id, "source IN ('feed', 'list')", (), limit)


def least_useful(db: Database, depth: Depth, below: float, topics: Sequence[str], limit: int) -> list[int]:
    """Pages of that depth and of less than that worth; among equals, listings and then the oldest."""
    held = ("listed_pages", "brief_pages", "pages - listed_pages - brief_pages")[depth]
    return db.column(
        f"""SELECT pages.id FROM sites CROSS JOIN pages ON site_id = sites.id
            WHERE {_IS_SPARE} AND {held} > 0 AND depth = {depth:d} AND source != 'import'
            AND {_WORTH} < :below
            ORDER BY {_WORTH}, kind = 'post',
                     iif(published = '', date(stored_at, 'unixepoch', '-5 years'), published)
            LIMIT :limit""",
        {**_parameters(topics), "below": below, "limit": limit},
    )


def make_shallower(db: Database, page_ids: Sequence[int]) -> None:
    """One step down, which forgets a listed page. The words are counted before the store is locked."""
    held = pages.load(db, page_ids)
    lower = {it.id: at_depth(it.page, Depth(it.page.depth - 1)) for it in held.values() if it.page.depth}
    with db.transaction():
        emptied = texts.row_ids(db, page_ids)
        for stored in pages.load(db, page_ids).values():
            if stored != held[stored.id] or stored.site_id is None:
                continue
            frontier.forget_page(db, stored.site_id, url_key(stored.page.url))
            db.write("DELETE FROM page_links WHERE page_id = ?", [stored.id])
            if stored.id in lower:
                pages.save(db, lower[stored.id], stored.site_id, stored.source)
            else:
                pages.remove(db, stored.page.url)
        texts.close_gaps(db, emptied)


def _untried(db: Database, site_id: int, condition: str, topics: Sequence[str], limit: int) -> list[str]:
    # What follows a # is drawn by scripts, so no request could bring it.
    return db.column(
        f"""SELECT pages.url FROM pages JOIN sites ON sites.id = site_id
            WHERE site_id = :site AND {condition} AND NOT instr(pages.url, '#')
            AND key NOT IN (SELECT key_hash(key) FROM frontier WHERE site_id = :site)
            ORDER BY {_WORTH} DESC, depth, published DESC LIMIT :limit""",
        {**_parameters(topics), "site": site_id, "limit": limit},
    )


def _parameters(topics: Sequence[str]) -> dict[str, object]:
    return {"topics": json.dumps([topic.lower() for topic in topics]), "today": time.time() // 86_400}
