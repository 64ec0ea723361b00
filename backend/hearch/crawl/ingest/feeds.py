"""A feed's entries stand in for their pages, under the site's score, until those are fetched."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

from hearch.crawl.deepening import Room, depth_for
from hearch.crawl.frontier.priority import Steering, opening_job, wanted_job
from hearch.crawl.frontier.queueing import Queue
from hearch.crawl.frontier.scope import tenant_folder
from hearch.crawl.ingest.redirects import relocate
from hearch.page.depths import at_depth
from hearch.page.feed import Feed
from hearch.page.model import Depth, Page
from hearch.page.urls import is_feed_service, is_on_large_platform, origin_of, site_of, site_root
from hearch.settings import Settings
from hearch.store import facts, frontier, pages, scopes, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind, Outcome
from hearch.store.pages import Source
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Site

_MOST_OLDER_FEEDS = 50
_NEW_FOR = timedelta(days=30)
_MOST_UNDATED_NEW_POSTS = 3
_WORDPRESS_PAGE = re.compile(r"[?&]paged=(\d+)$")


def home_elsewhere(site: Site, feed: Feed) -> str:
    """The root of the one other site that most entries are on, or empty."""
    homes = Counter(site_of(entry.url) for entry in feed.entries)
    name, count = homes.most_common(1)[0] if homes else (site.name, 0)
    if name == site.name or 2 * count <= len(feed.entries):
        return ""
    return next(site_root(entry.url) for entry in feed.entries if site_of(entry.url) == name)


def rebased(feed: Feed, home: str, onto: str) -> Feed:
    """For a feed that still names the host that its site once had, or was built on."""
    old, new = origin_of(home), origin_of(onto)
    entries = tuple(replace(entry, url=entry.url.replace(old, new, 1)) for entry in feed.entries)
    return replace(feed, home=feed.home.replace(old, new, 1), entries=entries)


def take_feed(
    db: Database,
    settings: Settings,
    site: Site,
    job: Job,
    queue: Queue,
    feed: Feed,
    room: Room = Room.FOR_FULL_PAGES,
) -> None:
    if job.kind is not JobKind.OLDER_FEED:
        home = feed.home if is_feed_service(site.url) else home_elsewhere(site, feed)
        is_only_a_feed = not (
            site.pages or any(it.interval for it in frontier.starts(db, site.id) if it.id != job.id)
        )
        if home and is_only_a_feed and not (is_feed_service(home) or is_on_large_platform(home)):
            site = relocate(db, site, job.url, opening_job(home, JobKind.START))
            frontier.add(db, site.id, [opening_job(job.url, JobKind.FEED)])
            return
        _introduce_site(db, site, job, queue, feed)
    entries = [replace(entry, url=queue.near(entry.url)) for entry in feed.entries[: settings.site_pages]]
    if room is Room.NONE and not site.is_kept_whole:
        entries = _newest(entries)
    taken = [_take_entry(db, settings, site, queue, entry, room) for entry in entries]
    if any(taken) and not job.interval:
        _queue_older(db, site, job, feed)


def _introduce_site(db: Database, site: Site, job: Job, queue: Queue, feed: Feed) -> None:
    frontier.update(db, job.id, kind=JobKind.FEED)
    sites.update(db, site.id, feed=site.feed or job.url, title=site.title or feed.title)
    if frontier.starts(db, site.id):
        return
    home = queue.near(feed.home) if feed.home and queue.scope.covers(feed.home) else site.url
    if not site.is_chosen and (
        folder := tenant_folder(home, [job.url, *(entry.url for entry in feed.entries)])
    ):
        scopes.add(db, site.id, Scope(ScopeKind.PATH, folder))
        sites.update(db, site.id, url=folder)
    frontier.add(db, site.id, [opening_job(home, JobKind.START)])


def _take_entry(db: Database, settings: Settings, site: Site, queue: Queue, entry: Page, room: Room) -> bool:
    url, held = entry.url, site_pages.listed_title(db, entry.url)
    known = frontier.find(db, site.id, url)
    if not queue.may_fetch(url) or held == "" or (known and known.outcome is not Outcome.WAITING):
        return False
    if "#" not in url and (site.is_kept_whole or site.is_held_back):
        frontier.add(db, site.id, [Steering(settings).page_job(url, 0, entry.title)])
    if site.is_held_back or not (held or queue.has_room() or (not known and queue.makes_room(url))):
        return False
    if not site.is_kept_whole:
        entry = at_depth(entry, depth_for(db, settings, site, entry, room))
        if queue.is_revisit and entry.depth is Depth.LISTED and "#" not in url:
            frontier.add(db, site.id, [wanted_job(url)])
    if not held and (queue.is_revisit or entry.published >= (date.today() - timedelta(7)).isoformat()):
        facts.add_usage(db, facts.NEW_POSTS, 1)
    pages.save(db, replace(entry, penalty=site.penalty or 0.0), site.id, Source.FEED)
    return True


def _newest(entries: list[Page]) -> list[Page]:
    """While old posts are being forgotten, a feed must not bring them back."""
    since = (date.today() - _NEW_FOR).isoformat()
    return [
        it
        for n, it in enumerate(entries)
        if it.published >= since or (not it.published and n < _MOST_UNDATED_NEW_POSTS)
    ]


def _queue_older(db: Database, site: Site, job: Job, feed: Feed) -> None:
    """One request for ten whole posts is the cheapest way to deepen a site."""
    older = feed.older
    if feed.is_wordpress and not older:
        number = int(page[1]) if (page := _WORDPRESS_PAGE.search(job.url)) else 1
        first = _WORDPRESS_PAGE.sub("", job.url)
        older = f"{first}{'&' if '?' in first else '?'}paged={number + 1}"
    is_wanted = older and not site.is_kept_whole and site_of(older) == site_of(job.url)
    if is_wanted and frontier.known(db, site.id, JobKind.OLDER_FEED) < _MOST_OLDER_FEEDS:
        frontier.add(db, site.id, [opening_job(older, JobKind.OLDER_FEED)])
