"""Reads a set of segments as one index, with statistics over the live pages alone."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from hearch.index import bm25
from hearch.index.arrays import Array, joined, starts_of
from hearch.index.conditions import AllOf, Alternatives
from hearch.index.embedded.building import COLUMNS
from hearch.index.embedded.filtering import Filter
from hearch.index.folder import State
from hearch.index.protocol import Documents, Matches, Request, Statistics
from hearch.index.vocabulary import Vocabulary

_Stretch = tuple[int, int, int]
"""A segment's number, and where a term's postings start and end in it."""

_REMEMBERED_TERMS = 500
_GROUP = 32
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
        self._located: dict[int, list[_Stretch]] = {}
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
        return [sum(map(self._live_count, stretches)) for stretches in self._locate(terms)]

    def best(self, request: Request) -> Matches:
        totals = self._scores(request) if request.terms else self.column("days") + 1
        if any(self._has_dead):
            totals *= self.rows.is_live
        sieve = Filter(self, request.condition)
        # The best few mostly suffice, and are far quicker to find than all the matches.
        for depth in (request.limit * (1 if request.condition == AllOf() else 2), len(totals)):
            floor = _score_reached_by(totals, depth)
            rows = (totals >= floor if floor else totals > 0).nonzero()[0]
            rows = self._best_passing(sieve, rows[sieve.may_pass(rows)], totals, request.limit)
            if not floor or len(rows) == request.limit:
                break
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
        located = iter(self._locate([term for alternatives in terms for term in alternatives]))
        by_term = [[each for _ in alternatives for each in next(located)] for alternatives in terms]
        starts = starts_of(np.array([sum(end - start for _, start, end in each) for each in by_term]))
        rows, counts, done = np.empty(starts[-1], np.intp), np.empty(starts[-1], np.float32), 0
        for number, start, end in chain.from_iterable(by_term):
            segment, part = self._segments[number], slice(done, done + end - start)
            np.add(segment["rows"][start:end], self.rows.bases[number], out=rows[part])
            counts[part], done = segment["counts"][start:end], part.stop
        return rows, counts, starts

    def _best_passing(self, sieve: Filter, rows: Array, totals: Array, limit: int) -> Array:
        rows = rows[
            bm25.top(
                totals[rows], self.rows.page_ids[rows], _MAX_PHRASE_CHECKS if sieve.needs_reading else limit
            )
        ]
        if not sieve.needs_reading:
            return rows
        passed: list[Array] = []
        for start in range(0, len(rows), _PHRASE_BATCH):
            batch = rows[start : start + _PHRASE_BATCH]
            passed.append(batch[sieve.passes(batch)])
            if sum(map(len, passed)) >= limit:
                break
        return joined(passed, np.int64)[:limit]

    def _scores(self, request: Request) -> Array:
        rows, counts, starts = self.postings(request.terms)
        lengths = self._lengths.take(rows)
        scores = bm25.saturation(counts, lengths, self.statistics.mean_length, request.k1, request.b)
        scores *= np.array(request.weights, np.float32).repeat(starts[1:] - starts[:-1])
        return bm25.summed(scores, rows, starts, len(self._lengths))

    def _locate(self, terms: Sequence[int]) -> list[list[_Stretch]]:
        """Remembered, since a search asks for its terms' frequencies and then for their postings."""
        if len(self._located) > _REMEMBERED_TERMS:
            self._located = {}
        located = self._located
        if missing := [term for term in terms if term not in located]:
            # A term and the number after it enclose its place, so one search finds both ends.
            bounds = np.array([(term, term + 1) for term in missing], np.uint64).ravel()
            ends = [
                each["term_starts"].take(each["terms"].searchsorted(bounds)).tolist()
                for each in self._segments
            ]
            for at, term in zip(range(0, len(bounds), 2), missing, strict=True):
                located[term] = [
                    (number, own[at], own[at + 1]) for number, own in enumerate(ends) if own[at] < own[at + 1]
                ]
        return [located[term] for term in terms]

    def _live_count(self, stretch: _Stretch) -> int:
        number, start, end = stretch
        if not self._has_dead[number]:
            return end - start
        return int(np.count_nonzero(self._is_live[number].take(self._segments[number]["rows"][start:end])))

    @cached_property
    def _stream_starts(self) -> list[Array]:
        return [starts_of(segment["sizes"]) for segment in self._segments]

    @cached_property
    def _vocabularies(self) -> list[Vocabulary]:
        return [Vocabulary(each["keys"], each["letters"], each["uses"]) for each in self._segments]


def _score_reached_by(totals: Array, count: int) -> float:
    """A score that at least so many rows reach, and not many more; or 0."""
    groups = len(totals) // _GROUP
    if groups <= count:
        return 0
    maxima = totals[: groups * _GROUP].reshape(_GROUP, groups).max(0)
    maxima.sort()
    return float(maxima[-count])
