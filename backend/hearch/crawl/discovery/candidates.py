"""New sites: noting those that accepted pages link to, and putting the best of them on trial."""

import time

from hearch.crawl import site_state, transitions
from hearch.crawl.deepening import Room
from hearch.crawl.frontier.priority import Steering, opening_job
from hearch.page.model import Page
from hearch.page.urls import is_on_large_platform, site_of, site_root, typed_address
from hearch.settings import Settings
from hearch.store import candidates, frontier, links, overview, sites, subscriptions
from hearch.store.candidates import Candidate
from hearch.store.database import Database
from hearch.store.frontier import JobKind
from hearch.store.sites import Origin, Site, State

_POPULAR_POSITIONS = 10_000
_MOST_SITES_A_PAGE = 200
_CHOSEN_REFERRER_GAIN = 1
_TRIALS_A_CONNECTION = 2
_SOON_SECONDS = 15
_CANDIDATES_EXAMINED = 200


def note_outer_links(db: Database, settings: Settings, site: Site, page: Page) -> None:
    outer = {site_of(link.url): link for link in page.links if not link.nofollow}
    outer.pop(site.name, None)
    steering, found = Steering(settings, page), []
    for name, link in list(outer.items())[:_MOST_SITES_A_PAGE]:
        if links.add_outer(db, site.id, name) and not is_on_large_platform(link.url):
            priority = steering.site_priority(link.url, site.hops + 1, link.text)
            priority -= _CHOSEN_REFERRER_GAIN * site.is_chosen
            found.append(
                Candidate(name, link.url, "", Origin.DISCOVERED, site.name, None, site.hops + 1, priority)
            )
    candidates.add(db, found)


def most_hops(settings: Settings, room: Room = Room.FOR_FULL_PAGES) -> int:
    """Listed sites are no hop away, so they are followed even when discovery is off or the disk is short."""
    return settings.discover_hops if settings.discover and room > Room.FOR_LISTING else 0


def has_candidates(db: Database, settings: Settings, room: Room = Room.FOR_FULL_PAGES) -> bool:
    return candidates.any_within(db, most_hops(settings, room))


def follow_candidates(db: Database, settings: Settings, most: int, room: Room = Room.FOR_FULL_PAGES) -> None:
    busy = overview.busy_candidates(db, time.time() + _SOON_SECONDS)
    places = min(most, _TRIALS_A_CONNECTION * settings.crawl_hosts - busy)
    waiting = candidates.best(db, _CANDIDATES_EXAMINED, most_hops(settings, room)) if places > 0 else []
    with db.transaction():
        for each in waiting:
            if places <= 0:
                break
            candidates.mark_followed(db, each.key)
            is_listed = each.origin is Origin.LIST
            if not (is_on_large_platform(each.url) or (not is_listed and _is_popular(db, each.key))):
                reason = f"{'Listed in' if is_listed else 'Linked from'} {each.referrer}."
                places -= put_on_trial(db, each.url, each.origin, reason, each.feed, each.hops)


def put_on_trial(db: Database, url: str, origin: Origin, reason: str, feed: str = "", hops: int = 0) -> bool:
    """Returns False for a site that the library already knows, or that the user removed."""
    url = typed_address(url)
    with db.transaction():
        if sites.at(db, url) or sites.was_removed(db, site_of(url)):
            return False
        site = sites.create(db, site_root(url), origin, State.CANDIDATE, reason, hops)
        # One request for a feed gives many posts, and names the front page too.
        first = opening_job(feed, JobKind.FEED) if feed else opening_job(url, JobKind.START)
        frontier.add(db, site.id, [first] if feed else [first, opening_job(site.url, JobKind.START)])
        transitions.apply(db, site.id, site_state.TrialBegan())
        return True


def _is_popular(db: Database, name: str) -> bool:
    return subscriptions.is_among_top(db, name, _POPULAR_POSITIONS)
