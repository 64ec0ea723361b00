"""Each page's terms in reading order, the segment's commonest in one byte and most others in two.

This is an (s,c)-dense code: a low byte ends a number, and the high bytes before it extend its range.
"""

import numpy as np

from hearch.index.arrays import Array, Arrays, batches, joined

_STOPPERS, _CONTINUERS = 192, 64
_RANKED = _STOPPERS * (1 + _CONTINUERS)
"""So many terms fit in two bytes, and go by their rank. The others go by their place in the segment."""
_BATCH = 1 << 19


def pack(numbers: Array, starts: Array, term_count: int) -> Arrays:
    """From the places of the terms in the segment, and where each row starts among them."""
    cuts = [(starts[rows.start], starts[rows.stop], rows) for rows in batches(starts, _BATCH)]
    uses = np.zeros(term_count, np.int64)
    for start, end, _ in cuts:
        uses += np.bincount(numbers[start:end], minlength=term_count)
    ranked = (-uses).argsort(kind="stable")[: min(_RANKED, np.count_nonzero(uses > 1))]
    values = np.arange(term_count) + len(ranked)
    values[ranked] = np.arange(len(ranked))
    codes = _codes(values)
    pieces, row_starts, done = [], np.zeros(len(starts), np.uint32), 0
    for start, end, rows in cuts:
        slots = codes.take(numbers[start:end], 0).ravel()
        used = (slots >= 0).nonzero()[0]
        pieces.append(slots.take(used).astype(np.uint8))
        ends = (starts[rows.start + 1 : rows.stop + 1] - start) * codes.shape[1]
        row_starts[rows.start + 1 : rows.stop + 1] = done + used.searchsorted(ends)
        done += len(used)
    return {
        "stream": joined(pieces, np.uint8),
        "stream_starts": row_starts,
        "ranked": ranked.astype(np.uint32),
    }


def values_in(packed: Array) -> Array:
    """The numbers that whole rows spell out. They mean something only with their segment's ranks."""
    highs = (packed >= _STOPPERS).nonzero()[0]
    values = packed.compress(packed < _STOPPERS).astype(np.intp)
    owners, scale = highs - np.arange(len(highs)), _STOPPERS
    is_nearest = packed.take(highs + 1) < _STOPPERS
    places, owners = highs[is_nearest], owners[is_nearest]
    while len(places):
        values[owners] += (packed.take(places).astype(np.intp) - (_STOPPERS - 1)) * scale
        # Before the first byte stands the last, which ends a number.
        goes_on = (packed.take(places - 1) >= _STOPPERS).nonzero()[0]
        places, owners, scale = places[goes_on] - 1, owners[goes_on], scale * _CONTINUERS
    return values


def numbers_of(values: Array, ranked: Array) -> Array:
    """The places of the terms in the segment."""
    if not len(ranked):
        return values
    numbers = ranked.take(values, mode="clip")
    rare = (values >= len(ranked)).nonzero()[0]
    numbers[rare] = values[rare] - len(ranked)
    return numbers


def _codes(values: Array) -> Array:
    """A line of bytes for each value, with -1 before the shorter ones."""
    columns, rest = [values % _STOPPERS], values // _STOPPERS
    while rest.any():
        columns.append(np.where(rest > 0, _STOPPERS + (rest - 1) % _CONTINUERS, -1))
        rest = np.maximum(rest - 1, 0) // _CONTINUERS
    return np.stack(columns[::-1], 1).astype(np.int16)
