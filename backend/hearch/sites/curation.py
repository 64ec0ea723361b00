"""What the user does with sites. Their choice always wins over Hearch's own."""

from dataclasses import dataclass

from hearch.crawl import site_state, transitions
from hearch.crawl.frontier.priority import deeper_job, opening_job
from hearch.crawl.frontier.scope import SiteScope, guessed_kind
from hearch.errors import InputError, NotFoundError
from hearch.page.model import Depth
from hearch.page.urls import (
    is_on_large_platform,
    origin_of,
    server_of,
    site_of,
    site_root,
    typed_address,
    url_key,
)
from hearch.sites import secrets
from hearch.store import depths, frontier, hosts, samples, scopes, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import JobKind, Urgency
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Origin, Preference, Site, State

_CHOSEN = "You added it."


@dataclass(frozen=True, slots=True)
class Addition:
    site: Site
    is_new: bool
    address: str = ""
    """What was really added."""
    notice: str = ""


def add_site(
    db: Database,
    url: str,
    scope: ScopeKind | None = None,
    feed: str = "",
    bulk: bool = False,
    refresh: bool = False,
) -> Addition:
    """Queues a site, a path or a page. `refresh` looks again at all that is known of the site.

    `bulk` is for a row of a file: it waits behind single additions, and does not lift a block.
    """
    has_scheme = "://" in url
    url, had_secret = secrets.without_secrets(url)
    if feed and secrets.without_secrets(feed)[1]:
        feed, had_secret = "", True
    notice = secrets.NOTICE if had_secret else ""
    if is_on_large_platform(url) and not scope and url_key(url) == site_of(url):
        raise InputError(f"{site_of(url)} is a large platform; add one writer's address or one page of it")
    with db.transaction():
        site = sites.create(db, site_root(url), Origin.USER, State.QUEUED, _CHOSEN)
        is_blocked = site.preference is Preference.BLOCK
        if bulk and is_blocked:
            return Addition(site, False, url, notice)
        wanted = Scope(scope or guessed_kind(url), url)
        is_new = not any(_includes(held, wanted) for held in scopes.of_site(db, site.id))
        if is_new:
            # A site that was asked for in so many words is never narrowed to the folder of its address.
            _widen(db, site, Scope(scope, site_root(url)) if scope is ScopeKind.SITE else wanted)
        if feed:
            frontier.add(db, site.id, [opening_job(feed, JobKind.FEED)])
        is_missing = not (bulk or site_pages.has(db, url))
        if is_new or is_missing or refresh or is_blocked or site.state is State.FAILED:
            _queue(db, site, wanted, Urgency.CHOSEN_OPENING if bulk else Urgency.JUST_ADDED, refresh)
            if not has_scheme and not site.pages:
                _allow_plain_http(db, site)
        return Addition(find_site(db, url), is_new or is_blocked, url, notice)


def find_site(db: Database, address: str) -> Site:
    """The site with this name, or of this address."""
    site = sites.named(db, address) or sites.at(db, typed_address(address))
    if site is None:
        raise NotFoundError(f"{site_of(typed_address(address))} is not in the library")
    return site


def set_preference(db: Database, address: str, preference: Preference) -> Site:
    with db.transaction():
        if preference is Preference.BLOCK and not sites.at(db, url := typed_address(address)):
            sites.create(db, site_root(url), Origin.IMPORT, State.REFUSED, "It has not been added.")
        site = find_site(db, address)
        if preference is Preference.BOOST and (site.state is State.REFUSED or site.is_on_trial):
            add_site(db, site.url, ScopeKind.SITE)
        job = frontier.earliest(db, site.id)
        transitions.apply(db, site.id, site_state.PreferenceSet(preference, job.due_at if job else None))
        if preference is Preference.BOOST and _queue_shallow_pages(db, site, Scope(ScopeKind.SITE, site.url)):
            transitions.apply(db, site.id, site_state.PagesQueued(Urgency.CHOSEN))
        return find_site(db, address)


def remove_site(db: Database, address: str) -> Site:
    with db.transaction():
        site = find_site(db, address)
        sites.remove(db, site.id)
        sites.note_removal(db, site.name)
        return site


