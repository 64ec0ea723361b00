"""The library as the API and the commands describe it."""

import time
from dataclasses import asdict

from hearch.crawl import budget, outages
from hearch.crawl.discovery.candidates import most_hops
from hearch.settings import Settings
from hearch.store import candidates, facts, frontier, overview, scopes, subscriptions
from hearch.store.database import Database
from hearch.store.scopes import ScopeKind
from hearch.store.sites import Preference, Site, State

_SUBSCRIPTION_FIELDS = ("url", "title", "kind", "entries", "fetched_at", "problem")
_WEEK = 7 * 86_400
_WORKING = (State.CANDIDATE, State.QUEUED, State.CRAWLING)


def is_working(site: Site) -> bool:
    return site.state in _WORKING and site.preference is not Preference.BLOCK


def describe_site(db: Database, site: Site) -> dict[str, object]:
    is_blocked = site.preference is Preference.BLOCK
    reason = site.problem if site.state is State.FAILED else f"{site.reason} {site.verdict}".strip()
    return {
        "site": site.name,
        "url": site.url,
        "title": site.title,
        "state": "blocked" if is_blocked else site.state,
        "reason": "You blocked it." if is_blocked else reason,
        "warning": site.warning,
        "origin": site.origin,
        "preference": site.preference,
        "pages": 0 if is_blocked else site.pages,
        "pending": frontier.waiting(db, site.id) if is_working(site) else 0,
        "penalty": None if site.penalty is None else round(site.penalty, 2),
        "scopes": [
            {"kind": ScopeKind.PATH if scope.kind is ScopeKind.UNDECIDED else scope.kind, "url": scope.url}
            for scope in scopes.of_site(db, site.id)
        ],
    }


def describe_subscriptions(db: Database) -> list[dict[str, object]]:
    return [
        {name: getattr(listed, name) for name in _SUBSCRIPTION_FIELDS} for listed in subscriptions.every(db)
    ]


def describe_crawl(db: Database, settings: Settings) -> dict[str, object]:
    counts, waiting_candidates = overview.counts(db), candidates.waiting(db, most_hops(settings))
    used = budget.disk_bytes(db, settings)
    allowance = budget.allowance(db, settings, used)
    message = allowance.message
    feeds, checked = overview.feeds(db, time.time() - _WEEK)
    if budget.is_paused(db):
        state = "paused"
    elif outages.current(db):
        state = "offline"
    elif allowance.spares_battery:
        state = "on_battery"
    else:
        state = "over_budget" if message else "crawling" if counts.pending or waiting_candidates else "idle"
    return {
        **asdict(counts),
        "leads": waiting_candidates,
        "crawl": {"state": state, "message": message},
        "depths": overview.depths(db, counts.pages),
        "freshness": {
            "feeds": feeds,
            "feeds_checked_this_week": checked,
            "posts_this_week": facts.used_since(db, facts.NEW_POSTS, days=7),
        },
        "budget": {
            "disk_mb": round(used / budget.MEGABYTE, 1),
            "disk_budget_mb": settings.disk_budget_mb,
            "downloaded_today_mb": round(facts.used_today(db, facts.DOWNLOADED_BYTES) / budget.MEGABYTE, 1),
            "daily_download_mb": settings.daily_download_mb,
        },
    }
