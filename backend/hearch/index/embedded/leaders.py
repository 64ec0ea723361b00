"""The rows with the best BM25 scores, found without reading the postings that cannot win (MaxScore)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.index import bm25
from hearch.index.arrays import Array, find_sorted, starts_of
from hearch.index.embedded.postings import Postings

Column = tuple[Postings, float]
"""A term's postings and its weight, which is the most that it can add to a score."""

_GROUP = 32
_LONG_LIST = 100
"""In blocks. A shorter list is read sooner than skipped through."""
_DEFERRED_SHARE = 0.7
"""Of the heaviest weight. The best rows seldom score less, so terms that add up to less cannot lead."""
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
        margin = sum(weight for _, weight in deferred)
        if deferred and sum(postings.frequency() for postings, _ in leading) > depth:
            found = self._summed(leading, depth, margin)
            if found.floor > margin:
                return self._completed(found, deferred)
        return self._summed([*leading, *deferred], depth, 0)

    def _summed(self, columns: Sequence[Column], depth: int, margin: float) -> Leaders:
        """Also the rows that come within the margin of the floor."""
        sizes = [len(postings) for postings, _ in columns]
        rows, counts = Postings.chained([postings for postings, _ in columns]).read()
        scores = self._saturation(counts, rows)
        scores *= np.array([weight for _, weight in columns], np.float32).repeat(sizes)[:, None]
        starts, numbers = starts_of(np.array(sizes, np.int64)) * rows.shape[1], None
        if rows.size * _SPARSE < len(self.lengths):
            numbers, rows = np.unique(rows, return_inverse=True)
        totals = bm25.summed(
            scores.ravel(), rows.ravel(), starts, len(self.lengths if numbers is None else numbers)
        )
        totals[self.dead_rows if numbers is None else find_sorted(self.dead_rows, numbers)[1]] = 0
        found = leaders_of(totals, depth, margin)
        return found if numbers is None else Leaders(numbers[found.rows], found.scores, found.floor)

    def _completed(self, found: Leaders, deferred: Sequence[Column]) -> Leaders:
        scores = found.scores
        for postings, weight in deferred:
            scores += self._saturation(postings.counts_at(found.rows), found.rows) * np.float32(weight)
        is_sure = scores >= found.floor
        return Leaders(found.rows[is_sure], scores[is_sure], found.floor)

    def _saturation(self, counts: Array, rows: Array) -> Array:
        return bm25.saturation(counts, self.lengths.take(rows), self.mean_length, self.k1, self.b)


def leaders_of(totals: Array, depth: int, margin: float = 0) -> Leaders:
    floor = _score_reached_by(totals, depth)
    rows = (totals >= floor - margin if floor > margin else totals > 0).nonzero()[0]
    return Leaders(rows, totals[rows], floor)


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
    group = min(_GROUP, len(totals) // (4 * count or 1))
    if not group:
        return 0
    maxima = totals[: len(totals) // group * group].reshape(group, -1).max(0)
    maxima.sort()
    return float(maxima[-count or -1])