def undo_addition(db: Database, address: str, kind: ScopeKind) -> None:
    """Takes back one addition, and leaves what the library had of the site for other reasons."""
    url, _ = secrets.without_secrets(address)
    with db.transaction():
        site = find_site(db, address)
        held, key = scopes.of_site(db, site.id), url_key(url)
        here = [scope for scope in held if url_key(scope.url) == key]
        around = [scope for scope in held if scope.covers(key)]
        whole = [scope for scope in held if scope.kind is kind is ScopeKind.SITE]
        undone = [scope for scope in here if scope.kind is kind] or whole or here or around[:1]
        if not undone:
            raise NotFoundError(f"{url} was not added as a {kind}")
        for scope in undone:
            scopes.remove(db, site.id, scope)
        if len(undone) == len(held) and not site.former_origin:
            sites.remove(db, site.id)
            hosts.forget_unless_shared(db, server_of(site.url))
        elif len(undone) == len(held):
            if key != site.name:
                frontier.forget(db, site.id, [key])
            transitions.apply(db, site.id, site_state.AdditionUndone())
        else:
            _trim(db, site, SiteScope(db, site))
    db.empty_log()


def _includes(held: Scope, wanted: Scope) -> bool:
    if held.kind is ScopeKind.SITE:
        return True
    is_no_wider = wanted.kind is ScopeKind.PAGE or ScopeKind.PAGE is not held.kind
    return wanted.kind is not ScopeKind.SITE and is_no_wider and held.covers(url_key(wanted.url))


def _widen(db: Database, site: Site, scope: Scope) -> None:
    if scope.kind is ScopeKind.SITE or not (site.pages or frontier.known(db, site.id)):
        sites.update(db, site.id, url=site_root(scope.url) if scope.kind is ScopeKind.SITE else scope.url)
    scopes.add(db, site.id, scope)
    if site.is_chosen:
        return
    if site.is_on_trial or site.state is State.REFUSED:
        # Pages read only for the assessment were never stored, so they must be read again.
        samples.clear(db, site.id)
        frontier.forget(db, site.id, frontier.keys(db, site.id))
    former_origin = site.origin if site.pages and not site.is_on_trial else ""
    sites.update(
        db, site.id, origin=Origin.USER, former_origin=former_origin, reason=_CHOSEN, verdict="", hops=0
    )


def _queue(db: Database, site: Site, scope: Scope, urgency: Urgency, refresh: bool) -> None:
    if refresh or site.state is State.FAILED:
        frontier.reopen(db, site.id)
        hosts.expire_robots(db, origin_of(scope.url))
    hosts.end_rest(db, server_of(scope.url))
    _queue_shallow_pages(db, site, scope)
    root = site_root(scope.url)
    needs_root = scope.kind is ScopeKind.SITE and url_key(root) != url_key(scope.url)
    for url in (scope.url, root) if needs_root else (scope.url,):
        known = frontier.find(db, site.id, url)
        if not (refresh and known and known.url == url and known.kind is JobKind.START):
            frontier.restart_from(db, site.id, opening_job(url, JobKind.START))
    transitions.apply(db, site.id, site_state.Added(urgency))


def _queue_shallow_pages(db: Database, site: Site, scope: Scope) -> bool:
    """The user's own pages are all held in full."""
    urls = [url for url in depths.to_deepen(db, site.id, Depth.FULL, (), -1) if scope.covers(url_key(url))]
    frontier.add(db, site.id, map(deeper_job, urls))
    return bool(urls)


def _allow_plain_http(db: Database, site: Site) -> None:
    for job in frontier.starts(db, site.id):
        frontier.update(db, job.id, fallback=job.url.replace("https:", "http:", 1))


def _trim(db: Database, site: Site, scope: SiteScope) -> None:
    frontier.forget(db, site.id, [key for key in frontier.keys(db, site.id) if not scope.covers_key(key)])
    site_pages.remove_crawled(db, site.id, lambda url: not scope.covers(url))
    if not scope.covers(site.url):
        sites.update(db, site.id, url=scope.scopes[0].url)
