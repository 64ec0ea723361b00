"""Whether there is anything to crawl. The idle server asks this often, so it has to be cheap."""

import time

from hearch.crawl import budget, deepening, outages
from hearch.crawl.discovery.candidates import has_candidates
from hearch.settings import Settings
from hearch.store import facts, frontier, subscriptions
from hearch.store.database import Database
from hearch.store.frontier import Urgency


def has_work(db: Database, settings: Settings, ceiling: Urgency = Urgency.DEEP, within: float = 0) -> bool:
    """Whether a crawler would have something to do, now or within some seconds."""
    soon, used = time.time() + within, budget.disk_bytes(db, settings)
    if budget.needs_room(db, settings, used):
        return True
    allowed = budget.allowance(db, settings, used)
    if allowed.ceiling is None:
        return False
    if 0 < _page_limit(db) < settings.site_pages or (
        (outage := outages.current(db)) and outage.retry_at <= soon
    ):
        return True
    ceiling = min(allowed.ceiling, ceiling)
    return bool(
        frontier.due_sites(db, soon, ceiling, 1)
        or (ceiling >= Urgency.FRESH and subscriptions.next_due(db, soon))
        or (ceiling >= Urgency.WIDE and has_candidates(db, settings, allowed.room))
        or (ceiling >= Urgency.DEEP and deepening.has_pages_to_deepen(db, allowed.room))
    )


def apply_page_limit(db: Database, settings: Settings) -> None:
    """Pages that were set aside get their turn once site_pages is raised."""
    if settings.site_pages != (previous := _page_limit(db)):
        with db.transaction():
            if settings.site_pages > previous:
                frontier.unshelve(db)
            facts.put(db, "site_pages", str(settings.site_pages))


def _page_limit(db: Database) -> int:
    """The limit that the crawler last went by."""
    return int(facts.get(db, "site_pages") or 0)
