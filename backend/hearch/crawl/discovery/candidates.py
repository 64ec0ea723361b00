"""New sites: noting those that accepted pages link to, and putting the best of them on trial."""

import re

from hearch.crawl import site_state, transitions
from hearch.crawl.frontier.priority import Steering, opening_job
from hearch.page.model import Page
from hearch.page.urls import owner_of, site_of, site_root, typed_address
from hearch.settings import Settings
from hearch.store import candidates, frontier, links, overview, sites, subscriptions
from hearch.store.candidates import Candidate
from hearch.store.database import Database
from hearch.store.frontier import JobKind
from hearch.store.sites import Origin, Site, State

# Well-built pages do not make these small. Their tenants' own domains, such as github.io, are not here.
_PLATFORMS = re.compile(
    r"(?:amazon|ebay|google|pinterest)(?:\.com?)?\.\w+|t\.co|t\.me|youtu\.be|bsky\.app|amzn\.to|bit\.ly"
    r"|(?:apple|discord|facebook|flickr|github|gitlab|goodreads|imdb|instagram|linkedin|microsoft|patreon"
    r"|paypal|reddit|spotify|stackexchange|stackoverflow|tiktok|twitter|vimeo|weibo|x|ycombinator|youtube"
    r"|zhihu)\.com|(?:archive|arxiv|creativecommons|doi|mozilla|w3|wikimedia|wikipedia|wiktionary)\.org"
)
_POPULAR_POSITIONS = 10_000
_MOST_SITES_A_PAGE = 200
_CHOSEN_REFERRER_GAIN = 1
_TRIALS_A_CONNECTION = 2
_CANDIDATES_EXAMINED = 200


def note_outer_links(db: Database, settings: Settings, site: Site, page: Page) -> None:
    outer = {site_of(link.url): link for link in page.links if not link.nofollow}
    outer.pop(site.name, None)
    steering, found = Steering(settings, page), []
    for name, link in list(outer.items())[:_MOST_SITES_A_PAGE]:
        if links.add_outer(db, site.id, name):
            priority = steering.site_priority(link.url, site.hops + 1, link.text)
            priority -= _CHOSEN_REFERRER_GAIN * site.is_chosen
            found.append(
                Candidate(name, link.url, "", Origin.DISCOVERED, site.name, None, site.hops + 1, priority)
            )
    candidates.add(db, found)


def most_hops(settings: Settings) -> int:
    """Listed sites are no hop away, so they are followed even when discovery is off."""
    return settings.discover_hops if settings.discover else 0


def has_candidates(db: Database, settings: Settings) -> bool:
    return bool(candidates.best(db, 1, most_hops(settings)))


def follow_candidates(db: Database, settings: Settings, most: int) -> None:
    room = min(most, _TRIALS_A_CONNECTION * settings.crawl_hosts - overview.candidates(db))
    waiting = candidates.best(db, _CANDIDATES_EXAMINED, most_hops(settings)) if room > 0 else []
    promising = [
        candidate
        for candidate in waiting
        if candidate.origin is Origin.LIST or not _is_big(db, candidate.key)
    ]
    with db.transaction():
        for candidate in set(waiting).difference(promising):
            candidates.mark_followed(db, candidate.key)
        for candidate in promising:
            if room <= 0:
                break
            candidates.mark_followed(db, candidate.key)
            how = "Listed in" if candidate.origin is Origin.LIST else "Linked from"
            room -= put_on_trial(
                db,
                candidate.url,
                candidate.origin,
                f"{how} {candidate.referrer}.",
                candidate.feed,
                candidate.hops,
            )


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


def _is_big(db: Database, name: str) -> bool:
    is_platform = _PLATFORMS.fullmatch(owner_of(name.partition("/")[0]))
    return bool(is_platform) or subscriptions.is_among_top(db, name, _POPULAR_POSITIONS)
