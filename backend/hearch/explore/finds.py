"""Pages that expanded queries find, and their merging into one order."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.terms.phrases import stems_of
from hearch.index.arrays import Array
from hearch.index.conditions import InLanguage
from hearch.page.model import Depth, Page, PageKind
from hearch.rank import quiet, scoring, syntax
from hearch.rank.hits import TITLE
from hearch.rank.options import MAX_QUERY_LENGTH
from hearch.rank.query import Query, prepare
from hearch.rank.ranker import Ranker
from hearch.rank.results import Hit, Result
from hearch.rank.searcher import highlighter
from hearch.rank.signals import Signals
from hearch.store import pages, searching
from hearch.text import words

HITS_A_QUERY = 6
QUERIES_A_BATCH = 12


@dataclass(frozen=True, slots=True)
class Expansion:
    via: Via
    weight: float
    subject: str = ""
    """Words that a page must also be found by, so that "forum discussion" cannot carry a match alone."""


@dataclass(frozen=True, slots=True)
class Find:
    page_id: int
    site_id: int
    score: float
    via: Via


def expansion_of(query: str, kind: Kind, text: str) -> Expansion:
    keeps_subject = kind is Kind.ANTI_SEO or set(stems_of(query)) <= set(stems_of(text))
    return Expansion(Via(kind, text), weights.BY_KIND[kind], query if keeps_subject else "")


def finds_of(context: Context, expansions: Iterable[Expansion]) -> list[Find]:
    """Good posts only, in the order of the expansions. A page may be found by several."""
    return [find for own in _good_finds(context, list(expansions)) for find in own]


def best_finds(context: Context, expansions: Iterable[Expansion], shown: Set[int], wanted: int) -> list[Find]:
    """Stops once so many queries have each found a new page, since the rest weigh no more than those."""
    finds: list[Find] = []
    taken: set[int] = set()
    for own in _good_finds(context, sorted(expansions, key=lambda each: -each.weight)):
        taken.update(
            [find.page_id for find in own if find.page_id not in shown and find.page_id not in taken][:1]
        )
        finds += own
        if len(taken) >= wanted:
            break
    return finds


def scored(expansion: Expansion, hits: Sequence[Hit]) -> list[Find]:
    """On one scale for all queries and languages."""
    best = max([weights.FULL_MATCH, *(hit.score for hit in hits)])
    return [
        Find(hit.page_id, hit.site_id, expansion.weight * hit.score / best, expansion.via) for hit in hits
    ]


def merged(finds: Iterable[Find]) -> list[Find]:
    """Each page once, with its best score over all queries; the best first."""
    best: dict[int, Find] = {}
    for find in sorted(finds, key=lambda find: -find.score):
        best.setdefault(find.page_id, find)
    return list(best.values())


def varied(finds: Iterable[Find], shown: Set[int]) -> Iterator[Find]:
    """The merged finds that are new, with each query and each site given a turn before any has another."""
    waiting = [find for find in merged(finds) if find.page_id not in shown]
    turns: Counter[Via | int] = Counter()
    while waiting:
        find = min(waiting, key=lambda find: turns[find.via] + (turns[find.site_id] if find.site_id else 0))
        waiting.remove(find)
        turns.update([find.via, find.site_id])
        yield find


def results_of(context: Context, finds: Sequence[Find]) -> Iterator[tuple[Find, Page, Result]]:
    """With snippets for the query that found each. The pages are scored again only to explain them."""
    loaded = pages.load(context.db, [find.page_id for find in finds])
    names, seen = searching.site_names(context.db, [find.site_id for find in finds]), set()
    for find in (find for find in finds if find.page_id in loaded):
        page, query = loaded[find.page_id].page, find.via.query
        explained = (
            context.searcher.results_for([find.page_id], query, context.options)
            if context.options.explain
            else []
        )
        snippet, highlights = highlighter(query).page_snippet(page)
        result = Result(
            page_id=find.page_id,
            url=page.url,
            title=page.title,
            snippet=snippet,
            highlights=highlights,
            site=names.get(find.site_id, ""),
            lang=page.lang,
            score=round(find.score, 6),
            published=page.published or None,
            good=True,
            more_from_site=bool(find.site_id) and find.site_id in seen,
            depth=page.depth,
            explanation=explained[0].explanation if explained else None,
        )
        seen.add(find.site_id)
        yield find, page, result


def _good_finds(context: Context, expansions: Sequence[Expansion]) -> Iterator[list[Find]]:
    """For each in turn. They share one view of the index, and their words are looked up in batches."""
    ranker = context.ranker()
    for place, expansion in enumerate(expansions):
        if place % QUERIES_A_BATCH == 0:
            batch = expansions[place : place + QUERIES_A_BATCH]
            ranker.lexicon.prefetch([word for each in batch for word in words.words(each.via.query)])
        yield scored(expansion, _good_hits(context, ranker, expansion))


def _good_hits(context: Context, ranker: Ranker, expansion: Expansion) -> list[Hit]:
    """Only pages with a fair BM25 score are judged, and a query that leads nowhere has none."""
    query = _plain(context, ranker, expansion.via.query, expansion.via.lang)
    share = weights.LEAST_CHARACTERS_SCORE if query.terms.pairs else weights.LEAST_SCORE
    enough = share * float(query.terms.weights[query.terms.is_key].sum())
    page_ids = ranker.matches(query, HITS_A_QUERY, enough * query.terms.has_content).page_ids
    hits = _judged(context, ranker, query, page_ids) if len(page_ids) else []
    if hits and expansion.subject:
        found = _signals(
            ranker, _plain(context, ranker, expansion.subject), np.array([hit.page_id for hit in hits])
        )
        kept = found.documents.page_ids[found.coverage >= weights.ON_SUBJECT_WORDS]
        hits = [hit for hit in hits if hit.page_id in kept]
    return sorted(hits, key=lambda hit: -hit.score)


def _judged(context: Context, ranker: Ranker, query: Query, page_ids: Array) -> list[Hit]:
    """Good by search's own test. So few need no finer order than BM25, the title and the penalty give."""
    signals, statistics, options = (
        _signals(ranker, query, page_ids),
        ranker.reader.statistics,
        context.options,
    )
    page_ids, is_covered = signals.documents.page_ids, signals.coverage >= weights.EXPANSION_WORDS
    if not is_covered.any():
        return []
    bm25 = signals.bm25(statistics.mean_length, options.k1, options.b)
    relevance = weights.EXPANSION_BM25 * bm25 + weights.EXPANSION_TITLE * signals.in_field(TITLE)
    meaning, similarity = ranker.meaning(query), np.full(len(page_ids), np.nan)
    if meaning:
        similarity = meaning.judge(page_ids, relevance, ranker.weights, signals.depths == Depth.BRIEF.value)[
            1
        ]
    is_good = is_covered & quiet.goodness(
        signals, similarity, np.zeros(len(page_ids), bool), statistics.pages
    )
    places = dict(zip(page_ids[is_good].tolist(), is_good.nonzero()[0].tolist(), strict=True))
    known = searching.priors(context.db, list(places)) if places else {}
    priors = [prior for prior in known.values() if prior.kind == PageKind.POST]
    if not priors:
        return []
    kept = [places[prior.page_id] for prior in priors]
    scores = scoring.combine({"bm25": relevance[kept]}, priors, options, ranker.weights).totals.tolist()
    return [
        Hit(prior.page_id, prior.site_id, score, float(signals.coverage[place]), good=True)
        for prior, score, place in zip(priors, scores, kept, strict=True)
    ]


def _signals(ranker: Ranker, query: Query, page_ids: Array) -> Signals:
    # Only a brief page has words that its text does not show.
    counted = [term for term, _ in query.terms.counted if ranker.reader.statistics.brief]
    return Signals(query, ranker.reader.documents(page_ids, counted))


def _plain(context: Context, ranker: Ranker, text: str, lang: str = "") -> Query:
    tree = syntax.plain(text[:MAX_QUERY_LENGTH].encode(errors="replace").decode())
    query = prepare(context.db, ranker.lexicon, tree)
    return replace(query, requirements=(InLanguage(lang),)) if lang and query.terms.words else query
