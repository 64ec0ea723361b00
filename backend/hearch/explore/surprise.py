"""One good post that the user has not been shown."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from hearch.errors import NotFoundError
from hearch.explore.context import Context
from hearch.explore.events import Via
from hearch.explore.readable import reads_alone
from hearch.explore.subjects import subjects_near
from hearch.page import urls
from hearch.page.quality import ADMISSION_THRESHOLD
from hearch.store import exploring, pages
from hearch.store.exploring import Standard

FULL_POST_WORDS = 250
SHORT_POST_WORDS = 20
DIRECT_RESULTS = 10
POSTS_READ = 100
"""In search of some that read well alone."""
POSTS_A_SITE = 3
RIVALS = 4
"""Of so many such posts, the one on the least shown subjects is taken."""
SHOWN_REMEMBERED = 500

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
    yield from ((page_id, None) for page_id in _at_random(context) if not start or page_id != start.id)


def _sideways(context: Context, text: str, known: Sequence[int]) -> list[Choice]:
    finds = subjects_near(context, text, known)
    standard = Standard(SHORT_POST_WORDS, ADMISSION_THRESHOLD)
    unshown = exploring.unshown_among(context.db, [find.page_id for find in finds], standard)
    fresh = pages.load(context.db, list(unshown))

    def shortcomings(choice: Choice) -> tuple[bool, bool]:
        page = fresh[choice[0]].page
        return page.words < FULL_POST_WORDS, not reads_alone(page)

    choices: list[Choice] = [(find.page_id, find.via) for find in finds if find.page_id in fresh]
    return sorted(random.sample(choices, len(choices)), key=shortcomings)


def _at_random(context: Context) -> Iterator[int]:
    own = (context.settings.language, "")
    whole = Standard(FULL_POST_WORDS, ADMISSION_THRESHOLD, own)
    read = (pages.load(context.db, some) for some in islice(_by_site(context, whole), POSTS_READ))
    readable = (
        next((page_id for page_id, stored in loaded.items() if reads_alone(stored.page)), 0)
        for loaded in read
    )
    yield from _least_shown_first(context, list(islice(filter(None, readable), RIVALS)))
    short = replace(whole, words=SHORT_POST_WORDS)
    for standard in (whole, short, replace(short, languages=())):
        yield from (some[0] for some in _by_site(context, standard))


def _by_site(context: Context, standard: Standard) -> Iterator[list[int]]:
    """A few posts of each site. Every site has the same chance, however many pages it has."""
    for site_id in exploring.site_ids_to_surprise_from(context.db):
        if page_ids := exploring.unshown_posts(context.db, site_id, standard):
            yield random.sample(page_ids, min(len(page_ids), POSTS_A_SITE))


def _least_shown_first(context: Context, page_ids: list[int]) -> list[int]:
    graph = context.subjects.whole()
    if graph is None:
        return page_ids
    shown = graph.on_pages(graph.rows_of(exploring.some_shown(context.db, SHOWN_REMEMBERED)))
    times = np.bincount(shown.subjects, minlength=len(graph))

    def staleness(page_id: int) -> float:
        subjects = graph.on_pages(graph.rows_of([page_id])).subjects
        return float(times[subjects].sum() + 1) / (len(subjects) + 1)

    return sorted(page_ids, key=staleness)
