"""Writes what `site_state.py` decides."""

import time
from dataclasses import fields

from hearch.crawl.frontier.priority import opening_job
from hearch.crawl.site_state import Event, Work, decide
from hearch.store import frontier, links, samples, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import JobKind, Outcome
from hearch.store.sites import Site

_FIELDS = tuple(field.name for field in fields(Site))


def apply(db: Database, site_id: int, event: Event) -> None:
    with db.transaction():
        if (old := sites.get(db, site_id)) is None:
            return
        decision = decide(old, event, time.time())
        new = decision.site
        if changed := {
            name: getattr(new, name) for name in _FIELDS if getattr(new, name) != getattr(old, name)
        }:
            sites.update(db, site_id, **changed)
        for work in decision.work:
            _do(db, new, work)


def _do(db: Database, site: Site, work: Work) -> None:
    match work:
        case Work.DROP_PAGES:
            site_pages.remove_crawled(db, site.id)
            samples.clear(db, site.id)
        case Work.FORGET_ADDRESSES:
            frontier.forget(db, site.id, frontier.keys(db, site.id))
        case Work.REOPEN_ADDRESSES:
            frontier.reopen(db, site.id)
        case Work.QUEUE_FRONT_PAGE:
            frontier.add(db, site.id, [opening_job(site.url, JobKind.START)])
            frontier.update(db, frontier.starts(db, site.id)[0].id, outcome=Outcome.READ, due_at=site.due_at)
        case Work.COUNT_INLINKS:
            links.count_inlinks(db, site.id)
