"""Immutable segments, each covering a stretch of the store's change log, and which of their rows count.

Every segment has one row for each page that changed, in any order, and the arrays of `row_arrays`. The
last row of a page is the true one, and a row of size 0 says that the page is gone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike

from hearch.index.arrays import Array, Arrays, joined, narrowed, starts_of

MAX_ROWS = 65_535
"""Lets postings number their rows in 16 bits."""
_FEW_CHANGES = 2000
"""So many are looked up in the older segments. For more, it is quicker to go through all rows."""


@dataclass(frozen=True, slots=True)
class MergePolicy:
    least_segments: int
    least_growth: float
    """What newer segments must add to an older one before it is rewritten with them."""
    most_dead: float


THRIFTY = MergePolicy(least_segments=3, least_growth=0.3, most_dead=0.15)
"""Each row is rewritten some twenty times at most, and the short segments stay few."""
THOROUGH = MergePolicy(least_segments=2, least_growth=0.01, most_dead=0.02)


def row_arrays(page_ids: Array, sizes: Array) -> Arrays:
    order = page_ids.argsort()
    arrays = {"page_ids": page_ids, "sizes": sizes, "sorted_ids": page_ids[order], "sorted_rows": order}
    return {name: narrowed(array) for name, array in arrays.items()}


class Part:
    """A segment, and which of its rows still count. It is replaced when one of them dies."""

    def __init__(self, segment: Arrays, is_last: Array) -> None:
        self.segment = segment
        self.is_last = is_last
        """Whether no later row speaks of the same page."""
        self.is_live = is_last & (segment["sizes"] > 0)
        self.pages = int(np.count_nonzero(self.is_live))

    @cached_property
    def live_size(self) -> int:
        return int((self.segment["sizes"] * self.is_live).sum())

    @cached_property
    def dead_size(self) -> int:
        return int(self.segment["sizes"].sum()) - self.live_size

    def find(self, page_ids: Array) -> tuple[Array, Array]:
        """The rows, dead or live, of those pages that are here, and their places among those asked for."""
        own = self.segment["sorted_ids"]
        # Searching by a wider type would copy the whole array. Ids that overflow fail the comparison.
        places = own.searchsorted(page_ids.astype(own.dtype))
        asked = (own.take(places, mode="clip") == page_ids).nonzero()[0]
        return self.segment["sorted_rows"].take(places[asked]).astype(np.intp), asked

    def without(self, page_ids: Array) -> "Part":
        rows = self.find(page_ids)[0]
        if not self.is_last[rows].any():
            return self
        is_last = self.is_last.copy()
        is_last[rows] = False
        return Part(self.segment, is_last)


class Rows:
    """The rows of all segments, numbered through."""

    bases: Array
    """The number of each segment's first row, and then the count of all."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = parts
        self.bases = starts_of(np.array([len(part.is_last) for part in parts], np.int64))

    @classmethod
    def of(cls, segments: Sequence[Arrays], before: "Rows | None" = None) -> "Rows":
        """What was known `before` about a segment is used again, if little has changed."""
        known = {id(part.segment): part for part in before.parts} if before else {}
        new = [segment["page_ids"] for segment in segments if id(segment) not in known]
        if sum(map(len, new)) > _FEW_CHANGES:
            return cls(_parts_afresh(segments))
        parts, newer = [], np.zeros(0, np.int64)
        for segment in reversed(segments):
            if part := known.get(id(segment)):
                parts.append(part.without(newer))
            else:
                own = segment["page_ids"].astype(np.int64)
                parts.append(Part(segment, ~cls(parts).holds(own)))
                newer = np.append(newer, own)
        return cls(parts[::-1])

    def __len__(self) -> int:
        return sum(part.pages for part in self.parts)

    @cached_property
    def is_live(self) -> Array:
        return joined([part.is_live for part in self.parts], bool)

    @property
    def is_last(self) -> Array:
        return joined([part.is_last for part in self.parts], bool)

    @property
    def page_ids(self) -> Array:
        return self.column("page_ids", np.int64)

    @property
    def sizes(self) -> Array:
        return self.column("sizes", np.int32)

    def column(self, name: str, dtype: DTypeLike) -> Array:
        """A copy for all rows. `values` is quicker for a few."""
        return joined([part.segment[name] for part in self.parts], dtype)

    def holds(self, page_ids: Array) -> Array:
        """Whether any row, dead or live, speaks of each page."""
        is_held = np.zeros(len(page_ids), bool)
        for part in self.parts:
            is_held[part.find(page_ids)[1]] = True
        return is_held

    def find(self, page_ids: Array) -> tuple[Array, Array]:
        """The live rows of those pages that are here, and which these are."""
        found = np.full(len(page_ids), -1)
        for part, base in zip(self.parts, self.bases.tolist(), strict=False):
            rows, places = part.find(page_ids)
            if len(rows):
                found[places] = np.where(part.is_live[rows], rows + base, -1)
        return found[found >= 0], found >= 0

    def select(self, rows: Array) -> "Selection":
        order = rows.argsort(kind="stable")
        ordered = rows[order]
        cuts, bases = ordered.searchsorted(self.bases).tolist(), self.bases.tolist()
        groups = [
            (part.segment, ordered[start:end] - base)
            for part, base, start, end in zip(self.parts, bases, cuts, cuts[1:], strict=False)
            if start < end
        ]
        places = np.empty(len(rows), np.intp)
        places[order] = np.arange(len(rows))
        return Selection(groups, places)

    def worth_keeping(self, run: range) -> list[Array]:
        """For each segment of the run: its live rows, and removals that still hide an older row."""
        older, kept = Rows(self.parts[: run.start]), []
        for part in self.parts[run.start : run.stop]:
            keep, removals = part.is_live.copy(), (part.is_last & ~part.is_live).nonzero()[0]
            keep[removals] = older.holds(part.segment["page_ids"][removals].astype(np.int64))
            kept.append(keep)
        return kept


