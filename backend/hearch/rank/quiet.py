"""Whether a page is good enough to show beside another engine's results.

A score cannot tell: IDF and the best rival both depend on the library, which may have three pages or a
million. So the evidence here comes from the query and the page, with word frequencies from a dictionary.
"""

import math
from functools import lru_cache

import numpy as np

from hearch.index.analysis import TITLE_COUNT
from hearch.index.arrays import Array
from hearch.rank.dictionary import DICTIONARY_USES, dictionary
from hearch.rank.errands import is_errand
from hearch.rank.hits import HEADINGS, MAIN, TITLE
from hearch.rank.signals import Signals
from hearch.rank.terms import Terms
from hearch.text.words import is_unspaced, words

QUIET = {
    "coverage": (0.7, 1.5),
    "title": (1.7, 2.0),
    "density": (5.0, 8.4),
    "together": (0.7, 0.7),
    "specificity": (2.1, 2.3),
    "single": (1.5, 0.7),
    "similarity": (5.9, 0.0),
    "errand": (-6.6, -6.1),
    "listing": (-2.0, -2.0),
    "library": (-0.6, -0.6),
    "bias": (-9.6, -10.6),
}
"""Log-odds that a page is good, with and without its vectors. The last three are set, and the rest fitted.

Each tenfold growth of a library brings more chance matches, and so raises the bar a little.
"""

_WEIGHTS = np.array(list(QUIET.values())).T
_USUAL_LENGTH = 600
_USUAL_LIBRARY = 8000
_SPECIFIC_ENOUGH = 2.5
_STOP_WORD = 0.1
_CHARACTER = 0.4
_HIRAGANA = 0.1
"""Mostly endings and particles."""
# These say what kind of page is wanted, and a page of that kind need not use them.
_FORM_WORDS = frozenset(
    words("""
    recipe recipes tutorial tutorials guide tips ideas review reviews diy homemade explained introduction
    intro basics beginner beginners example examples learn best easy simple blog vs
    receta recetas guía consejos
    """)
)


def goodness(signals: Signals, similarity: Array, is_listing: Array, pages: int) -> Array:
    if not signals.query.terms.words:
        return np.full(len(similarity), bool(signals.query.requirements))
    return (log_odds(signals, similarity, is_listing, pages) > 0) | is_insisted_on(signals, is_listing)


def log_odds(signals: Signals, similarity: Array, is_listing: Array, pages: int = _USUAL_LIBRARY) -> Array:
    known: dict[str, Array | float] = {
        **evidence(signals),
        "similarity": np.nan_to_num(similarity),
        "listing": is_listing,
        "library": math.log10(max(pages, 1) / _USUAL_LIBRARY),
        "bias": 1,
    }
    table = np.empty((len(QUIET), len(similarity)))
    for row, name in enumerate(QUIET):
        table[row] = known[name]
    with_meaning, without = _WEIGHTS @ table
    return np.asarray(np.where(np.isnan(similarity), without, with_meaning))


def is_insisted_on(signals: Signals, is_listing: Array) -> Array:
    """A post that has a quoted phrase and all the other words is wanted, whatever it is about."""
    return np.asarray(signals.query.is_exact & (signals.coverage > 0.999) & ~is_listing)


def evidence(signals: Signals) -> dict[str, Array | float]:
    terms = signals.query.terms
    title, headings, main = (_by_word(signals.counts[field], terms) for field in (TITLE, HEADINGS, MAIN))
    uses = TITLE_COUNT * title + headings + main
    weights = np.array([specificity(word, key) for word, key in zip(terms.words, terms.is_key, strict=False)])
    weights = weights * ((uses > 0) | ~signals.query.is_optional[: len(weights)])
    total = weights.sum(1)
    shares = weights / np.maximum(total, 1e-9)[:, None]
    density = uses / (uses + 0.5 + 1.5 * signals.lengths[:, None] / _USUAL_LENGTH)
    return {
        "coverage": (shares * (uses > 0)).sum(1),
        "title": (shares * (title > 0)).sum(1),
        "density": (shares * density).sum(1),
        "together": (shares * signals.closeness[:, : len(terms.words)]).sum(1),
        "specificity": np.minimum((weights * (uses > 0)).sum(1), _SPECIFIC_ENOUGH),
        "single": float(terms.is_key.sum() == 1),
        "errand": float(is_errand(terms.typed)),
    }


def _by_word(counts: Array, terms: Terms) -> Array:
    """A character counts only beside one of its neighbours in the query."""
    by_word = counts[:, : len(terms.words)]
    if terms.pairs:
        by_word, columns = by_word.T.copy(), np.array(terms.pairs).T
        by_word[columns.ravel()] = 0
        for side in columns:
            np.maximum.at(by_word, side, counts[:, len(terms.words) :].T)
        return by_word.T
    return by_word


@lru_cache(maxsize=4096)
def specificity(word: str, is_key: bool) -> float:
    """About 1 for a word that is rare in English at large, and 0.3 for one like "time"."""
    if is_unspaced(word):
        return _HIRAGANA if "ぁ" <= word[0] <= "ゟ" else _CHARACTER
    if not is_key or word in _FORM_WORDS:
        return _STOP_WORD
    if word.isdigit():
        return 0.5
    rarity = -math.log10(dictionary().uses(word) / DICTIONARY_USES + 1e-6)
    return max(rarity - 2, 1) / 4
