"""BM25 in Lucene's form, with bm25s to add up the scores and to pick the best.

Left to itself, bm25s bakes k1, b and the IDF into a matrix that can never change. Segments keep raw
counts instead, and bm25s is given just the query's columns, weighted by the whole library's statistics.
"""

import logging
import math
from typing import Any

import bm25s
import numpy as np
from bm25s import selection

from hearch.index.arrays import Array

logging.getLogger("bm25s").setLevel(logging.INFO)  # It would log every query.


def idf(frequency: float, pages: float) -> float:
    frequency = min(frequency, pages)
    return math.log(1 + (pages - frequency + 0.5) / (frequency + 0.5))


def saturation(counts: Array, lengths: Array, mean_length: float, k1: float, b: float) -> Array:
    """From 0 to 1: how much so many uses of a term say on a page of this length."""
    k1 = max(k1, 1e-6)
    norms = np.multiply(lengths, k1 * b / mean_length, dtype=np.result_type(counts, np.float32))
    norms += k1 * (1 - b)
    divisors = counts + norms
    return np.asarray(np.divide(counts, divisors, out=divisors))


class _QueryIndex(bm25s.BM25):  # type: ignore[misc]
    """Takes a finished matrix, by the method that bm25s offers for building an index in another way."""

    def __init__(self, matrix: dict[str, Any]) -> None:
        super().__init__(method="lucene", backend="numpy", csc_backend="numpy", auto_compile=False)
        self._matrix = matrix
        self.index(([], {}), create_empty_token=False, show_progress=False)

    def build_index_from_ids(self, *_: object, **__: object) -> dict[str, Any]:
        self.nonoccurrence_array = None
        return self._matrix


def summed(scores: Array, rows: Array, column_starts: Array, row_count: int) -> Array:
    """The total of each row of a sparse matrix that has one column for each term."""
    model = _QueryIndex({"data": scores, "indices": rows, "indptr": column_starts, "num_docs": row_count})
    totals: Array = model.get_scores_from_ids(np.arange(len(column_starts) - 1))
    return totals


def top(scores: Array, tie_breakers: Array, limit: int) -> Array:
    """The places of the highest scores, best first."""
    places = np.arange(len(scores))
    if len(scores) > 2 * limit:
        lowest = selection.topk(scores, limit, backend="numpy", sorted=False)[0].min()
        places = (scores >= lowest).nonzero()[0]
    return places[np.lexsort((tie_breakers[places], -scores[places]))[:limit]]
