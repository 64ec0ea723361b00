"""How much the crawler may do now: the pause switch, the day's downloads and the disk."""

from contextlib import suppress
from dataclasses import dataclass

from hearch.crawl.discovery.admission import refuse
from hearch.crawl.discovery.candidates import has_candidates
from hearch.settings import Settings
from hearch.store import facts, space
from hearch.store.database import Database
from hearch.store.frontier import Urgency

MEGABYTE = 1_000_000

_PAUSED = "paused"
_DERIVED_FOLDERS = ("index", "explore")
# Above this share of the disk budget, only the user's own sites grow.
_CROWDED = 0.9
_AFTER_EVICTION = 0.95
_BODIES_AT_ONCE = 50


@dataclass(frozen=True, slots=True)
class Allowance:
    ceiling: Urgency | None
    """The least urgent work that may run, or None when nothing may."""
    message: str = ""
    """Why the library is not growing, if it is not."""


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
    if disk >= 1:
        return Allowance(
            None, f"The disk budget of {settings.disk_budget_mb:,} MB is full; raise disk_budget_mb."
        )
    if downloads >= 1:
        message = (
            f"Today's {settings.daily_download_mb:,} MB are downloaded; sites that you add now still come."
        )
        return Allowance(Urgency.JUST_ADDED, message)
    if disk >= _CROWDED:
        return Allowance(Urgency.CHOSEN, "The disk budget is nearly full, so only your own sites grow.")
    keeps_rest_for_new_sites = downloads >= 0.5 and has_candidates(db, settings)
    return Allowance(Urgency.WIDE if keeps_rest_for_new_sites else Urgency.DEEP)


def disk_bytes(db: Database, settings: Settings) -> int:
    total = space.used_bytes(db)
    for folder in _DERIVED_FOLDERS:
        # A merge may delete a file between listing and measuring it.
        with suppress(FileNotFoundError):
            total += sum(path.stat().st_size for path in (settings.home / folder).rglob("*"))
    return total


def keep_to_disk_budget(db: Database, settings: Settings) -> int:
    """Drops sites that Hearch found, and only then the raw HTML of the user's own. Returns the bytes used."""
    used, budget = disk_bytes(db, settings), settings.disk_budget_mb * MEGABYTE
    if used < budget:
        return used
    stored, target = space.used_bytes(db), budget * _AFTER_EVICTION
    # The index shrinks later, in step with the pages that leave the store.
    while space.used_bytes(db) * used / stored > target and (site := space.most_expendable_site(db)):
        refuse(db, site, "It was dropped to keep to the disk budget.")
    derived = (used - stored) * space.used_bytes(db) / stored
    while space.used_bytes(db) + derived > target and space.drop_oldest_bodies(db, _BODIES_AT_ONCE):
        pass
    space.release_free_pages(db)
    return disk_bytes(db, settings)
