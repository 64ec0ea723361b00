"""The lexical signals of the paper's equation 2, each from 0 to 1, for all candidates at once.

A shallow page cannot show where most of its words stand. It is credited with what the full candidates
show for such counts, so that it neither gains nor loses by its depth.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np

from hearch.index import bm25
from hearch.index.analysis import TITLE_COUNT
from hearch.index.arrays import Array
from hearch.index.protocol import Documents
from hearch.page.model import Depth
from hearch.rank.hits import HEADINGS, MAIN, TITLE, find_hits, neighbours
from hearch.rank.query import Query

_NEAR_WORDS = 8
_OPENING_WORDS = 60
MAX_TILES = 8
_TILE_WORDS = 120
_PRIOR_PAGES = 2
"""An estimate trusts its usual rate as much as so many full candidates."""
_USUAL_RATES = {
    "stop_word": 0.4,
    "headings": 0.15,
    "phrase": 0.3,
    "pairs": 0.4,
    "closeness": 0.6,
    "early": 0.8,
}


class Signals:
    def __init__(self, query: Query, documents: Documents) -> None:
        self.query, self.documents = query, documents
        self._weights = query.terms.weights
        self.hits = hits = find_hits(query.terms, documents)
        self._shape = (len(documents.page_ids), len(self._weights))
        self._cells = hits.pages * self._shape[1] + hits.columns
        counts = np.bincount(self._cells * 3 + hits.fields, minlength=3 * self._shape[0] * self._shape[1])
        self.counts = counts.reshape(*self._shape, 3).transpose(2, 0, 1)
        """By field, page and column."""
        self.lengths, self.depths = documents.lengths, documents.depths
        self._is_full = self.depths == Depth.FULL.value
        self._unplaced = np.zeros(self._shape, np.int64)
        if documents.counts.size:
            filed = documents.counts @ query.terms.counted_columns()
            self._unplaced[:] = np.maximum(filed - _weighted(self.counts), 0)
            self.counts[MAIN] += self._unplaced

    @cached_property
    def total_counts(self) -> Array:
        return _weighted(self.counts)

    def bm25(self, mean_length: float, k1: float, b: float) -> Array:
        seen = bm25.saturation(self.total_counts, self.lengths[:, None], mean_length, k1, b)
        # No shallow page keeps its stop words.
        return self.share(
            self._estimated("stop_word", seen, lambda: np.outer(self.coverage, ~self.query.terms.is_key))
        )

    def in_field(self, field: int) -> Array:
        seen = self.counts[field] > 0
        return self.share(
            self._estimated("headings", seen, lambda: self._strengths) if field == HEADINGS else seen
        )

    @cached_property
    def coverage(self) -> Array:
        """The share of the query, by IDF, that the page has anywhere."""
        has = self.total_counts > 0
        asked = self.query.terms.is_key & (has | ~self.query.is_optional)
        return np.asarray(self.share(has & asked) / np.maximum(self.share(asked), 1e-9))

    def inexact(self) -> Array:
        """Of what a page has of the query, the share that it has only in other spellings."""
        terms, has = self.query.terms, self.total_counts > 0
        if not self.documents.counts.size:
            return np.zeros(self._shape[0])
        is_own = np.array([each not in terms.variants for each, _ in terms.counted])
        is_exact = (self.documents.counts * is_own) @ terms.counted_columns() > 0
        # On a full page, a word without a place is a joined form.
        is_exact &= (self.total_counts > self._unplaced) | ~self._is_full[:, None]
        return np.asarray(
            self.share(has & terms.is_key & ~is_exact) / np.maximum(self.share(has & terms.is_key), 1e-9)
        )

    def whole_title(self) -> Array:
        """1 when the title says the query and nothing else."""
        words = self.counts[TITLE][:, : len(self.query.terms.words)].sum(1)
        return np.asarray(self.in_field(TITLE) ** 2 * words / np.maximum(self.documents.title_ends - 1, 1))

    def phrase(self) -> Array:
        sequence, found = self.query.terms.sequence, np.zeros(self._shape[0])
        if len(sequence) < 2:
            return found
        places, columns = self._word_hits
        starts = (columns[: max(len(columns) - len(sequence) + 1, 0)] == sequence[0]).nonzero()[0]
        starts = starts[places[starts + len(sequence) - 1] - places[starts] == len(sequence) - 1]
        for step, column in enumerate(sequence[1:], start=1):
            if not len(starts):
                break
            starts = starts[columns[starts + step] == column]
        found[self.hits.pages[starts]] = 1
        return self._estimated("phrase", found, lambda: self._key_strengths[:, 0])

    def pairs(self) -> Array:
        """How much of the phrase is there in pieces of two words."""
        pairs = tuple(dict.fromkeys(pairwise(self.query.terms.sequence)))
        if not pairs:
            return np.zeros(self._shape[0])
        firsts, numbers = neighbours(*self._word_hits, pairs)
        found = np.zeros((self._shape[0], len(pairs)))
        found[self.hits.pages[firsts], numbers] = 1
        weights = self._weights[np.array(pairs)].min(1)
        seen = (found * weights).sum(1) / weights.sum()
        return self._estimated("pairs", seen, lambda: self._key_strengths[:, -2:][:, 0])

    def proximity(self) -> Array:
        return self.share(self.closeness)

    @cached_property
    def closeness(self) -> Array:
        """Each meeting of two different key words counts for both, by the inverse of their distance."""
        places, columns = self._word_hits
        key = self.query.terms.is_key[columns].nonzero()[0]
        firsts, seconds = key[:-1], key[1:]
        distances = places[seconds] - places[firsts]
        meet = (distances <= _NEAR_WORDS) & (columns[firsts] != columns[seconds])
        meet &= self.hits.pages[firsts] == self.hits.pages[seconds]
        closeness, size = 1 / distances[meet], self._shape[0] * self._shape[1]
        totals = sum(np.bincount(self._cells[each[meet]], closeness, size) for each in (firsts, seconds))
        seen = np.reshape(totals / (totals + 1), self._shape)
        if self._key_strengths.shape[1] < 2:
            return seen
        can_meet = self.query.terms.is_key & (np.arange(self._shape[1]) < len(self.query.terms.words))
        return self._estimated(
            "closeness",
            seen,
            lambda: np.minimum(self._strengths, self._key_strengths[:, -2, None]) * can_meet,
        )

    def early(self) -> Array:
        in_main = self.hits.offsets >= 0
        earliest = np.zeros(self._shape[0] * self._shape[1])
        np.maximum.at(
            earliest, self._cells[in_main], _OPENING_WORDS / (_OPENING_WORDS + self.hits.offsets[in_main])
        )
        # Of n uses spread evenly after the opening, the first comes a share of 1 / (n + 1) into the rest.
        opening = (np.diff(self.documents.starts) - self.documents.heading_ends)[:, None]
        offsets = opening + np.maximum(self.lengths[:, None] - opening, 0) / (self._unplaced + 1)
        later = _OPENING_WORDS / (_OPENING_WORDS + offsets) * (self._unplaced > 0)
        seen = np.maximum(earliest.reshape(self._shape), later * ~self._is_full[:, None])
        estimated = self._estimated("early", seen, lambda: self._strengths)
        return self.share(np.where((self.depths == Depth.LISTED.value)[:, None], estimated, seen))

    def tiles(self, page: int) -> list[float]:
        """How much of the query each section of the main text has; a longer page has more sections."""
        if not self._is_full[page]:
            counts = self.counts[MAIN][page, None]
            return [round(self.share(counts / (counts + 0.5)).item(), 3)]
        starts = self.documents.starts
        length = max(int(starts[page + 1] - starts[page] - self.documents.heading_ends[page]), 1)
        count = min(-(-length // _TILE_WORDS), MAX_TILES)
        own = (self.hits.pages == page) & (self.hits.offsets >= 0)
        counts = np.zeros((count, self._shape[1]))
        np.add.at(counts, (self.hits.offsets[own] * count // length, self.hits.columns[own]), 1)
        return [round(value, 3) for value in self.share(counts / (counts + 0.5)).tolist()]

    def share(self, by_column: Array) -> Array:
        return np.asarray((by_column * self._weights).sum(1))

    def _estimated(self, name: str, seen: Array, chances: Callable[[], Array]) -> Array:
        """`chances` tells by the counts alone how likely each page is to have the signal, up to a rate."""
        if self._is_full.all() or not self._shape[1]:
            return seen
        chance, is_full = chances(), self._is_full
        shown = seen[is_full].sum(0) + _PRIOR_PAGES * _USUAL_RATES[name]
        expected = np.minimum(chance * shown / (chance[is_full].sum(0) + _PRIOR_PAGES), 1)
        expected[is_full] = 0
        return np.asarray(np.maximum(seen, expected))

    @cached_property
    def _strengths(self) -> Array:
        return np.asarray(self.total_counts / (self.total_counts + TITLE_COUNT))

    @cached_property
    def _key_strengths(self) -> Array:
        """Of the key words alone, the weakest first."""
        terms = self.query.terms
        return np.sort(self._strengths[:, terms.is_key[: len(terms.words)].nonzero()[0]], 1)

    @property
    def _word_hits(self) -> tuple[Array, Array]:
        return self.hits.places[: self.hits.of_words], self.hits.columns[: self.hits.of_words]


def _weighted(counts: Array) -> Array:
    return np.asarray(TITLE_COUNT * counts[TITLE] + counts[HEADINGS] + counts[MAIN])
