"""How a segment holds vectors.

A row has a vector for the whole page. A full page has further ones: what the few bits of the first left
out, and then its passages, if it has several.

| arrays | hold |
|---|---|
| `codes`, `scales`, `dimensions` | the rows' own vectors, then all the further ones: see `codes.py` |
| `further_starts` | where each row's further vectors begin among them |
| `centres`, `cell_starts` | in a large segment, the cells by which its rows are sorted: see `cells.py` |
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from hearch.index.arrays import Array, Arrays, joined, narrowed, spans, starts_of
from hearch.index.meaning import cells, codes
from hearch.index.meaning.encoder import unit_rows
from hearch.index.segments import Selection, row_arrays


def batch_of(page_ids: Array, passages: Array, counts: Array, is_full: Array, bits: int) -> Arrays:
    """Ready for `merge`. `counts` tells how many of the passages' vectors each page has, perhaps none."""
    has_vector, dimensions = counts > 0, passages.shape[1]
    has_error = has_vector & is_full
    kept = counts * (is_full & (counts > 1))
    vectors = np.zeros((len(page_ids), dimensions), np.float32)
    if len(passages):
        vectors[has_vector] = unit_rows(np.add.reduceat(passages, starts_of(counts)[:-1][has_vector]))
        errors = (vectors - codes.decode(*codes.encode(vectors, bits), dimensions))[has_error]
        further = np.insert(passages[(kept > 0).repeat(counts)], starts_of(kept)[:-1][has_error], errors, 0)
        vectors = np.concatenate([vectors, further])
    arrays = row_arrays(page_ids, kept + has_vector + has_error)
    arrays["codes"], arrays["scales"] = codes.encode(vectors, bits)
    arrays["further_starts"] = len(page_ids) + starts_of(kept + has_error)
    return arrays | {"dimensions": np.array([dimensions])}


def merge(segments: Sequence[Arrays], keep: Sequence[Array]) -> Arrays:
    def column(name: str) -> Array:
        return joined(
            [each[name][: len(rows)][rows] for each, rows in zip(segments, keep, strict=True)], np.int64
        )

    bases = starts_of(np.array([len(segment["scales"]) for segment in segments]))
    pooled, shifts = _pooled(segments, bases), bases[:-1].repeat([rows.sum() for rows in keep])
    own, sizes = joined([rows.nonzero()[0] for rows in keep], np.intp) + shifts, column("sizes")
    centres, numbers = np.zeros((0, pooled["dimensions"][0]), np.float32), np.zeros(len(own), np.intp)
    if np.count_nonzero(sizes) >= cells.LEAST_PAGES:
        centres, numbers = cells.cells_of(lambda rows: decoded([(pooled, own[rows])]), len(own))
    order = numbers.argsort(kind="stable")
    counts = np.maximum(sizes[order] - 1, 0)
    places = np.concatenate([own[order], spans((column("further_starts") + shifts)[order], counts)])
    return row_arrays(column("page_ids")[order], sizes[order]) | {
        "dimensions": pooled["dimensions"],
        "codes": pooled["codes"].take(places, 1),
        "scales": pooled["scales"][places],
        "further_starts": narrowed(len(own) + starts_of(counts)),
        "centres": centres,
        "cell_starts": numbers[order].searchsorted(np.arange(len(centres) + 1)),
    }


def decoded(groups: Sequence[tuple[Arrays, Array]]) -> Array:
    """The vectors at these places in these segments."""
    columns = np.concatenate([segment["codes"].take(places, 1) for segment, places in groups], 1)
    scales = np.concatenate([segment["scales"].take(places) for segment, places in groups])
    return codes.decode(columns, scales, int(groups[0][0]["dimensions"][0]))


def vectors_of(selection: Selection) -> tuple[Array, Array, Array]:
    """Group after group: the pages' vectors, their passages', and how many of these each page has."""
    groups = selection.groups
    counts = joined([segment["sizes"].take(rows) for segment, rows in groups], np.intp) - 1
    starts = joined([segment["further_starts"].take(rows) for segment, rows in groups], np.intp)
    places, firsts = spans(starts, counts), starts_of(counts)
    cuts = pairwise(firsts[starts_of(np.array([len(rows) for _, rows in groups]))].tolist())
    more = [(segment, places[start:end]) for (segment, _), (start, end) in zip(groups, cuts, strict=True)]
    whole, further = np.split(decoded(groups + more), [len(counts)])
    errors = firsts[:-1][counts > 0]
    whole[counts > 0] += further[errors]
    return unit_rows(whole), np.delete(further, errors, 0), np.maximum(counts - 1, 0)


def _pooled(segments: Sequence[Arrays], bases: Array) -> Arrays:
    # A segment of removals alone knows no dimensions.
    widest = max(segments, key=lambda segment: len(segment["codes"]))
    columns = np.zeros((len(widest["codes"]), bases[-1]), np.uint64)
    for segment, (start, end) in zip(segments, pairwise(bases), strict=True):
        columns[: len(segment["codes"]), start:end] = segment["codes"]
    scales = np.concatenate([segment["scales"] for segment in segments])
    return {"dimensions": widest["dimensions"], "codes": columns, "scales": scales}
