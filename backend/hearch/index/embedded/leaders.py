"""The rows with the best BM25 scores, found without reading the postings that cannot win (MaxScore)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.index import bm25
from hearch.index.arrays import Array, find_sorted, starts_of
from hearch.index.embedded.postings import Postings

Column = tuple[Postings, float]
"""A term's postings and its weight, which is the most that it can add to a score."""

_GROUPS_A_LEADER = 10
_LONG_LIST = 300
"""In blocks. A shorter list is read sooner than skipped through."""
_DEFERRED_SHARE = 0.7
"""Of the heaviest weight. Terms that add up to less seldom bring a row to the top by themselves."""
_ROWS_A_BLOCK = 4
"""With more rows to look up in each block, it is quicker to read them all."""
_ROUNDING = 1e-5
_SPARSE = 40
"""With so many rows for each posting, it is quicker to number the matches than to go through all rows."""


@dataclass(frozen=True, slots=True)
class Leaders:
    rows: Array
    """Ascending."""
    scores: Array
    floor: float
    """Every row left out scores less. With 0, these are all the matches."""


@dataclass(frozen=True, slots=True)
class Scorer:
    lengths: Array
    dead_rows: Array
    mean_length: float
    k1: float
    b: float

    def leaders(self, columns: Sequence[Column], depth: int) -> Leaders:
        """At least the best `depth` rows."""
        if not columns:
            return Leaders(np.zeros(0, np.intp), np.zeros(0), 0)
        leading, deferred = _split(columns)
        if not deferred or sum(postings.frequency() for postings, _ in leading) <= depth:
            return leaders_of(*self._totals([*leading, *deferred]), depth)
        totals, rows = self._totals(leading)
        if found := self._pruned(totals, rows, deferred, depth):
            return found
        everything = self._totals(deferred, is_dense=True)[0]
        everything[slice(None) if rows is None else rows] += totals
        return leaders_of(everything, None, depth)

    def reaching(self, columns: Sequence[Column], least: float) -> Leaders:
        """All the rows that score so much. Only the heaviest terms can bring one that does."""
        columns = sorted(columns, key=lambda column: -column[1])
        within_reach = np.cumsum([weight for _, weight in reversed(columns)])[::-1].tolist()
        leading = sum(each >= least for each in within_reach)
        if not leading:
            return Leaders(np.zeros(0, np.intp), np.zeros(0), 0)
        found, counts = Postings.chained([postings for postings, _ in columns[:leading]]).read()
        weights = np.repeat(
            [each[1] for each in columns[:leading]], [len(each[0]) for each in columns[:leading]]
        )
        gains = self._saturation(counts, found) * weights[:, None]
        if found.size * _SPARSE < len(self.lengths):
            rows, places = np.unique(found, return_inverse=True)
            scores = np.bincount(places.ravel(), gains.ravel())
        else:
            scores = np.bincount(found.ravel(), gains.ravel())
            rows = (scores > max(least - [*within_reach, 0][leading], 0) * (1 - _ROUNDING)).nonzero()[0]
            scores = scores[rows]
        for column, reach in zip(columns[leading:], within_reach[leading:], strict=True):
            is_in_reach = scores + reach >= least
            rows, scores = rows[is_in_reach], scores[is_in_reach]
            if not len(rows):
                break
            scores = self._completed(rows, scores, [column])
        is_kept = (scores >= least) & ~find_sorted(self.dead_rows, rows)[1]
        return Leaders(rows[is_kept], scores[is_kept], 0)

    def _pruned(
        self, totals: Array, rows: Array | None, deferred: Sequence[Column], depth: int
    ) -> Leaders | None:
        """The whole scores of the early leaders set a floor. None if too many rows could reach it."""
        early = leaders_of(totals, rows, depth)
        scores = self._completed(early.rows, early.scores, deferred)
        floor = float(np.sort(scores)[-depth]) if len(scores) >= depth > 0 else 0
        least = floor - sum(weight for _, weight in deferred) * (1 + _ROUNDING)
        is_in_reach, blocks = totals >= least, sum(len(postings) for postings, _ in deferred)
        if least <= 0 or np.count_nonzero(is_in_reach) > _ROWS_A_BLOCK * blocks:
            return None
        rows = is_in_reach.nonzero()[0] if rows is None else rows[is_in_reach]
        scores = self._completed(rows, totals[is_in_reach], deferred)
        return Leaders(rows[scores >= floor], scores[scores >= floor], floor)

    def _totals(self, columns: Sequence[Column], is_dense: bool = False) -> tuple[Array, Array | None]:
        """The scores of some rows, and these; or else the scores of all rows, and None."""
        sizes = [len(postings) for postings, _ in columns]
        rows, counts = Postings.chained([postings for postings, _ in columns]).read()
        scores = self._saturation(counts, rows)
        scores *= np.array([weight for _, weight in columns], np.float32).repeat(sizes)[:, None]
        starts = starts_of(np.array(sizes, np.int64)) * rows.shape[1]
        if rows.size * _SPARSE < len(self.lengths) and not is_dense:
            matches, numbers = np.unique(rows, return_inverse=True)
            totals = bm25.summed(scores.ravel(), numbers.ravel(), starts, len(matches))
            totals[find_sorted(self.dead_rows, matches)[1]] = 0
            return totals, matches
        totals = bm25.summed(scores.ravel(), rows.ravel(), starts, len(self.lengths))
        totals[self.dead_rows] = 0
        return totals, None

    def _completed(self, rows: Array, scores: Array, deferred: Sequence[Column]) -> Array:
        for postings, weight in deferred:
            scores = scores + self._saturation(postings.counts_at(rows), rows) * np.float32(weight)
        return scores

    def _saturation(self, counts: Array, rows: Array) -> Array:
        return bm25.saturation(counts, self.lengths.take(rows), self.mean_length, self.k1, self.b)


def leaders_of(totals: Array, rows: Array | None, depth: int) -> Leaders:
    """`rows` are those that the totals belong to, unless these are for all."""
    floor = _score_reached_by(totals, depth)
    places = (totals >= floor if floor else totals > 0).nonzero()[0]
    return Leaders(places if rows is None else rows[places], totals[places], floor)


def _split(columns: Sequence[Column]) -> tuple[list[Column], list[Column]]:
    """The terms that find the rows, and the common, light ones that need be looked up only for these."""
    allowance = _DEFERRED_SHARE * max(weight for _, weight in columns)
    leading, deferred = [], []
    for postings, weight in sorted(columns, key=lambda column: column[1]):
        if len(postings) >= _LONG_LIST and weight < allowance:
            deferred.append((postings, weight))
            allowance -= weight
        else:
            leading.append((postings, weight))
    return leading, deferred


def _score_reached_by(totals: Array, count: int) -> float:
    """A score that at least so many rows reach, and not many more; or 0."""
    group = len(totals) // (_GROUPS_A_LEADER * count or 1)
    if not group:
        return 0
    maxima = totals[: len(totals) // group * group].reshape(group, -1).max(0)
    maxima.sort()
    return float(maxima[-count or -1])
