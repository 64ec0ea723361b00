"""Which rows hold a term and how often, in a code of whole bytes that numpy reads by table.

A byte moves on by so many rows, and gives the count there. A byte with a count of 0 only bridges a long
gap. A term's bytes are cut into blocks, each headed by the row at which it sets out, so that any block can
be read without those before it.

Unpacked, a posting is one number: the term's place in the segment, the row and the count, from the
highest bits to the lowest.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.index.arrays import Array, batches, find_sorted, joined, run_starts, starts_of

COUNT_BITS, ROW_BITS = 8, 16
TERM_SHIFT = ROW_BITS + COUNT_BITS
MAX_COUNT = (1 << COUNT_BITS) - 1

_BLOCK, _HEADER = 64, 2
_CODES_A_BLOCK = _BLOCK - _HEADER
# The counts that can be told apart, each with the longest gap that its own byte covers. Others round down.
_REACHES = {1: 64, 2: 32, 3: 16, 4: 8, 5: 4, 6: 4, 7: 4, 8: 4, 10: 4, 13: 4, 17: 4, 24: 4, 36: 4, 60: 4}
COUNT_LEVELS = tuple(_REACHES)
_BRIDGES = [0, *range(4, 64, 4), *range(64, 4096, 64), *range(4096, 65_536, 4096)]
_STEPS = np.array(_BRIDGES + [gap + 1 for reach in _REACHES.values() for gap in range(reach)], np.intp)
_COUNTS = np.array([0] * len(_BRIDGES) + [n for n, reach in _REACHES.items() for _ in range(reach)], "f4")
_BATCH = 1 << 19


@dataclass(frozen=True, slots=True)
class Postings:
    """Blocks from any segments, with their rows numbered through. Dead rows are among them."""

    blocks: Array
    firsts: Array

    @classmethod
    def of(cls, pieces: Sequence[memoryview], bases: Sequence[int]) -> "Postings":
        """From one term's bytes in some segments, and the number of each segment's first row."""
        padded = b"".join([each for piece in pieces for each in (piece, bytes(-len(piece) % _BLOCK))])
        blocks = np.frombuffer(padded, np.uint8).reshape(-1, _BLOCK)
        firsts = np.array(bases, np.intp).repeat([-(-len(piece) // _BLOCK) for piece in pieces])
        return cls(blocks, firsts + blocks.view("<u2")[:, 0])

    @classmethod
    def chained(cls, lists: Sequence["Postings"]) -> "Postings":
        if len(lists) == 1:
            return lists[0]
        blocks = joined([each.blocks for each in lists], np.uint8).reshape(-1, _BLOCK)
        return cls(blocks, joined([each.firsts for each in lists], np.intp))

    def __len__(self) -> int:
        """In blocks."""
        return len(self.firsts)

    def frequency(self) -> int:
        return int(np.count_nonzero(self.blocks[:, _HEADER:] >= len(_BRIDGES)))

    def read(self) -> tuple[Array, Array]:
        """Rows and counts, one line for each block. A count of 0 is no posting."""
        codes = self.blocks[:, _HEADER:].astype(np.intp)
        rows = _STEPS.take(codes)
        rows[:, 0] += self.firsts - 1
        return rows.cumsum(1, out=rows), _COUNTS.take(codes)

    def counts_at(self, rows: Array) -> Array:
        """Reads only the blocks that could hold these rows."""
        is_needed = np.zeros(len(self) + 1, bool)
        is_needed[self.firsts.searchsorted(rows, "right")] = True
        needed = is_needed[1:].nonzero()[0]
        if not len(needed):
            return np.zeros(len(rows), np.float32)
        found, counts = Postings(self.blocks.take(needed, 0), self.firsts[needed]).read()
        places, is_there = find_sorted(found.ravel(), rows)
        return np.asarray(counts.take(places) * is_there)


def pack(postings: Array, term_count: int) -> tuple[Array, Array]:
    """The bytes of sorted postings, and where each term's begin."""
    bounds = postings.searchsorted(np.arange(term_count + 1) << TERM_SHIFT)
    pieces, sizes = [], np.zeros(term_count, np.int64)
    for terms in batches(bounds, _BATCH):
        if len(own := postings[bounds[terms.start] : bounds[terms.stop]]):
            firsts = run_starts(own >> TERM_SHIFT)
            piece, sizes[own[firsts] >> TERM_SHIFT] = _packed(own, firsts)
            pieces.append(piece)
    return joined(pieces, np.uint8), starts_of(sizes).astype(np.uint32)


