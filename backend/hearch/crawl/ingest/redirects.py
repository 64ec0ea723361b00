"""Redirects: a page that has a new address, and a site that has a new domain."""

from dataclasses import replace

from hearch.crawl import site_state, transitions
from hearch.crawl.fetch.request import MAX_REDIRECTS, Redirected
from hearch.crawl.frontier.priority import opening_job
from hearch.crawl.frontier.scope import SiteScope, guessed_kind
from hearch.crawl.frontier.traps import is_worth_fetching
from hearch.crawl.ingest import duplicates
from hearch.page.urls import site_of, site_root, url_key
from hearch.store import frontier, pages, samples, scopes, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Ending, Job, JobKind, NewJob, Outcome
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Site


def follow_redirect(db: Database, site: Site, job: Job, redirect: Redirected) -> Ending | None:
    """Queues the target, so that each hop gets its own robots check and pause.

    Returns how the visit ended, or None when the job goes on under the new address.
    """
    if job.redirects >= MAX_REDIRECTS:
        return Ending(Outcome.UNREADABLE, f"{job.url} redirects more than {MAX_REDIRECTS} times")
    url = redirect.url
    if url_key(url) == job.key:
        frontier.update(db, job.id, url=url, redirects=job.redirects + 1, fallback="")
        return None
    target = NewJob(url, job.kind, job.depth, job.priority, job.redirects + 1)
    if job.kind is JobKind.START:
        return _follow_start(db, site, job, target, redirect.permanent)
    if job.kind is not JobKind.PAGE:
        frontier.add(db, site.id, [target])
    elif SiteScope(db, site).covers(url) and is_worth_fetching(url):
        frontier.add(db, site.id, [target])
        _note_alias(db, job, url)
    elif redirect.permanent and site_of(url) != site.name:
        site_pages.discard(db, job.url)
    return Ending(Outcome.REDIRECTED, f"{job.url} redirects to {url}")


def relocate(db: Database, site: Site, old_url: str, start: NewJob) -> Site:
    """The site goes on under a new name. Its pages stay searchable while their old addresses are checked."""
    new_name, root = site_of(start.url), site_root(start.url)
    if site.pages:
        frontier.reopen(db, site.id)
    else:
        frontier.forget(db, site.id, frontier.keys(db, site.id))
    for job in frontier.starts(db, site.id):
        frontier.update(db, job.id, kind=JobKind.PAGE)
    samples.clear(db, site.id)
    _move_scopes(db, site, old_url, start.url)
    if heir := sites.named(db, new_name):
        sites.merge(db, site.id, heir.id)
        transitions.apply(db, heir.id, site_state.MovedHere(site))
    else:
        # An expired domain often redirects to spam, so what Hearch found is assessed anew.
        reason = f"{site.reason.partition(' It moved')[0]} It moved here from {site.name}."
        sites.update(db, site.id, name=new_name, url=root, reason=reason, feed="", assessed_at=0)
    moved = sites.named(db, new_name) or site
    sites.note_move(db, old_url, moved.id)
    frontier.restart_from(db, moved.id, start)
    if SiteScope(db, moved).is_whole_site:
        frontier.add(db, moved.id, [replace(opening_job(root, JobKind.START), redirects=start.redirects)])
    return moved


def _follow_start(db: Database, site: Site, job: Job, target: NewJob, permanent: bool) -> Ending | None:
    redirected = Ending(Outcome.REDIRECTED, f"{job.url} redirects to {target.url}")
    if site_of(target.url) == site.name:
        _move_scopes(db, site, job.url, target.url)
        known = frontier.find(db, site.id, target.url)
        if known is None or known.outcome in (Outcome.WAITING, Outcome.REDIRECTED, Outcome.OVER_LIMIT):
            frontier.restart_from(db, site.id, target)
        _note_alias(db, job, target.url)
        return redirected
    is_front_page = job.key == url_key(site.url)
    if not site.pages or (permanent and is_front_page):
        relocate(db, site, job.url, target)
        return None
    return redirected


def _note_alias(db: Database, job: Job, target: str) -> None:
    """The page stays where it is until the target proves to be the same, and not a wall or the front page."""
    frontier.update(db, job.id, canonical=url_key(target))
    old, new = pages.find(db, job.url), pages.find(db, target)
    if old and new and duplicates.is_same_post(old, new.page):
        site_pages.redate(db, target, new.page.published or old.page.published)
        site_pages.discard(db, job.url)


def _move_scopes(db: Database, site: Site, old_url: str, new_url: str) -> None:
    for scope in scopes.of_site(db, site.id):
        is_left = site_of(new_url) != site.name or not scope.covers(url_key(new_url))
        if url_key(scope.url) == url_key(old_url) and is_left:
            kind = guessed_kind(new_url) if scope.kind is ScopeKind.UNDECIDED else scope.kind
            scopes.remove(db, site.id, scope)
            scopes.add(db, site.id, Scope(kind, new_url))
