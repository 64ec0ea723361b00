"""Queues shallow pages to be fetched. Until then they cost the frontier nothing."""

import time
from enum import IntEnum

from hearch.crawl import site_state, transitions
from hearch.crawl.frontier.priority import deeper_job, wanted_job
from hearch.page.model import Depth, Page
from hearch.settings import Settings
from hearch.store import depths, facts, frontier, sites
from hearch.store.database import Database
from hearch.store.frontier import Urgency
from hearch.store.sites import Site, State

_PAGES_A_TURN = 5
_NOTHING_LEFT_SECONDS = 2 * 86_400
# At some 20 kB each, pages that were shown may take about a tenth of the day's downloads.
_USED_PAGES_A_MEGABYTE = 5
_USED_PAGES = "used_pages_fetched"


class Room(IntEnum):
    """How much of the disk budget is left, by what it allows."""

    NONE = 0
    """Pages are being forgotten, so only new posts come in."""
    FOR_LISTING = 1
    FOR_BRIEF_PAGES = 2
    FOR_FULL_PAGES = 3

    @property
    def depth(self) -> Depth:
        """Of a page that is read for no particular reason."""
        return Depth.FULL if self is Room.FOR_FULL_PAGES else Depth.BRIEF


def depth_for(db: Database, settings: Settings, site: Site, page: Page, room: Room) -> Depth:
    if site.is_kept_whole or room.depth is Depth.FULL:
        return Depth.FULL
    is_valued = depths.worth(db, site.id, page.url, page.title, settings.topics) >= depths.WORTH_FULL
    return Depth.FULL if is_valued else Depth.BRIEF


def has_pages_to_deepen(db: Database, room: Room) -> bool:
    return room >= Room.FOR_BRIEF_PAGES and bool(depths.sites_to_deepen(db, room.depth, 1))


def queue_next(db: Database, settings: Settings, room: Room, most_sites: int) -> None:
    """A few pages for each of the sites whose turn it is. Brief pages wait until no page is only listed."""
    for below in (Depth.BRIEF, Depth.FULL)[: max(room - Room.FOR_LISTING, 0)]:
        site_ids = depths.sites_to_deepen(db, below, most_sites)
        for site_id in site_ids:
            with db.transaction():
                urls = depths.to_deepen(db, site_id, room.depth, settings.topics, _PAGES_A_TURN)
                frontier.add(db, site_id, map(deeper_job, urls))
                sites.update(db, site_id, deepen_at=time.time() + (0 if urls else _NOTHING_LEFT_SECONDS))
                if urls:
                    transitions.apply(db, site_id, site_state.PagesQueued(Urgency.DEEP))
        if site_ids:
            return


def queue_used(db: Database, settings: Settings, site: Site, page: Page) -> None:
    """A page that was shown goes one step deeper, ahead of all growth."""
    is_deep_enough = (
        page.depth >= depth_for(db, settings, site, page, Room.FOR_BRIEF_PAGES) or "#" in page.url
    )
    is_spent = facts.used_today(db, _USED_PAGES) >= _USED_PAGES_A_MEGABYTE * settings.daily_download_mb
    if not (is_deep_enough or is_spent or site.state is State.FAILED or not site_state.is_active(site)):
        facts.add_usage(db, _USED_PAGES, 1)
        frontier.add(db, site.id, [wanted_job(page.url)])
        transitions.apply(db, site.id, site_state.PagesQueued(Urgency.FRESH))
