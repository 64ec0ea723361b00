"""From a query to one order of pages, of which only as much is worked out as is read.

The first pool is the same for any page of results, and the other matches follow it as a second pool. So
paging never repeats or skips, and the first results do not pay for the last.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from hearch.index.protocol import Matches
from hearch.rank.options import MAX_LIMIT, MAX_OFFSET
from hearch.rank.pool import Pool
from hearch.rank.query import Query
from hearch.rank.ranker import Ranker
from hearch.rank.reranker import Reranker
from hearch.rank.results import Hit
from hearch.rank.variety import varied_order

REACH = MAX_OFFSET + MAX_LIMIT

_BEST_MATCHES = 80
_FURTHER_SITES = 20
"""Sites whose best match joins the first pool, so that one large site cannot fill it."""
_ENOUGH_MATCHES = 10
"""With fewer, pages that may have a quoted phrase make up the number."""


@dataclass(frozen=True, slots=True)
class Placed:
    hit: Hit
    pool: Pool
    place: int
    earlier_pages: int = 0
    """How many the pools before this one hold."""

    def percentile(self, total: int) -> float:
        """By score, before the reranking for variety."""
        scores = self.pool.scores.totals
        return 100 * (1 - (self.earlier_pages + int((scores > scores[self.place]).sum())) / total)


class Ordering:
    def __init__(
        self,
        ranker: Ranker,
        query: Query,
        reranker: Reranker | None,
        review: Callable[[Pool], Pool] | None = None,
    ) -> None:
        """`review` may change the first pool's scores before any page is placed."""
        self._ranker, self._query = ranker, query
        matches, self._meaning = ranker.matches(query, REACH), ranker.meaning(query)
        near_ids = ranker.allowed(query, self._meaning.near_pages()) if self._meaning else []
        possible = ranker.possible_matches(query, matches, max(_ENOUGH_MATCHES - len(matches.page_ids), 0))
        first_ids = dict.fromkeys(_first_pool(matches) + near_ids + possible.page_ids.tolist())
        other_ids = [each for each in matches.page_ids.tolist() if each not in first_ids]
        self._other_ids = other_ids[: REACH - len(first_ids)]
        self._first = ranker.score(query, self._meaning, list(first_ids), reranker)
        if review and self._first:
            self._first = review(self._first)
        self._first_size = len(self._first.priors) if self._first else 0

    def __len__(self) -> int:
        return self._first_size + len(self._other_ids)

    def __iter__(self) -> Iterator[Placed]:
        """A page that variety moved down shows no higher score than the one before it."""
        ceiling = float("inf")
        for pool, places, earlier_pages in self._pools():
            for place in places:
                hit = pool.hit(place)
                ceiling = min(ceiling, hit.score)
                yield Placed(replace(hit, score=ceiling), pool, place, earlier_pages)

    def _pools(self) -> Iterator[tuple[Pool, Iterator[int], int]]:
        """Without words, pages stay in the order of their dates."""
        ranker, has_words = self._ranker, bool(self._query.terms.words)
        if first := self._first:
            by_date = iter(range(self._first_size))
            yield first, varied_order(first, ranker.options, ranker.weights) if has_words else by_date, 0
        if self._other_ids and (second := ranker.score(self._query, self._meaning, self._other_ids)):
            keys = -second.scores.totals * has_words
            yield second, iter(keys.argsort(kind="stable").tolist()), self._first_size


def _first_pool(matches: Matches) -> list[int]:
    _, firsts = np.unique(matches.site_ids, return_index=True)
    further = np.sort(firsts[firsts >= _BEST_MATCHES])[:_FURTHER_SITES]
    return [*matches.page_ids[:_BEST_MATCHES].tolist(), *matches.page_ids[further].tolist()]