def unpack(packed: Array, term_starts: Array) -> Array:
    pieces, bounds = [], term_starts.astype(np.int64)
    for terms in batches(bounds, _BATCH):
        own, sizes = (
            packed[bounds[terms.start] : bounds[terms.stop]],
            np.diff(bounds[terms.start : terms.stop + 1]),
        )
        numbers, sizes = sizes.nonzero()[0] + terms.start, sizes[sizes > 0]
        starts = starts_of(sizes)[:-1]
        codes = own.astype(np.intp)
        origins = codes[starts] | codes[starts + 1] << 8 | numbers << ROW_BITS
        heads = _block_starts(sizes, _BLOCK)
        codes[heads] = codes[heads + 1] = 0
        reached, counts = _STEPS.take(codes).cumsum(), _COUNTS.take(codes).astype(np.int64)
        reached += (origins - reached[starts] - 1).repeat(sizes)
        pieces.append((reached << COUNT_BITS | counts)[counts > 0])
    return joined(pieces, np.int64)


def _packed(postings: Array, firsts: Array) -> tuple[Array, Array]:
    rows = postings >> COUNT_BITS & (1 << ROW_BITS) - 1
    skipped = np.diff(rows, prepend=0) - 1
    skipped[firsts] = 0
    # Each posting as four bytes, of which the bridges that it does not need are 0.
    slots = _FAR_BYTES.take(skipped >> 6) | _NEAR_BYTES.take((postings & MAX_COUNT) << 6 | skipped & 63)
    slots = slots.astype("<u4", copy=False).view(np.uint8)
    used = (slots > 0).nonzero()[0]
    codes, starts = slots.take(used), used.searchsorted(4 * firsts)
    sizes = np.diff(starts, append=len(codes))
    heads, block_counts = _block_starts(sizes, _CODES_A_BLOCK), -(-sizes // _CODES_A_BLOCK)
    reached = starts_of(np.add.reduceat(_STEPS.take(codes), heads))[:-1]
    reached += (rows[firsts] - reached[starts_of(block_counts)[:-1]]).repeat(block_counts)
    packed = np.insert(codes, heads.repeat(_HEADER), reached.astype("<u2").view(np.uint8))
    return packed, sizes + _HEADER * block_counts


def _block_starts(sizes: Array, block: int) -> Array:
    """Where blocks begin when each of a row of pieces is cut up on its own."""
    counts = -(-sizes // block)
    shifts = starts_of(sizes)[:-1] - block * starts_of(counts)[:-1]
    return np.asarray(block * np.arange(counts.sum()) + shifts.repeat(counts))


def _byte_tables() -> tuple[Array, Array]:
    """By the rows skipped over 64; and by the count, and the rest of the rows skipped."""
    bridge = np.array(_BRIDGES).searchsorted
    far, near = np.arange(1024) << 6, np.arange(64)
    levels = np.maximum(np.searchsorted(COUNT_LEVELS, np.arange(MAX_COUNT + 1), "right") - 1, 0)[:, None]
    reaches = np.array(list(_REACHES.values()))
    covered = near % reaches[levels]
    own = len(_BRIDGES) + starts_of(reaches)[levels] + covered
    far_bytes = bridge(far & ~4095) | bridge(far & 4095) << 8
    return far_bytes.astype(np.uint32), (bridge(near - covered) << 16 | own << 24).astype(np.uint32).ravel()


_FAR_BYTES, _NEAR_BYTES = _byte_tables()
