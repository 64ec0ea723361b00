"""Immutable segments, each covering a stretch of the store's change log, and which of their rows count.

Every segment has the arrays `page_ids` and `sizes`, with one row for each change. The last row of a
page is the true one, and a row of size 0 says that the page is gone.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.index.arrays import Array, Arrays, find_sorted, joined, run_starts, starts_of

MAX_ROWS = 65_535
"""Lets postings number their rows in 16 bits."""
_MERGE_FACTOR = 4
_MAX_DEAD_SHARE = 0.3


@dataclass(frozen=True, slots=True)
class Rows:
    """The rows of all segments, numbered through."""

    bases: Array
    page_ids: Array
    sizes: Array
    is_last: Array
    """Whether no later row speaks of the same page."""
    is_live: Array
    _live_rows: Array
    _live_ids: Array

    @classmethod
    def of(cls, segments: Sequence[Arrays]) -> "Rows":
        page_ids = joined([segment["page_ids"] for segment in segments], np.int64)
        sizes = joined([segment["sizes"] for segment in segments], np.int32)
        order = page_ids.argsort(kind="stable")[::-1]
        last = order[run_starts(page_ids[order])][::-1]
        is_last = np.zeros(len(page_ids), bool)
        is_last[last] = True
        live = last[sizes[last] > 0]
        bases = starts_of(np.array([len(segment["page_ids"]) for segment in segments], np.int64))
        return cls(bases, page_ids, sizes, is_last, is_last & (sizes > 0), live, page_ids[live])

    def __len__(self) -> int:
        return len(self._live_rows)

    def find(self, page_ids: Array) -> tuple[Array, Array]:
        """The rows of those pages that are here, and which these are."""
        places, found = find_sorted(self._live_ids, page_ids)
        return self._live_rows[places[found]], found

    def locate(self, rows: Array) -> list[tuple[int, int]]:
        """The segment of each row, and its number there."""
        numbers = self.bases.searchsorted(rows, "right") - 1
        return list(zip(numbers.tolist(), (rows - self.bases[numbers]).tolist(), strict=True))

    def worth_keeping(self, run: range) -> list[Array]:
        """For each segment of the run: its live rows, and removals that still hide an older row."""
        first, end = self.bases[run.start], self.bases[run.stop]
        keep = self.is_live[first:end].copy()
        removals = (self.is_last[first:end] & ~keep).nonzero()[0]
        keep[removals] = np.isin(self.page_ids[first + removals], self.page_ids[:first])
        return np.split(keep, self.bases[run.start + 1 : run.stop] - first)


def next_merge(rows: Rows, capacity: int) -> range | None:
    """Neighbouring segments that are due to become one.

    A merge never passes the capacity, so that none holds up new pages for long. A segment is rewritten
    only with newer ones that together outweigh it, so each row is rewritten a few times at most.
    """
    firsts, counts = rows.bases[:-1], np.diff(rows.bases)
    if not len(firsts):
        return None
    live = np.add.reduceat(rows.sizes * rows.is_live, firsts, dtype=np.int64)
    dead = np.add.reduceat(rows.sizes * ~rows.is_live, firsts, dtype=np.int64)
    for first in range(len(firsts)):
        size, count, end = live[first], counts[first], first + 1
        while end < len(firsts) and size + live[end] <= capacity and count + counts[end] <= MAX_ROWS:
            size, count, end = size + live[end], count + counts[end], end + 1
        is_closed = end < len(firsts)
        is_outweighed = end - first >= _MERGE_FACTOR and size >= _MERGE_FACTOR * live[first]
        if is_outweighed or (is_closed and end - first > 1):
            return range(first, end)
        if dead[first] > _MAX_DEAD_SHARE * (dead[first] + live[first]):
            return range(first, first + 1)
    return None
