"""Reads a set of segments as one index, with statistics over the live pages alone."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from hearch.index import bm25
from hearch.index.arrays import Array, joined, starts_of
from hearch.index.conditions import AllOf, Alternatives
from hearch.index.embedded.building import COLUMNS
from hearch.index.embedded.filtering import Filter
from hearch.index.folder import State
from hearch.index.protocol import Documents, Matches, Request, Statistics
from hearch.index.vocabulary import Vocabulary

_PHRASE_BATCH = 2000
_MAX_PHRASE_CHECKS = 40_000
"""Pages read in search of a phrase of common words; the best by BM25 come first."""


class Snapshot:
    notice = ""

    def __init__(self, state: State) -> None:
        self.state = state
        self.rows = rows = state.rows
        self._segments = state.segments
        self._lengths = rows.sizes.astype(np.float32)
        self._is_live = np.split(rows.is_live, rows.bases[1:-1])
        self._has_dead = [not live.all() for live in self._is_live]
        self._columns: dict[str, Array] = {}
        codes, counts = np.unique(self.column("langs").view(np.uint32)[rows.is_live], return_counts=True)
        self.statistics = Statistics(
            pages=len(rows),
            mean_length=int(rows.sizes[rows.is_live].sum(dtype=np.int64)) / len(rows) if len(rows) else 1.0,
            languages={code.decode(): int(n) for code, n in zip(codes.view("S4"), counts, strict=True)},
        )

    def column(self, name: str) -> Array:
        if name not in self._columns:
            self._columns[name] = joined([segment[name] for segment in self._segments], COLUMNS[name])
        return self._columns[name]

    def frequencies(self, terms: Sequence[int]) -> list[int]:
        totals = [0] * len(terms)
        for place, number, start, end in self._stretches(terms):
            if self._has_dead[number]:
                rows = self._segments[number]["rows"][start:end]
                totals[place] += int(np.count_nonzero(self._is_live[number].take(rows)))
            else:
                totals[place] += end - start
        return totals

    def best(self, request: Request) -> Matches:
        if request.terms:
            totals = self._scores(request)
            rows = ((totals > 0) & self.rows.is_live).nonzero()[0]
        else:
            totals, rows = self.column("days"), self.rows.is_live.nonzero()[0]
        sieve = Filter(self, request.condition)
        if request.condition != AllOf():
            rows = rows[sieve.may_pass(rows)]
        limit = _MAX_PHRASE_CHECKS if sieve.needs_reading else request.limit
        rows = rows[bm25.top(totals[rows], self.rows.page_ids[rows], limit)]
        if sieve.needs_reading:
            rows = _first_passing(sieve, rows, request.limit)
        return Matches(self.rows.page_ids[rows], self.column("site_ids")[rows])

    def documents(self, page_ids: Array) -> Documents:
        return self.documents_at(self.rows.find(page_ids)[0])

    def documents_at(self, rows: Array) -> Documents:
        sizes, pieces = self.rows.sizes[rows], []
        for (number, row), size in zip(self.rows.locate(rows), sizes.tolist(), strict=True):
            segment, start = self._segments[number], self._stream_starts[number][row]
            pieces.append(segment["word_terms"].take(segment["stream"][start : start + size]))
        ends = (self.column(name)[rows].astype(np.int64) for name in ("title_ends", "heading_ends"))
        return Documents(self.rows.page_ids[rows], joined(pieces, np.uint64), starts_of(sizes), *ends)

    def uses(self, word: str) -> int:
        return sum(vocabulary.uses(word) for vocabulary in self._vocabularies)

    def words_near(self, word: str, edits: int) -> dict[str, int]:
        found: Counter[str] = Counter()
        for vocabulary in self._vocabularies:
            for other, uses in vocabulary.near(word, edits):
                found[other] += uses
        return found

    def postings(self, terms: Sequence[Alternatives]) -> tuple[Array, Array, Array]:
        """Rows and counts, term after term, and where each term starts. Dead rows are among them."""
        owners = [owner for owner, alternatives in enumerate(terms) for _ in alternatives]
        stretches = sorted(self._stretches([term for alternatives in terms for term in alternatives]))
        rows, counts, sizes = [], [], [0] * len(terms)
        for place, number, start, end in stretches:
            rows.append(self._segments[number]["rows"][start:end])
            counts.append(self._segments[number]["counts"][start:end])
            sizes[owners[place]] += end - start
        numbered = joined(rows, np.int64)
        numbered += self.rows.bases[[each[1] for each in stretches]].repeat([len(each) for each in rows])
        return numbered, joined(counts, np.float32), starts_of(np.array(sizes))

    def _scores(self, request: Request) -> Array:
        rows, counts, starts = self.postings(request.terms)
        lengths = self._lengths.take(rows)
        scores = bm25.saturation(counts, lengths, self.statistics.mean_length, request.k1, request.b)
        scores *= np.array(request.weights, np.float32).repeat(starts[1:] - starts[:-1])
        return bm25.summed(scores, rows, starts, len(self._lengths))

    def _stretches(self, terms: Sequence[int]) -> list[tuple[int, int, int, int]]:
        """For each term in each segment that has it: both their places, and its postings' start and end."""
        # A term and the number after it enclose its place, so one search finds both ends.
        bounds = np.array([(term, term + 1) for term in terms], np.uint64).ravel()
        found = []
        for number, segment in enumerate(self._segments):
            ends = segment["term_starts"].take(segment["terms"].searchsorted(bounds)).tolist()
            found += [
                (place, number, start, end)
                for place, (start, end) in enumerate(zip(ends[::2], ends[1::2], strict=True))
                if end > start
            ]
        return found

    @cached_property
    def _stream_starts(self) -> list[Array]:
        return [starts_of(segment["sizes"]) for segment in self._segments]

    @cached_property
    def _vocabularies(self) -> list[Vocabulary]:
        return [Vocabulary(each["keys"], each["letters"], each["uses"]) for each in self._segments]


def _first_passing(sieve: Filter, rows: Array, limit: int) -> Array:
    passed: list[Array] = []
    for start in range(0, len(rows), _PHRASE_BATCH):
        batch = rows[start : start + _PHRASE_BATCH]
        passed.append(batch[sieve.passes(batch)])
        if sum(map(len, passed)) >= limit:
            break
    return joined(passed, np.int64)[:limit]
