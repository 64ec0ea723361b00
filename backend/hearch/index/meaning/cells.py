"""Groups a segment's pages by meaning, so that a search need scan only the groups nearest to it (IVF)."""

from collections.abc import Callable, Sequence

import numpy as np

from hearch.index.arrays import Array, Arrays, spans
from hearch.index.meaning.encoder import dot, unit_rows

LEAST_PAGES = 20_000
"""A smaller segment is scanned whole."""
_PAGES_A_CELL = 200
_SAMPLES_A_CELL = 50
_ROUNDS = 5
_BATCH = 8192


def cells_of(vectors_at: Callable[[Array], Array], count: int) -> tuple[Array, Array]:
    """By spherical k-means on a sample: the centres, and the number of each page's cell."""
    cell_count = count // _PAGES_A_CELL
    sample = vectors_at(np.linspace(0, count - 1, cell_count * _SAMPLES_A_CELL).astype(np.intp))
    centres = unit_rows(sample[::_SAMPLES_A_CELL])
    for _ in range(_ROUNDS):
        is_member = (sample @ centres.T).argmax(1) == np.arange(cell_count)[:, None]
        centres = unit_rows(centres + is_member.astype(np.float32) @ sample)
    batches = np.array_split(np.arange(count), -(-count // _BATCH))
    return centres, np.concatenate([(vectors_at(rows) @ centres.T).argmax(1) for rows in batches])


def rows_near(segments: Sequence[Arrays], vector: Array, wanted: float) -> list[Array]:
    """For each segment, its rows in the nearest cells that together have so many; or all, if it has none."""
    nearness = [dot(each["centres"], vector) if len(each["centres"]) else np.zeros(0) for each in segments]
    sizes = [np.diff(each["cell_starts"]) for each in segments]
    order = (-np.concatenate(nearness)).argsort()
    taken = np.concatenate(sizes)[order].cumsum().searchsorted(wanted)
    least = np.concatenate(nearness)[order[taken]] if taken < len(order) else -np.inf
    return [
        spans(each["cell_starts"][:-1], own * (near >= least)) if len(near) else np.arange(len(each["sizes"]))
        for each, near, own in zip(segments, nearness, sizes, strict=True)
    ]
