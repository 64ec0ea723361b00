"""Whether there is anything to crawl. The idle server asks this often, so it has to be cheap."""

import time

from hearch.crawl import budget
from hearch.crawl.discovery.candidates import has_candidates
from hearch.settings import Settings
from hearch.store import facts, frontier, subscriptions
from hearch.store.database import Database
from hearch.store.frontier import Urgency


def has_work(db: Database, settings: Settings, ceiling: Urgency = Urgency.DEEP, within: float = 0) -> bool:
    """Whether a crawler would have something to do, now or within some seconds."""
    soon, is_raised = time.time() + within, 0 < _page_limit(db) < settings.site_pages

    def is_due(ceiling: Urgency) -> bool:
        grows = ceiling >= Urgency.WIDE and (has_candidates(db, settings) or subscriptions.next_due(db, soon))
        return bool(grows or is_raised or frontier.due_sites(db, soon, ceiling, 1))

    # The allowance measures the disk, so it is asked only when there is something to allow.
    if not is_due(ceiling):
        return False
    allowed = budget.allowance(db, settings).ceiling
    return allowed is not None and is_due(min(allowed, ceiling))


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
