"""How much the crawler may do now, by the pause switch, network, battery, day's downloads and disk."""

import math
import os
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from hearch import power
from hearch.crawl import outages
from hearch.crawl.deepening import Room
from hearch.crawl.discovery.candidates import has_candidates
from hearch.page.model import Depth
from hearch.settings import Settings
from hearch.store import candidates, depths, facts, space
from hearch.store.database import Database
from hearch.store.depths import WORTH_BRIEF, WORTH_FULL
from hearch.store.frontier import Urgency

MEGABYTE = 1_000_000

# Shares of the disk budget. Each step gives up depth only above the share at which it is bought, so no
# page is fetched and dropped in circles.
_FULL_PAGES_UNTIL = 0.4
_SPARE_FULL_PAGES_UNTIL = 0.8
_DEEPENING_UNTIL = 0.93
_LIMIT = 0.96
_A_LITTLE = 0.015
# The share of the day's downloads after which only feeds and the user's own sites are fetched.
_GROWTH_UNTIL = 0.95
# A new library would otherwise stay empty until the laptop is plugged in.
_FIRST_PAGES = 2000

_STEPS = (
    # What gives way, in order: above which share, pages of which depth and below which worth, and roughly
    # how many bytes each frees.
    (_SPARE_FULL_PAGES_UNTIL, Depth.FULL, WORTH_FULL, 4000),
    (_LIMIT, Depth.BRIEF, WORTH_BRIEF, 1500),
    (_LIMIT, Depth.FULL, math.inf, 4000),
    (_LIMIT, Depth.BRIEF, math.inf, 1500),
    (_LIMIT, Depth.LISTED, math.inf, 400),
)
_PAGES_A_TRANSACTION = 100
_INDEX_PATIENCE_SECONDS = 60
_NOTHING_SPARE_SECONDS = 600

_PAUSED, _FORGETTING, _NOTHING_SPARE = "paused", "forgetting", "nothing_spare"
_DERIVED_FOLDERS = ("index", "explore")


@dataclass(frozen=True, slots=True)
class Allowance:
    ceiling: Urgency | None
    """The least urgent work that may run, or None when nothing may."""
    message: str = ""
    """Why the library is not growing, if it is not."""
    room: Room = Room.FOR_FULL_PAGES
    spares_battery: bool = False


def is_paused(db: Database) -> bool:
    return bool(facts.get(db, _PAUSED))


def set_paused(db: Database, paused: bool) -> None:
    facts.put(db, _PAUSED, "yes" if paused else "")


def allowance(db: Database, settings: Settings, used: int | None = None) -> Allowance:
    """`used` is the bytes on disk, for a caller that has just measured them."""
    if is_paused(db):
        return Allowance(None, "Crawling is paused; `hearch resume` goes on.")
    disk = (used or disk_bytes(db, settings)) / (settings.disk_budget_mb * MEGABYTE)
    downloads = facts.used_today(db, facts.DOWNLOADED_BYTES) / (settings.daily_download_mb * MEGABYTE)
    room = _room(db, disk)
    if disk >= 1:
        if _has_nothing_spare(db, settings, disk):
            full = f"Your own and imported pages fill the disk budget of {settings.disk_budget_mb:,} MB"
            return Allowance(None, f"{full}; raise disk_budget_mb.", room)
        return Allowance(Urgency.JUST_ADDED, "Hearch is making room, to keep to the disk budget.", room)
    if downloads >= 1:
        message = (
            f"Today's {settings.daily_download_mb:,} MB are downloaded; sites that you add now still come."
        )
        return Allowance(Urgency.JUST_ADDED, message, room)
    ceiling, message = Urgency.DEEP, ""
    if room is Room.NONE:
        ceiling, message = Urgency.FRESH, "The disk budget is used, so new posts take the place of old ones."
    elif downloads >= _GROWTH_UNTIL:
        ceiling, message = Urgency.FRESH, "The rest of today's downloads is kept for new posts."
    elif candidates.any_within(db, most_hops=0) or (downloads >= 0.5 and has_candidates(db, settings, room)):
        ceiling = Urgency.WIDE
    if spares_battery := power.spares_battery(settings):
        ceiling, message = _on_battery(db)
    if outage := outages.current(db):
        is_waiting = outage.is_confirmed and time.time() < outage.retry_at
        return Allowance(Urgency.JUST_ADDED if is_waiting else ceiling, outages.MESSAGE, room)
    return Allowance(ceiling, message, room, spares_battery)


