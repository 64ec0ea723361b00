"""Queues the addresses that one visit has turned up, within the site's limits."""

from collections.abc import Iterable
from itertools import islice

from hearch.crawl.fetch.robots import Rules
from hearch.crawl.frontier.priority import Steering, archive_rank, opening_job, wanted_job
from hearch.crawl.frontier.scope import SiteScope, other_canonical
from hearch.crawl.frontier.traps import is_worth_fetching
from hearch.page.model import Page
from hearch.page.sitemap import Sitemap
from hearch.page.urls import absolute, origin_of, server_of, site_of, site_root, url_key, without_visitor_id
from hearch.settings import Settings
from hearch.store import frontier, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind, NewJob
from hearch.store.sites import Origin, Site

# Addresses are capped as well as pages, since traps yield many addresses and no page.
_ADDRESSES_A_PAGE_ALLOWED = 6
_LEAST_ADDRESSES = 100
# Hugo and Jekyll write a feed here even when the theme does not announce it.
_USUAL_FEEDS = ("index.xml", "feed.xml")
_MOST_FEEDS = 4
_MOST_SITEMAPS = 20
_MOST_NEW_POSTS = 20


class Queue:
    def __init__(self, db: Database, settings: Settings, site: Site, job: Job, rules: Rules | None) -> None:
        self._db, self._settings, self._site, self._job, self._rules = db, settings, site, job, rules
        self.scope = SiteScope(db, site)
        self.is_revisit = bool(job.interval) and job.kind in (JobKind.START, JobKind.FEED)
        self._new_posts = 0

    def has_room(self) -> bool:
        site = sites.get(self._db, self._site.id)
        return site is not None and site.pages < self._settings.site_pages

    def makes_room(self, url: str) -> bool:
        """A site at its page limit gives up its stalest page for a post that is new since the last visit."""
        if is_new := self._is_new_post(url):
            site_pages.remove_stalest(self._db, self._site.id)
        return is_new

    def add_icon(self, page: Page) -> None:
        if not frontier.known(self._db, self._site.id, JobKind.ICON):
            icon = page.icon or f"{origin_of(page.url)}/favicon.ico"
            frontier.add(self._db, self._site.id, [opening_job(self.near(icon), JobKind.ICON)])

    def add_openings(self, front: Page) -> None:
        """The icon, feed and sitemaps of a start page."""
        db, site = self._db, self._site
        # Forty thousand icons would cost as much as half a million posts, so the rest come with use.
        if site.is_kept_whole or site.origin is Origin.STARTER:
            self.add_icon(front)
        if self.scope.is_single_pages:
            return
        folder = site_root(front.url) if self.scope.is_whole_site else self.scope.folder_of(front.url)
        if not site.feed and frontier.known(db, site.id, JobKind.FEED) < _MOST_FEEDS:
            feeds = front.feeds[:1] or _resolved(_USUAL_FEEDS, folder)
            later = site.is_held_back
            frontier.add(db, site.id, [opening_job(self.near(url), JobKind.FEED, later) for url in feeds])
        named = _resolved(self._rules.sitemaps if self._rules else [], front.url)
        self._add_sitemaps(
            [url for url in named if site_of(url) == site.name] or _resolved(["sitemap.xml"], folder)
        )

    def add_links(self, page: Page) -> None:
        steering, depth = Steering(self._settings, page), self._job.depth
        same_page = [*page.frames, *([page.canonical] if other_canonical(page) else [])]
        jobs = [steering.page_job(self.near(url), depth - 1) for url in same_page]
        inner = {
            url_key(link.url): link
            for link in page.links
            if not link.nofollow and self.scope.covers(link.url)
        }
        # Most links are known, and only a topic in their text could still move them up.
        for key in inner if self._settings.topics else frontier.unknown(self._db, self._site.id, list(inner)):
            jobs.append(steering.page_job(self.near(inner[key].url), depth, inner[key].text))
        jobs = [job for job in jobs if self.may_fetch(job.url)]
        if self.is_revisit and not self.has_room():
            unknown = (job.url for job in jobs if not frontier.find(self._db, self._site.id, job.url))
            frontier.add(
                self._db, self._site.id, [wanted_job(url) for url in unknown if self._is_new_post(url)]
            )
        self._add_pages(jobs)

    def add_pages(self, urls: Iterable[str]) -> None:
        steering = Steering(self._settings)
        self._add_pages([steering.page_job(url, self._job.depth) for url in urls])

    def add_sitemap(self, sitemap: Sitemap) -> None:
        self._add_sitemaps(url for url in sitemap.sitemaps if site_of(url) == self._site.name)
        # Half of the room is left for links, since a sitemap may be stale or mostly tags.
        newest = islice(filter(self.may_fetch, map(self.near, sitemap.pages)), self._most_addresses // 2)
        steering = Steering(self._settings)
        self._add_pages([steering.page_job(url, 1) for url in newest])

    def may_fetch(self, url: str) -> bool:
        rules = self._rules if origin_of(url) == origin_of(self._job.url) else None
        return self.scope.covers(url) and is_worth_fetching(url) and (rules is None or rules.allows(url))

    def near(self, url: str) -> str:
        """A link to this host by another scheme or with www goes to the origin that is known to work."""
        url = without_visitor_id(url)
        if server_of(url) != server_of(self._job.url):
            return url
        return origin_of(self._job.url) + url.removeprefix(origin_of(url))

    @property
    def _most_addresses(self) -> int:
        return _ADDRESSES_A_PAGE_ALLOWED * self._settings.site_pages + _LEAST_ADDRESSES

    def _is_new_post(self, url: str) -> bool:
        is_post = self.is_revisit and archive_rank(url) is None
        self._new_posts += is_post
        return is_post and self._new_posts <= _MOST_NEW_POSTS

    def _add_pages(self, jobs: list[NewJob]) -> None:
        if wanted := [job for job in jobs if job.depth <= self._settings.site_depth]:
            room = max(0, self._most_addresses - frontier.known(self._db, self._site.id))
            frontier.add(self._db, self._site.id, sorted(wanted, key=lambda job: job.priority)[:room])

    def _add_sitemaps(self, urls: Iterable[str]) -> None:
        room = max(0, _MOST_SITEMAPS - frontier.known(self._db, self._site.id, JobKind.SITEMAP))
        jobs = [
            opening_job(self.near(url), JobKind.SITEMAP, self._site.is_held_back)
            for url in islice(urls, room)
        ]
        frontier.add(self._db, self._site.id, jobs)


def _resolved(addresses: Iterable[str], base: str) -> list[str]:
    return [url for address in addresses if (url := absolute(address, base))]
