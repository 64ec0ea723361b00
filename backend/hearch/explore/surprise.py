"""One good post that the user has not been shown."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from hearch.errors import NotFoundError
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.graph.graph import is_about
from hearch.explore.readable import reads_alone
from hearch.explore.subjects import subjects_near
from hearch.page import urls
from hearch.page.quality import ADMISSION_THRESHOLD
from hearch.store import exploring, pages
from hearch.store.exploring import Standard

FULL_POST_WORDS = 250
SHORT_POST_WORDS = 20
DIRECT_RESULTS = 10
OWN_SUBJECTS = 2
POSTS_A_SUBJECT = 10
SITES_READ = 100
"""In search of posts that read well alone."""
POSTS_A_SITE = 3
RIVALS = 4
"""Of so many such posts, the one on the least shown subjects is taken."""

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
        yield from _best_first(context, _sideways(context, start.page.title, [start.id]))
        yield from _best_first(context, _by_own_subjects(context, start))
    elif query:
        results = context.searcher.search(query, limit=DIRECT_RESULTS).results
        known = [result.page_id for result in results if result.good]
        yield from _best_first(context, _sideways(context, query, known))
    yield from ((page_id, None) for page_id in _at_random(context) if not start or page_id != start.id)


def _sideways(context: Context, text: str, known: Sequence[int]) -> list[Choice]:
    return [(find.page_id, find.via) for find in subjects_near(context, text, known)]


def _by_own_subjects(context: Context, start: pages.StoredPage) -> list[Choice]:
    """Other sites' posts on the rarest of the subjects that the page is about and that titles name."""
    graph = context.subjects.whole()
    if graph is None:
        return []
    own = graph.on_pages(graph.rows_of([start.id]))
    subjects = own.subjects[is_about(own.marks) & (graph["title_sites"][own.subjects] > 1)]
    subjects = subjects[graph["sites"][subjects].argsort(kind="stable")[:OWN_SUBJECTS]]
    found = graph.of_subjects(subjects, POSTS_A_SUBJECT)
    is_other = is_about(found.marks) & (graph["voices"][found.rows] != start.site_id)
    pairs = zip(graph["page_ids"][found.rows[is_other]], graph.labels(found.subjects[is_other]), strict=True)
    return [(int(page_id), Via(Kind.LATERAL, label)) for page_id, label in pairs if page_id != start.id]


def _best_first(context: Context, choices: list[Choice]) -> list[Choice]:
    """Those not yet shown, with whole posts that read well alone before the others."""
    standard = Standard(SHORT_POST_WORDS, ADMISSION_THRESHOLD)
    unshown = exploring.unshown_among(context.db, [page_id for page_id, _ in choices], standard)
    fresh = pages.load(context.db, list(unshown))

    def shortcomings(choice: Choice) -> tuple[bool, bool]:
        page = fresh[choice[0]].page
        return page.words < FULL_POST_WORDS, not reads_alone(page)

    choices = [choice for choice in choices if choice[0] in fresh]
    return sorted(random.sample(choices, len(choices)), key=shortcomings)


def _at_random(context: Context) -> Iterator[int]:
    """Every site has the same chance, however many pages it has, and has its turn before any has another."""
    db, shown = context.db, exploring.shown_sites(context.db)
    site_ids, turns = exploring.site_ids_to_surprise_from(db), Counter(shown.values())
    site_ids = sorted(random.sample(site_ids, len(site_ids)), key=turns.__getitem__)

    def by_site(standard: Standard) -> Iterator[list[int]]:
        for site_id in site_ids:
            if page_ids := exploring.unshown_posts(db, site_id, standard):
                yield random.sample(page_ids, min(len(page_ids), POSTS_A_SITE))

    whole = Standard(FULL_POST_WORDS, ADMISSION_THRESHOLD, (context.settings.language, ""))
    read = (pages.load(db, some).values() for some in islice(by_site(whole), SITES_READ))
    firsts = (next((stored for stored in own if reads_alone(stored.page)), None) for own in read)
    readable = ((stored.id, turns[stored.site_id]) for stored in firsts if stored)
    rivals = list(islice(readable, RIVALS))
    due = [page_id for page_id, turn in rivals if turn == rivals[0][1]]
    yield from _least_shown_first(context, due, list(shown))
    short = replace(whole, words=SHORT_POST_WORDS)
    for standard in (whole, short, replace(short, languages=())):
        yield from (some[0] for some in by_site(standard))


def _least_shown_first(context: Context, page_ids: list[int], shown_ids: list[int]) -> list[int]:
    """By how often each one's subjects were on the pages shown so far."""
    graph = context.subjects.whole() if shown_ids and len(page_ids) > 1 else None
    if graph is None:
        return page_ids
    shown = graph.on_pages(graph.rows_of(shown_ids))
    times = np.bincount(shown.subjects, minlength=len(graph))

    def staleness(page_id: int) -> float:
        subjects = graph.on_pages(graph.rows_of([page_id])).subjects
        return float(times[subjects].sum() + 1) / (len(subjects) + 1)

    return sorted(page_ids, key=staleness)
