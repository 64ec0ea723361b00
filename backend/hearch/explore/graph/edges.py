"""The edges from a query to subjects: by use together, measured against chance, and by meaning."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.explore.graph.graph import SubjectGraph, count_distinct, is_about
from hearch.index.arrays import Array, find_sorted, joined

OWN_PAGES = 150
"""Of a query that is itself a subject."""
BY_USE = 80
BY_MEANING = 100

_USE_IN_A_TIE = 0.1
_PASSING = 0.4
"""What a page counts for that only mentions a subject."""


@dataclass(frozen=True, slots=True)
class Edges:
    """One place for each subject."""

    subjects: Array
    sites: Array
    """How many write about both ends on one page."""
    use: Array
    """Pointwise mutual information, scaled to at most 1. It is 0 when the pages are those of one site."""
    weight: Array
    """The pages with both ends, where a site's further pages count for less and less."""
    meaning: Array
    """The cosine of the two ends' names, or NaN outside English."""
    witnesses: Array
    """The id of the page that shows both ends best, or 0."""
    own: int | None
    """The subject that the query is, if any."""
    own_pages: frozenset[int]
    """Those that are about it."""


def edges_from(graph: SubjectGraph, query: str, lang: str, page_ids: Sequence[int]) -> Edges:
    """`page_ids` are pages that a search for the query finds, the best first."""
    (own,) = graph.named([query], lang)
    mentions = graph.of_subjects(np.array([] if own is None else [own], np.int64), OWN_PAGES)
    found, about = graph.rows_of(page_ids), mentions.rows[is_about(mentions.marks)]
    rows = np.unique(np.append(found, mentions.rows))
    rows = rows[graph["page_languages"][rows] == lang.encode()]
    says = np.where(np.isin(rows, np.append(about, found[:10])), 1.0, _PASSING)

    beside = graph.on_pages(rows)
    weights = says[rows.searchsorted(beside.rows)] * np.where(is_about(beside.marks), 1.0, _PASSING)
    used, numbers = np.unique(beside.subjects, return_inverse=True)
    voices = graph["voices"][beside.rows]
    pairs, of_pair = np.unique(numbers << 32 | voices, return_inverse=True)
    weight = np.bincount(pairs >> 32, np.log2(1 + np.bincount(of_pair, weights)), len(used))
    sites = count_distinct(numbers, voices, len(used))
    pages = max(graph.pages_in(lang), 2)
    by_chance = len(rows) * graph.pages_with(used) / pages
    use = (np.log(sites / by_chance) / np.log(pages / sites + 1)).clip(0) * (sites > 1)
    witnesses = np.zeros(len(used), np.int64)
    order = weights.argsort(kind="stable")
    witnesses[numbers[order]] = graph["page_ids"][beside.rows[order]]

    vector = _vector_of(graph, query, lang, own)
    strongest = used[
        (-weight * (use + 0.1) * (graph["about_sites"][used] > 0)).argsort(kind="stable")[:BY_USE]
    ]
    near = [] if vector is None else [graph.nearest(vector, BY_MEANING)]
    subjects = np.unique(joined([strongest, *near], np.int64))
    subjects = subjects[(subjects != own) & (graph["about_sites"][subjects] > 0)]
    places, is_used = find_sorted(used, subjects)

    def spread(values: Array) -> Array:
        return np.append(values, 0)[np.where(is_used, places, -1)]

    return Edges(
        subjects,
        spread(sites),
        spread(use),
        spread(weight),
        np.full(len(subjects), np.nan) if vector is None else graph.cosines(subjects, vector),
        spread(witnesses),
        own,
        frozenset(graph["page_ids"][about].tolist()),
    )


def tie_to(graph: SubjectGraph, subjects: Array, term: str, lang: str) -> Array:
    """The strength of each subject's edge to the term: its meaning, and a little for use together."""
    (own,) = graph.named([term], lang)
    vector = _vector_of(graph, term, lang, own)
    ties = np.zeros(len(subjects)) if vector is None else graph.cosines(subjects, vector)
    if own is None:
        return ties
    edges = edges_from(graph, term, lang, ())
    places, is_there = find_sorted(edges.subjects, subjects)
    return np.asarray(ties + _USE_IN_A_TIE * np.append(edges.use, 0)[np.where(is_there, places, -1)])


def _vector_of(graph: SubjectGraph, query: str, lang: str, own: int | None) -> Array | None:
    if lang != "en":
        return None
    if own is not None:
        return np.asarray(graph.vectors(np.array([own]))[0])
    return np.asarray(graph.encoder.encode([query.lower()])[0]) if graph.encoder else None
