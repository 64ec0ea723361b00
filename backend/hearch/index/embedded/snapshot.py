"""Reads a set of segments as one index, with statistics over the live pages alone."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import accumulate, pairwise

import numpy as np

from hearch.index import bm25
from hearch.index.arrays import Array, Arrays, joined, starts_of
from hearch.index.conditions import AllOf, Alternatives, AmongPages, Trait
from hearch.index.embedded import streams
from hearch.index.embedded.building import COLUMNS
from hearch.index.embedded.filtering import Filter
from hearch.index.embedded.leaders import Leaders, Scorer, leaders_of
from hearch.index.embedded.postings import Postings
from hearch.index.embedded.spellings import Spelled
from hearch.index.folder import State
from hearch.index.protocol import Documents, Matches, Request, Statistics
from hearch.index.segments import Part

_Tally = Counter[str | Trait | None]
"""Pages by language and by depth, and under None their total length."""

_REMEMBERED_FREQUENCIES = 30_000
_REMEMBERED_TERMS = 1000
_REMEMBERED_BLOCKS = 150_000
_RECOUNTED_BLOCKS = 32
"""Up to here a term's live pages are counted. For a commoner term they are estimated."""
_PHRASE_BATCH = 1000
_MAX_PHRASE_CHECKS = 40_000
"""Pages read in search of a phrase of common words; the best by BM25 come first."""
_NO_POSTINGS = Postings.of([], [])


class Snapshot:
    notice = ""

    def __init__(self, state: State, before: "Snapshot | None" = None) -> None:
        """What was counted `before` is not counted again."""
        self.state = state
        self.rows = rows = state.rows
        self._lengths, self._dead_rows = self.column("lengths"), (~rows.is_live).nonzero()[0]
        self._lists: dict[int, Postings] = {}
        self._listed_blocks = 0
        self._frequencies: dict[int, int] = {}
        known = before._tallies if before else {}
        self._tallies: dict[int, tuple[Part, _Tally]] = {
            id(part.segment): (part, _tally_of(part, known.get(id(part.segment)))) for part in rows.parts
        }
        total: _Tally = sum((tally for _, tally in self._tallies.values()), Counter())
        self.statistics = Statistics(
            pages=len(rows),
            mean_length=total[None] / len(rows) if len(rows) else 1.0,
            languages={name: count for name, count in total.items() if isinstance(name, str)},
            brief=total[Trait.BRIEF],
            listed=total[Trait.LISTED],
        )

    def column(self, name: str) -> Array:
        return self.rows.column(name, COLUMNS[name])

    def frequencies(self, terms: Sequence[int]) -> list[int]:
        if len(self._frequencies) > _REMEMBERED_FREQUENCIES:
            self._frequencies = {}
        known = self._frequencies
        missing = [term for term in terms if term not in known]
        known.update(zip(missing, map(self._live_count, self._postings_of(missing)), strict=True))
        return [known[term] for term in terms]

    def best(self, request: Request) -> Matches:
        sieve, leaders = Filter(self, request.condition), self._leaders_for(request)
        # The best few mostly suffice, and are far quicker to find than all the matches.
        for depth in (request.limit * (1 if request.condition == AllOf() else 2), len(self._lengths)):
            found = leaders(depth)
            if not len(found.rows):
                return Matches(np.zeros(0, np.int64), np.zeros(0, np.int64))
            may_pass = sieve.may_pass(found.rows)
            rows = self._best_passing(sieve, found.rows[may_pass], found.scores[may_pass], request.limit)
            if not found.floor or len(rows) == request.limit:
                break
        selection = self.rows.select(rows)
        return Matches(selection.values("page_ids"), selection.values("site_ids"))

    def documents(self, page_ids: Array, counted: Sequence[int] = ()) -> Documents:
        return self.documents_at(self.rows.find(page_ids)[0], counted)

    def documents_at(self, rows: Array, counted: Sequence[int] = ()) -> Documents:
        selection = self.rows.select(rows)
        sizes, counts = selection.values("placed"), np.zeros((len(rows), len(counted)))
        for column, postings in enumerate(self._postings_of(counted)):
            if postings is not _NO_POSTINGS:
                counts[:, column] = postings.counts_at(rows)
        pieces = _terms_by_row(selection.groups)
        return Documents(
            selection.values("page_ids"),
            joined([pieces[place] for place in selection.places.tolist()], np.uint64),
            starts_of(sizes),
            counts=counts,
            **{name: selection.values(name) for name in ("title_ends", "heading_ends", "lengths", "traits")},
        )

    def uses(self, word: str) -> int:
        return self._spelled.uses(word)

    def words_near(self, word: str, edits: int) -> dict[str, int]:
        return self._spelled.near(word, edits)

    def completions(self, prefix: str, limit: int) -> dict[str, int]:
        return self._spelled.beginning_with(prefix, limit)

    def words_with(self, part: str, limit: int) -> dict[str, int]:
        return self._spelled.containing(part, limit)

    def postings(self, terms: Sequence[Alternatives]) -> tuple[Array, Array, Array]:
        """Rows and counts, term after term, and where each term starts. Dead rows are among them."""
        lists = [Postings.chained(self._postings_of(alternatives)) for alternatives in terms]
        rows, counts = Postings.chained(lists).read()
        sizes = np.array([each.frequency() for each in lists], np.int64)
        return rows[counts > 0], counts[counts > 0], starts_of(sizes)

    def _leaders_for(self, request: Request) -> Callable[[int], Leaders]:
        if not request.terms:
            # Ranking asks which of a few pages pass the filters, and that must not cost a pass over all.
            for part in request.condition.parts if isinstance(request.condition, AllOf) else ():
                if isinstance(part, AmongPages):
                    rows = np.unique(self.rows.find(np.array(part.page_ids, np.int64))[0])
                    return partial(leaders_of, self.rows.select(rows).values("days") + 1, rows)
            return partial(leaders_of, (self.column("days") + 1) * self.rows.is_live, None)
        weights = [weight for each, weight in zip(request.terms, request.weights, strict=True) for _ in each]
        lists = self._postings_of([term for alternatives in request.terms for term in alternatives])
        scorer = Scorer(self._lengths, self._dead_rows, self.statistics.mean_length, request.k1, request.b)
        columns = [each for each in zip(lists, weights, strict=True) if each[0] is not _NO_POSTINGS]
        if request.least_score:
            return lambda _: scorer.reaching(columns, request.least_score)
        return partial(scorer.leaders, columns)

    def _best_passing(self, sieve: Filter, rows: Array, scores: Array, limit: int) -> Array:
        page_ids = self.rows.select(rows).values("page_ids")
        rows = rows[bm25.top(scores, page_ids, _MAX_PHRASE_CHECKS if sieve.needs_reading else limit)]
        if not sieve.needs_reading:
            return rows
        passed: list[Array] = []
        for start in range(0, len(rows), _PHRASE_BATCH):
            batch = rows[start : start + _PHRASE_BATCH]
            passed.append(batch[sieve.passes(batch)])
            if sum(map(len, passed)) >= limit:
                break
        return joined(passed, np.int64)[:limit]

    def _postings_of(self, terms: Sequence[int]) -> list[Postings]:
        """Remembered, since a search asks for its terms' frequencies, their best rows and their counts."""
        lists = self._lists
        if missing := [term for term in terms if term not in lists and self._frequencies.get(term) != 0]:
            lists.update(located := self._located(missing))
            self._listed_blocks += sum(len(each) for each in located.values())
            if len(lists) > _REMEMBERED_TERMS or self._listed_blocks > _REMEMBERED_BLOCKS:
                # A new dictionary, since other threads may be reading this one.
                self._lists, self._listed_blocks = {}, 0
        return [lists.get(term, _NO_POSTINGS) for term in terms]

    def _located(self, terms: list[int]) -> dict[int, Postings]:
        # A term and the number after it enclose its place, so one search finds both ends.
        bounds = np.array([(term, term + 1) for term in terms], np.uint64).ravel()
        segments, bases = self.state.segments, self.rows.bases.tolist()
        ends = np.array([each["term_starts"].take(each["terms"].searchsorted(bounds)) for each in segments])
        ends = ends.reshape(len(segments), len(terms), 2)
        is_there = ends[..., 0] < ends[..., 1]
        found: dict[int, tuple[list[memoryview], list[int]]] = {}
        for (number, place), (start, end) in zip(
            np.argwhere(is_there).tolist(), ends[is_there].tolist(), strict=True
        ):
            pieces, own_bases = found.setdefault(place, ([], []))
            pieces.append(segments[number]["postings"].data[start:end])
            own_bases.append(bases[number])
        return {terms[place]: Postings.of(*each) for place, each in found.items()}

    def _live_count(self, postings: Postings) -> int:
        if postings is _NO_POSTINGS:
            return 0
        if not len(self._dead_rows):
            return postings.frequency()
        if len(postings) > _RECOUNTED_BLOCKS + len(self.rows.parts):
            return math.ceil(postings.frequency() * self._live_share)
        rows, counts = postings.read()
        return int(np.count_nonzero(counts * self.rows.is_live.take(rows)))

    @cached_property
    def _live_share(self) -> float:
        live = sum(part.live_size for part in self.rows.parts)
        return live / max(live + sum(part.dead_size for part in self.rows.parts), 1)

    @cached_property
    def _spelled(self) -> Spelled:
        return Spelled(self.state.segments)


