"""More like a page, or like a site."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.errors import NotFoundError
from hearch.explore.context import Context
from hearch.explore.foreign.vectors import foreign_vectors
from hearch.index.meaning.encoder import unit_rows
from hearch.index.meaning.vectors import VectorView
from hearch.page import urls
from hearch.page.fingerprint import near_duplicates
from hearch.rank.results import Results
from hearch.store import exploring, pages, sites

ALIKE = 0.35
"""The least cosine between pages."""
REPEAT_DISCOUNT = 0.85
"""For each earlier page from the same site."""
POSTS_OF_A_SITE = 100
CANDIDATES = 400
_TITLE_SHARED = 0.4


def like_page(context: Context, url: str, limit: int) -> Results:
    stored = page_at(context, url)
    near = nearest_pages(context, [stored.id], CANDIDATES)
    if not near:  # It is only listed, or its vectors are still to come.
        hits = context.searcher.ranking(stored.page.title, 50)
        near = {hit.page_id: hit.score for hit in hits if hit.good or hit.coverage >= _TITLE_SHARED}
    posts = exploring.posts_among(context.db, near.keys() - {stored.id})
    others = {
        page_id: post
        for page_id, post in posts.items()
        if not near_duplicates(post.fingerprint, stored.page.fingerprint)
    }
    return _results(context, near, others, Counter([stored.site_id or 0]), limit)


def like_site(context: Context, name: str, limit: int) -> Results:
    site = sites.named(context.db, name) or sites.named(context.db, urls.site_of(urls.typed_address(name)))
    if site is None:
        raise NotFoundError("the library does not have this site")
    own = exploring.newest_posts(context.db, site.id, POSTS_OF_A_SITE)
    near = nearest_pages(context, own, CANDIDATES + site.pages)
    posts = exploring.posts_among(context.db, near)
    others = {page_id: post for page_id, post in posts.items() if post.site_id != site.id}
    return _results(context, near, others, Counter(), limit)


def page_at(context: Context, url: str) -> pages.StoredPage:
    stored = pages.find(context.db, urls.absolute(url) or "")
    if stored is None:
        raise NotFoundError("the library does not have this page")
    return stored


def nearest_pages(context: Context, page_ids: Sequence[int], limit: int) -> dict[int, float]:
    """Cosines with the pages' centre, nearest first. Foreign pages have an encoder of their own."""
    views = [foreign_vectors(context.settings, context.db).view(), context.index.vectors.view()]
    for view in views:
        if near := _nearest_in(view, page_ids, limit):
            return near
    return {}


def _nearest_in(view: VectorView, page_ids: Sequence[int], limit: int) -> dict[int, float]:
    vectors = [vector for page_id in page_ids if (vector := view.vector_of(page_id)) is not None]
    if 2 * len(vectors) <= len(page_ids):
        return {}
    nearest = view.nearest(unit_rows(np.sum(vectors, axis=0)), limit)
    return {page_id: cosine for page_id, cosine in nearest if cosine >= ALIKE}


def _results(
    context: Context, near: dict[int, float], posts: dict[int, exploring.Post], seen: Counter[int], limit: int
) -> Results:
    scores = {}
    for hit in context.searcher.hits_for([page_id for page_id in near if page_id in posts], ""):
        scores[hit.page_id] = near[hit.page_id] * REPEAT_DISCOUNT ** (seen[hit.site_id] if hit.site_id else 0)
        seen[hit.site_id] += 1
    best = sorted(scores, key=scores.__getitem__, reverse=True)[:limit]
    results = [
        replace(result, score=round(scores[result.page_id], 6), good=True)
        for result in context.searcher.results_for(best, "")
    ]
    return Results(results, confident=bool(results), total=len(results))
