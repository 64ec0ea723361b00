"""Greedy reranking by relevance, diversity and fairness of exposure, with one page a site at the top."""

import math
from collections.abc import Iterator

import numpy as np

from hearch.index.analysis import GAP
from hearch.index.arrays import Array
from hearch.index.protocol import Documents
from hearch.rank.options import Options
from hearch.rank.pool import Pool
from hearch.rank.weights import Weights

_DIVERSE_PLACES = 20
"""Exposure further down is too small for diversity or fairness to matter."""
_SKETCH_WORDS = 400
_SKETCH_SLOTS = 1024


def varied_order(pool: Pool, options: Options, weights: Weights) -> Iterator[int]:
    """The places of all the candidates, in the order to show them."""
    relevance = pool.scores.totals / pool.scores.totals.max()
    site_ids = np.array([prior.site_id for prior in pool.priors])
    # Only the ratios of the three weights matter, so they need no scaling.
    by_relevance = relevance * (
        options.relevance if options.relevance + options.diversity + options.fairness else 1
    )
    sketches = _sketches(pool.signals.documents)
    sizes = np.maximum(np.bitwise_count(sketches).sum(1), 1)
    is_waiting, is_repeat = np.ones(len(relevance), bool), np.zeros(len(relevance), bool)
    for position in range(len(relevance)):
        if position <= _DIVERSE_PLACES:
            diversity = np.bitwise_count(sketches).sum(1) / sizes
            fairness = 1 / (1 + np.exp(-relevance / math.exp(-weights.exposure_decay * position)))
            merit = by_relevance + options.diversity * diversity + options.fairness * fairness
        chosen = int(np.where(is_waiting, merit, -1).argmax())
        if is_repeat[chosen]:
            rivals = is_waiting & ~is_repeat & _worth_going_first(pool, chosen, weights)
            chosen = int(np.where(rivals, merit, -1).argmax()) if rivals.any() else chosen
        yield chosen
        is_waiting[chosen] = False
        is_repeat |= (site_ids == site_ids[chosen]) & (site_ids > 0)
        sketches &= ~sketches[chosen]


def _worth_going_first(pool: Pool, repeat: int, weights: Weights) -> Array:
    scores, coverage = pool.scores.totals, pool.signals.coverage
    comes_close = (scores >= weights.worth_the_top * scores[repeat]) & (coverage >= coverage[repeat] - 1e-6)
    return np.asarray(pool.is_good | comes_close)


def _sketches(documents: Documents) -> Array:
    """Which words each page uses early on, hashed into bits."""
    places = np.minimum(
        documents.starts[:-1, None] + np.arange(_SKETCH_WORDS), documents.starts[1:, None] - 1
    )
    slots = documents.terms.view(np.int64).take(places) >> 1 & _SKETCH_SLOTS - 1
    is_used = np.zeros((len(places), _SKETCH_SLOTS), bool)
    is_used.ravel()[slots + _SKETCH_SLOTS * np.arange(len(places))[:, None]] = True
    is_used[:, GAP] = False
    return np.packbits(is_used, axis=1).view(np.uint64)