@dataclass(frozen=True, slots=True)
class Selection:
    """Some rows, grouped by segment."""

    groups: list[tuple[Arrays, Array]]
    places: Array
    """Of the rows as they were asked for, in the groups laid end to end."""

    def values(self, name: str, dtype: DTypeLike = np.int64) -> Array:
        """In the order asked."""
        return joined([segment[name].take(rows, 0) for segment, rows in self.groups], dtype)[self.places]


def next_merge(rows: Rows, capacity: int, policy: MergePolicy = THRIFTY) -> range | None:
    """Neighbouring segments that are due to become one.

    A merge never passes the capacity, so that none holds up new pages for long.
    """
    parts = rows.parts
    counts = [int(np.count_nonzero(part.is_last)) for part in parts]
    for first, part in enumerate(parts):
        size, count, end = part.live_size, counts[first], first + 1
        while (
            end < len(parts) and size + parts[end].live_size <= capacity and count + counts[end] <= MAX_ROWS
        ):
            size, count, end = size + parts[end].live_size, count + counts[end], end + 1
        is_enough = end - first >= (2 if end < len(parts) else policy.least_segments)
        has_grown = size >= (1 + policy.least_growth) * part.live_size
        if (is_enough and has_grown) or part.dead_size > policy.most_dead * (part.dead_size + part.live_size):
            return range(first, end)
    return None


def _parts_afresh(segments: Sequence[Arrays]) -> list[Part]:
    is_seen = np.zeros(max(int(segment["page_ids"].max()) for segment in segments) + 1, bool)
    parts = []
    for segment in reversed(segments):
        page_ids = segment["page_ids"].astype(np.intp)
        parts.append(Part(segment, ~is_seen.take(page_ids)))
        is_seen[page_ids] = True
    return parts[::-1]
