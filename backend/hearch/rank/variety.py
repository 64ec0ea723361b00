"""Greedy reranking by relevance, diversity and fairness of exposure, with one page a site at the top."""

import math

import numpy as np

from hearch.index.analysis import GAP
from hearch.index.arrays import Array
from hearch.index.protocol import Documents
from hearch.rank.options import Options
from hearch.rank.weights import Weights

_DIVERSE_PLACES = 20
"""Exposure further down is too small for diversity or fairness to matter."""
_SKETCH_WORDS = 400
_SKETCH_SLOTS = 1024


def varied_order(
    scores: Array, site_ids: Array, is_good: Array, documents: Documents, options: Options, weights: Weights
) -> list[int]:
    """The places of all the candidates, in the order to show them."""
    relevance = scores / scores.max()
    total = options.relevance + options.diversity + options.fairness
    shares = (
        [each / total for each in (options.relevance, options.diversity, options.fairness)]
        if total
        else [1, 0, 0]
    )
    sketches = _sketches(documents)
    sizes = np.maximum(sketches.sum(1), 1)
    unseen, is_seen = sizes.astype(float), np.zeros(_SKETCH_SLOTS, bool)
    is_waiting, is_repeat = np.ones(len(scores), bool), np.zeros(len(scores), bool)
    order: list[int] = []
    for position in range(len(scores)):
        if position <= _DIVERSE_PLACES:
            exposure = math.exp(-weights.exposure_decay * position)
            fairness = 1 / (1 + np.exp(-relevance / exposure))
            merit = shares[0] * relevance + shares[1] * unseen / sizes + shares[2] * fairness
        chosen = int(np.where(is_waiting, merit, -1).argmax())
        if is_repeat[chosen]:
            rivals = (
                is_waiting & ~is_repeat & (is_good | (relevance >= weights.worth_the_top * relevance[chosen]))
            )
            rivals &= is_good | ~is_good[chosen]
            if rivals.any():
                chosen = int(np.where(rivals, merit, -1).argmax())
        order.append(chosen)
        is_waiting[chosen] = False
        if site_ids[chosen]:
            is_repeat |= site_ids == site_ids[chosen]
        if position < _DIVERSE_PLACES:
            fresh = (sketches[chosen] & ~is_seen).nonzero()[0]
            is_seen[fresh] = True
            unseen -= sketches[:, fresh].sum(1)
    return order


def _sketches(documents: Documents) -> Array:
    """Which words each page uses early on, hashed into a few slots."""
    places = np.minimum(
        documents.starts[:-1, None] + np.arange(_SKETCH_WORDS), documents.starts[1:, None] - 1
    )
    slots = documents.terms.view(np.int64).take(places) >> 1 & _SKETCH_SLOTS - 1
    sketches = np.zeros((len(places), _SKETCH_SLOTS), bool)
    sketches[np.arange(len(places))[:, None], slots] = True
    sketches[:, GAP] = False
    return sketches
