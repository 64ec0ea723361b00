"""A feed's entries stand in for their pages, under the site's score, until those are fetched."""

from dataclasses import replace

from hearch.crawl.frontier.priority import Steering, opening_job
from hearch.crawl.frontier.queueing import Queue
from hearch.crawl.frontier.scope import is_held_back
from hearch.crawl.ingest.redirects import relocate
from hearch.page.feed import Feed
from hearch.page.model import Page
from hearch.page.urls import is_feed_service
from hearch.settings import Settings
from hearch.store import frontier, pages, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind, Outcome
from hearch.store.sites import Site


def take_feed(db: Database, settings: Settings, site: Site, job: Job, queue: Queue, feed: Feed) -> None:
    if is_feed_service(site.url) and feed.home and not is_feed_service(feed.home):
        site = relocate(db, site, job.url, opening_job(feed.home, JobKind.START))
        frontier.add(db, site.id, [opening_job(job.url, JobKind.FEED)])
        return
    sites.update(db, site.id, feed=site.feed or job.url, title=site.title or feed.title)
    if not frontier.starts(db, site.id):
        home = queue.near(feed.home) if feed.home and queue.scope.covers(feed.home) else site.url
        frontier.add(db, site.id, [opening_job(home, JobKind.START)])
    steering, room = Steering(settings), settings.site_pages - site.pages
    for entry in feed.entries[: settings.site_pages]:
        url = queue.near(entry.url)
        known = frontier.find(db, site.id, url)
        if (
            not queue.may_fetch(url)
            or site_pages.has(db, url)
            or (known and known.outcome is not Outcome.WAITING)
        ):
            continue
        frontier.add(db, site.id, [steering.page_job(url, 0, entry.title)])
        is_newly_published = job.interval and not known
        if is_held_back(site) or (room <= 0 and not is_newly_published):
            continue
        if room <= 0:
            site_pages.remove_stalest(db, site.id)
        room -= 1
        _store(db, site, replace(entry, url=url))


def _store(db: Database, site: Site, entry: Page) -> None:
    penalty = site.penalty or 0.0
    scored = replace(entry, penalty=penalty)
    pages.save(db, scored, site.id, pages.Source.FEED)
