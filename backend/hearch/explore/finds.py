"""Pages that expanded queries find, and their merging into one order."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.terms.phrases import stems_of
from hearch.rank.results import Hit
from hearch.rank.searcher import Searcher
from hearch.store import exploring

HITS_A_QUERY = 6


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


def finds_of(context: Context, expansions: Sequence[Expansion]) -> list[Find]:
    """Good posts only, in the order of the expansions. A page may be found by several."""
    hits: dict[Expansion, list[Hit]] = {}
    for lang in {expansion.via.lang for expansion in expansions}:
        own = [expansion for expansion in expansions if expansion.via.lang == lang]
        texts = [each.via.query for each in own]
        rankings = context.searcher.quick_rankings(texts, HITS_A_QUERY, context.options, lang)
        for each, ranking in zip(own, rankings, strict=True):
            hits[each] = [hit for hit in ranking if hit.good and hit.coverage >= weights.EXPANSION_WORDS]
    posts = exploring.posts_among(context.db, {hit.page_id for each in hits.values() for hit in each})
    on_subject = _on_subject(context.searcher, hits)
    return [
        find
        for each in expansions
        for find in scored(each, hits[each])
        if find.page_id in posts and (not each.subject or find.page_id in on_subject[each.subject])
    ]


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


def varied(finds: Iterable[Find], shown: Collection[int]) -> Iterator[Find]:
    """The merged finds that are new, with each query and each site given a turn before any has another."""
    waiting = [find for find in merged(finds) if find.page_id not in shown]
    turns: Counter[Via | int] = Counter()
    while waiting:
        find = min(waiting, key=lambda find: turns[find.via] + (turns[find.site_id] if find.site_id else 0))
        waiting.remove(find)
        turns.update([find.via, find.site_id])
        yield find


def _on_subject(searcher: Searcher, hits: dict[Expansion, list[Hit]]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {each.subject: set() for each in hits if each.subject}
    for subject, kept in found.items():
        page_ids = [hit.page_id for each in hits if each.subject == subject for hit in hits[each]]
        kept.update(
            hit.page_id
            for hit in searcher.hits_for(page_ids, subject)
            if hit.coverage >= weights.ON_SUBJECT_WORDS
        )
    return found
