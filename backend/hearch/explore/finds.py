"""Pages that expanded queries find, and their merging into one order."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.screening import Screen
from hearch.explore.terms.phrases import stems_of
from hearch.page.model import Page
from hearch.rank.results import Hit, Result
from hearch.rank.searcher import highlighter
from hearch.store import pages, searching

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
    """For each in turn, so that the caller can stop when it has enough."""
    screen = Screen(context)
    for start in range(0, len(expansions), QUERIES_A_BATCH):
        batch = expansions[start : start + QUERIES_A_BATCH]
        screen.expect([each.via.query for each in batch])
        for each in batch:
            yield scored(each, screen.good_hits(each.via.query, HITS_A_QUERY, each.via.lang, each.subject))
