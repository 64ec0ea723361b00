"""After each turn: what state a site is in, and when and how urgently it needs the next."""

import time

from hearch.crawl.discovery import admission
from hearch.page.urls import server_of
from hearch.settings import Settings
from hearch.store import frontier, hosts, links, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind, Outcome, Urgency
from hearch.store.sites import Origin, Preference, Site, State

LONG_WAIT_SECONDS = 60

_SHALLOW_PAGES = 30
_PAGES_BETWEEN_SCORES = 25
# A front page may be missing or ask not to be indexed while the posts are fine. These are worse.
_SHUT_OUT = (Outcome.FORBIDDEN, Outcome.FAILED)


def settle(db: Database, settings: Settings, site_id: int) -> None:
    if site := _active(db, site_id):
        admission.assess_if_sampled(db, settings, site, not frontier.waiting(db, site_id))
    if (site := _active(db, site_id)) is None:
        return
    now, waiting = time.time(), frontier.waiting(db, site_id)
    host = hosts.get(db, server_of(site.url))
    is_resting = host.problem and host.ready_at - now > LONG_WAIT_SECONDS + settings.crawl_delay
    if is_resting:
        problem = f"{host.problem}. Hearch tries again {_roughly(host.ready_at - now)}."
    else:
        problem = "" if waiting else _lasting_problem(db, site)
    working = State.CANDIDATE if site.is_on_trial else State.CRAWLING
    state = State.FAILED if problem else working if waiting else State.READY
    is_young = site.pages <= settings.sample_pages or site.penalty is None
    if is_young or waiting % _PAGES_BETWEEN_SCORES == 0:
        admission.rescore(db, site)
    if not waiting:
        links.count_inlinks(db, site_id)
    earliest = frontier.earliest(db, site_id)
    due_at = max(earliest.due_at, host.ready_at, now) if earliest else None
    job = frontier.next_due(db, site_id, due_at) if due_at else None
    urgency = _urgency(site, state, job) if job else Urgency.DEEP
    sites.update(db, site_id, state=state, problem=problem, due_at=due_at, urgency=urgency)


def _active(db: Database, site_id: int) -> Site | None:
    site = sites.get(db, site_id)
    is_active = site and site.preference is not Preference.BLOCK and site.state is not State.REFUSED
    return site if is_active else None


def _lasting_problem(db: Database, site: Site) -> str:
    """Why a site with nothing left to visit is not well, or empty when it is."""
    starts = [job for job in frontier.starts(db, site.id) if job.outcome is not Outcome.REDIRECTED]
    if site.pages and not (starts and all(job.outcome in _SHUT_OUT for job in starts)):
        return ""
    details = [job.detail for job in starts or frontier.first_jobs(db, site.id, 3) if job.detail]
    return f"{details[0]}." if details else "No page with text was found."


def _urgency(site: Site, state: State, job: Job) -> Urgency:
    is_opening = job.kind in (JobKind.START, JobKind.FEED)
    if site.is_chosen:
        if state is State.CRAWLING and site.urgency == Urgency.JUST_ADDED:
            return Urgency.JUST_ADDED
        return Urgency.CHOSEN_OPENING if is_opening else Urgency.CHOSEN
    if state is State.FAILED:
        return Urgency.WIDE
    if site.origin is Origin.STARTER and (is_opening or site.is_on_trial or site.pages < _SHALLOW_PAGES):
        return Urgency.STARTER
    return Urgency.WIDE if is_opening or site.is_on_trial else Urgency.DEEP


def _roughly(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"after {seconds / length:.0f} {unit}"
    return "after a minute"
