"""One good post that the user has not been shown."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from hearch.errors import NotFoundError
from hearch.explore.context import Context
from hearch.explore.events import Via
from hearch.explore.similar import nearest_pages
from hearch.explore.subjects import subjects_near
from hearch.page import urls
from hearch.page.quality import ADMISSION_THRESHOLD
from hearch.store import exploring, pages
from hearch.store.exploring import Standard

FULL_POST_WORDS = 150
SHORT_POST_WORDS = 20
NEIGHBOURS = 60
DIRECT_RESULTS = 10

Choice = tuple[int, Via | None]


def surprise(context: Context, query: str, url: str) -> dict[str, Any]:
    """A step sideways from the query or the page; where there is no such step, a post at random."""
    for page_id, via in _choices(context, query, url):
        for result in context.searcher.results_for([page_id], via.query if via else ""):
            if exploring.mark_shown(context.db, page_id):
                return replace(result, good=True).as_json() | ({"via": via.as_json()} if via else {})
    raise NotFoundError("the library has no good post that you have not been shown; add a site")


def _choices(context: Context, query: str, url: str) -> Iterator[Choice]:
    start = pages.find(context.db, urls.absolute(url) or "") if url else None
    if start:
        yield from _sideways(context, start.page.title, [start.id])
    elif query:
        results = context.searcher.search(query, limit=DIRECT_RESULTS).results
        yield from _sideways(context, query, [result.page_id for result in results if result.good])
    own = (context.settings.language, "")
    for words, languages in ((FULL_POST_WORDS, own), (SHORT_POST_WORDS, own), (SHORT_POST_WORDS, ())):
        for page_id in _at_random(context, Standard(words, ADMISSION_THRESHOLD, languages)):
            if not start or page_id != start.id:
                yield page_id, None


def _sideways(context: Context, text: str, known: Sequence[int]) -> Iterator[Choice]:
    if not known:
        return
    by_subject: list[Choice] = [(find.page_id, find.via) for find in subjects_near(context, text, known)]
    by_meaning: list[Choice] = [(page_id, None) for page_id in nearest_pages(context, known, NEIGHBOURS)]
    standard = Standard(SHORT_POST_WORDS, ADMISSION_THRESHOLD)
    for choices in (random.sample(by_subject, len(by_subject)), by_meaning):
        fresh = exploring.unshown_among(context.db, [page_id for page_id, _ in choices], standard)
        yield from (choice for choice in choices if choice[0] in fresh and choice[0] not in known)


def _at_random(context: Context, standard: Standard) -> Iterator[int]:
    """Every site has the same chance, however many pages it has."""
    site_ids = exploring.site_ids_to_surprise_from(context.db)
    for site_id in random.sample(site_ids, len(site_ids)):
        if page_ids := exploring.unshown_posts(context.db, site_id, standard):
            yield random.choice(page_ids)
