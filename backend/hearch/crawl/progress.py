"""After each turn: gathers what the decider needs to know of a site."""

import time

from hearch.crawl import site_state, transitions
from hearch.crawl.discovery import admission
from hearch.crawl.fetch.request import MAX_REDIRECTS
from hearch.crawl.frontier.priority import deeper_job, is_wanted, opening_job
from hearch.page.urls import server_of
from hearch.settings import Settings
from hearch.store import depths, frontier, hosts, samples, sites
from hearch.store.database import Database
from hearch.store.frontier import JobKind, Outcome
from hearch.store.sites import Site

_PAGES_BETWEEN_SCORES = 25
_TRIES_A_SAMPLE = 3
_NO_FEED = (Outcome.GONE, Outcome.UNREADABLE)
# A front page may be missing or ask not to be indexed while the posts are fine. These are worse.
_SHUT_OUT = (Outcome.FORBIDDEN, Outcome.FAILED, Outcome.WALLED)


def settle(db: Database, settings: Settings, site_id: int) -> None:
    site = _active(db, site_id)
    if site and not site.is_chosen:
        if site.is_on_trial and not frontier.waiting(db, site_id):
            _continue_trial(db, settings, site)
        admission.assess_if_sampled(db, settings, site, not frontier.waiting(db, site_id))
        site = _active(db, site_id)
    if site is None:
        return
    waiting, host = frontier.waiting(db, site_id), hosts.get(db, server_of(site.url))
    is_young = site.pages <= settings.sample_pages or site.penalty is None
    if is_young or waiting % _PAGES_BETWEEN_SCORES == 0:
        admission.rescore(db, site)
    earliest = frontier.earliest(db, site_id)
    job = earliest and frontier.next_due(db, site_id, max(earliest.due_at, host.ready_at, time.time()))
    turn = site_state.TurnEnded(
        waiting=waiting,
        next_due=earliest.due_at if earliest else None,
        next_kind=job.kind if job else None,
        host_problem=host.problem,
        host_ready_at=host.ready_at,
        crawl_delay=settings.crawl_delay,
        next_is_wanted=job is not None and is_wanted(job),
        next_poll=frontier.next_poll(db, site_id),
        lasting_problem="" if waiting else _lasting_problem(db, site),
    )
    transitions.apply(db, site_id, turn)


def _continue_trial(db: Database, settings: Settings, site: Site) -> None:
    """Finds something to sample: the front page where a list's feed has gone, or pages not fetched yet."""
    missing = settings.sample_pages - len(samples.of_site(db, site.id))
    if not frontier.starts(db, site.id):
        if any(job.outcome in _NO_FEED for job in frontier.first_jobs(db, site.id, MAX_REDIRECTS)):
            frontier.add(db, site.id, [opening_job(site.url, JobKind.START)])
    elif missing > 0 and frontier.known(db, site.id, JobKind.PAGE) < _TRIES_A_SAMPLE * settings.sample_pages:
        frontier.add(db, site.id, map(deeper_job, depths.to_sample(db, site.id, missing)))


def _active(db: Database, site_id: int) -> Site | None:
    site = sites.get(db, site_id)
    return site if site and site_state.is_active(site) else None


def _lasting_problem(db: Database, site: Site) -> str:
    """Why a site with nothing left to visit is not well, or empty when it is."""
    starts = [job for job in frontier.starts(db, site.id) if job.outcome is not Outcome.REDIRECTED]
    if site.pages and not (starts and all(job.outcome in _SHUT_OUT for job in starts)):
        return ""
    details = [job.detail for job in starts or frontier.first_jobs(db, site.id, 3) if job.detail]
    return f"{details[0]}." if details else "No page with text was found."
