"""Whether a page is good enough to show beside another engine's results."""

import numpy as np

from hearch.index.arrays import Array
from hearch.rank.signals import Signals


def goodness(signals: Signals, similarity: Array) -> Array:
    return np.asarray((signals.coverage() > 0.75) & ~(similarity < 0.3))
