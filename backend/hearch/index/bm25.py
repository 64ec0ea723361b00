"""BM25 by bm25s.

Left to itself, bm25s bakes k1, b and the IDF into a matrix that can never change. Segments keep raw
counts instead, and bm25s scores just the query's columns, with the whole library's statistics.
"""

import bm25s
import numpy as np
from bm25s import scoring, selection

from hearch.index.arrays import Array

_METHOD = "lucene"
_idf = scoring._select_idf_scorer(_METHOD)
_saturation = scoring._select_tfc_scorer(_METHOD)


def idf(frequency: int, pages: int) -> float:
    return float(_idf(min(frequency, pages), pages))


def saturation(counts: Array, lengths: Array, mean_length: float, k1: float, b: float) -> Array:
    """From 0 to 1: how much so many uses of a term say on a page of this length."""
    saturated: Array = _saturation(counts, lengths, mean_length, max(k1, 1e-6), b)
    return saturated


def summed(scores: Array, rows: Array, column_starts: Array, row_count: int) -> Array:
    """The total of each row of a sparse matrix that has one column for each term."""
    model = bm25s.BM25(method=_METHOD, backend="numpy", csc_backend="numpy", auto_compile=False)
    model.scores = {"data": scores, "indices": rows, "indptr": column_starts, "num_docs": row_count}
    model.nonoccurrence_array = None
    totals: Array = model.get_scores_from_ids(np.arange(len(column_starts) - 1))
    return totals


def top(scores: Array, tie_breakers: Array, limit: int) -> Array:
    """The places of the highest scores, best first."""
    places = np.arange(len(scores))
    if len(scores) > 2 * limit:
        lowest = selection.topk(scores, limit, backend="numpy", sorted=False)[0].min()
        places = (scores >= lowest).nonzero()[0]
    return places[np.lexsort((tie_breakers[places], -scores[places]))[:limit]]