def disk_bytes(db: Database, settings: Settings) -> int:
    return space.file_bytes(db) + sum(_folder_bytes(settings.home / name) for name in _DERIVED_FOLDERS)


def needs_room(db: Database, settings: Settings, used: int) -> bool:
    """Whether `keep_to_disk_budget` would have something to do. It only reads."""
    disk = used / (settings.disk_budget_mb * MEGABYTE)
    if disk < _SPARE_FULL_PAGES_UNTIL or _has_nothing_spare(db, settings, disk):
        return False
    # What the last step freed shows only once the index has followed.
    return time.time() - float(facts.get(db, facts.COMPACTION_ASKED) or 0) > _INDEX_PATIENCE_SECONDS


def keep_to_disk_budget(db: Database, settings: Settings) -> None:
    """One step: the least useful pages get shallower, and then are forgotten. Never the user's own."""
    space.release_free_pages(db)
    budget, used = settings.disk_budget_mb * MEGABYTE, disk_bytes(db, settings)
    if used < _DEEPENING_UNTIL * budget:
        facts.put(db, _FORGETTING, "")
    if used < _SPARE_FULL_PAGES_UNTIL * budget:
        return
    for share, depth, worth, bytes_each in _STEPS:
        # Half of a large excess at a time, since what a page frees is only a guess.
        count = math.ceil(max((used - share * budget) / 2, _A_LITTLE * budget) / bytes_each)
        if used >= share * budget and (
            spare := depths.least_useful(db, depth, worth, settings.topics, count)
        ):
            for start in range(0, len(spare), _PAGES_A_TRANSACTION):
                depths.make_shallower(db, spare[start : start + _PAGES_A_TRANSACTION])
            if depth is Depth.LISTED:
                facts.put(db, _FORGETTING, "yes")
            facts.put(db, facts.COMPACTION_ASKED, str(time.time()))
            space.release_free_pages(db)
            return
    while disk_bytes(db, settings) >= _LIMIT * budget and space.drop_oldest_bodies(db, _PAGES_A_TRANSACTION):
        space.release_free_pages(db)
    facts.put(db, _NOTHING_SPARE, _situation(settings, disk_bytes(db, settings) / budget))


def _on_battery(db: Database) -> tuple[Urgency, str]:
    rest = "and embedding is slowed. Plug in, or turn off spare_battery."
    if db.value("SELECT 1 FROM pages LIMIT 1 OFFSET ?", [_FIRST_PAGES - 1]):
        return Urgency.CHOSEN, f"On battery, only your own sites are crawled, {rest}"
    return Urgency.STARTER, f"On battery, only your own sites and a few to start with are crawled, {rest}"


def _room(db: Database, disk: float) -> Room:
    if disk < _DEEPENING_UNTIL:
        return Room.FOR_FULL_PAGES if disk < _FULL_PAGES_UNTIL else Room.FOR_BRIEF_PAGES
    return Room.NONE if facts.get(db, _FORGETTING) else Room.FOR_LISTING


def _has_nothing_spare(db: Database, settings: Settings, disk: float) -> bool:
    return facts.get(db, _NOTHING_SPARE) == _situation(settings, disk)


def _situation(settings: Settings, disk: float) -> str:
    """Looking for spare pages reads the whole library, so it is done again only when this has changed."""
    return f"{settings.disk_budget_mb} {disk >= _LIMIT} {time.time() // _NOTHING_SPARE_SECONDS}"


def _folder_bytes(folder: Path | str) -> int:
    total = 0
    with suppress(FileNotFoundError), os.scandir(folder) as entries:
        for entry in entries:
            # A merge may delete a file between listing and measuring it.
            with suppress(FileNotFoundError):
                total += _folder_bytes(entry.path) if entry.is_dir() else entry.stat().st_size
    return total