def _terms_by_row(groups: Sequence[tuple[Arrays, Array]]) -> list[Array]:
    packed, sizes = [], []
    for segment, rows in groups:
        stream, starts = segment["stream"].data, segment["stream_starts"]
        packed += [stream[a:b] for a, b in zip(starts[rows].tolist(), starts[rows + 1].tolist(), strict=True)]
        sizes.append(segment["placed"][rows].tolist())
    values, pieces = streams.values_in(np.frombuffer(b"".join(packed), np.uint8)), []
    for (segment, _), own_sizes in zip(groups, sizes, strict=True):
        ends = list(accumulate(own_sizes, initial=0))
        terms = segment["terms"].take(streams.numbers_of(values[: ends[-1]], segment["ranked"]))
        pieces += [terms[start:end] for start, end in pairwise(ends)]
        values = values[ends[-1] :]
    return pieces


def _tally_of(part: Part, before: tuple[Part, _Tally] | None) -> _Tally:
    if before is None:
        return _tally(part.segment, part.is_live)
    return (
        before[1]
        if before[0] is part
        else before[1] - _tally(part.segment, before[0].is_live & ~part.is_live)
    )


def _tally(segment: Arrays, is_counted: Array) -> _Tally:
    rows = is_counted.nonzero()[0]
    codes, counts = np.unique(segment["langs"].view(np.uint32)[rows], return_counts=True)
    tally: _Tally = Counter({code.decode(): int(n) for code, n in zip(codes.view("S4"), counts, strict=True)})
    for depth in (Trait.BRIEF, Trait.LISTED):
        tally[depth] = int(np.count_nonzero(segment["traits"][rows] & depth.value))
    tally[None] = int(segment["lengths"][rows].sum())
    return tally
