"""What exploring adds without an LLM."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.finds import Expansion, Find, finds_of
from hearch.explore.foreign.vectors import encoded_languages, foreign_vectors, nearest_foreign
from hearch.explore.subjects import subjects_near
from hearch.rank.errands import is_errand
from hearch.store import exploring
from hearch.text import words

FOREIGN_CANDIDATES = 50


def rabbit_holes(context: Context, query: str, best_pages: Sequence[int]) -> list[Find]:
    if not best_pages and is_errand(words.words(query)):
        return []
    steered = [
        Expansion(Via(Kind.LATERAL, f"{query} {word}"), weights.BY_KIND[Kind.REPHRASED], query)
        for word in (context.category.words if context.category and best_pages else ())
    ]
    return finds_of(context, steered) + subjects_near(context, query, best_pages)


def foreign_pages(context: Context, query: str, also: Sequence[int] = ()) -> list[Find]:
    """The nearest pages in other languages and the foreign ones of `also`, on the subject or not."""
    if not set(encoded_languages(context.settings)).intersection(context.other_languages()):
        return []
    closeness = nearest_foreign(
        foreign_vectors(context.settings, context.db), query, FOREIGN_CANDIDATES, also
    )
    posts = exploring.posts_among(context.db, closeness)
    return [
        Find(
            hit.page_id,
            hit.site_id,
            weights.BY_KIND[Kind.TRANSLATED]
            * (closeness[hit.page_id] + weights.SHARED_WORDS * min(hit.score, 1)),
            Via(Kind.TRANSLATED, query, posts[hit.page_id].lang),
        )
        for hit in context.searcher.hits_for(list(posts), query, context.options)
    ]


def foreign_pages_on_the_subject(context: Context, query: str) -> list[Find]:
    if is_errand(words.words(query)):
        return []
    finds = foreign_pages(context, query)
    posts = exploring.posts_among(context.db, [find.page_id for find in finds])
    finds = [
        replace(find, score=find.score * float(np.interp(posts[find.page_id].words, *weights.SHORT_PAGE)))
        for find in finds
        if find.page_id in posts
    ]
    best = max((find.score for find in finds), default=0.0)
    least = max(weights.BY_KIND[Kind.TRANSLATED] * weights.ON_THE_SUBJECT, weights.NEAR_THE_BEST * best)
    return [find for find in finds if find.score >= least]
