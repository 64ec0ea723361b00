"""What the last word of a query may become, while it is still being typed."""

from collections.abc import Callable

import numpy as np

from hearch.index import bm25
from hearch.index.analysis import TITLE_COUNT
from hearch.index.arrays import Array
from hearch.rank import syntax
from hearch.rank.dictionary import dictionary
from hearch.rank.query import wanted_text
from hearch.rank.terms import Lexicon
from hearch.text import words

_SHORTEST = 2
_CANDIDATES = 24
_KEPT = 6
_ODDS = 20
"""A word that the dictionary lacks gives way to a completion that is used so many times as often."""


def completed(query: str, lexicon: Lexicon, best_pages: Callable[[str], Array]) -> tuple[str, list[str]]:
    """The query with its likeliest last word, and the next likeliest words.

    `best_pages` is asked about the words before it, so that "box ki" becomes a kite and not a kind.
    """
    start = _start_of_unfinished(query)
    if start is None:
        return query, []
    typed, reader = words.fold(query[start:]), lexicon.reader
    uses = reader.completions(typed, _CANDIDATES)
    own_terms = lexicon.alternatives(typed)
    others = [word for word in uses if lexicon.alternatives(word) != own_terms]
    own_pages, *pages = lexicon.frequencies([typed, *others])
    # The counts of words outlive their pages until a merge.
    held = {word: count for word, count in zip(others, pages, strict=True) if count}
    if not held:
        return query, []
    company = _company(lexicon, held, best_pages(query[:start]))
    likely = sorted(held, key=lambda word: (-company[word], -uses[word]))[:_KEPT]
    own_uses = sum(count for word, count in uses.items() if word not in others)
    if own_pages and (dictionary().uses(typed) or own_uses * _ODDS >= uses[likely[0]]):
        return query, likely
    return query[:start] + likely[0], [*likely[1:], typed]


def _start_of_unfinished(query: str) -> int | None:
    """None after a space or a mark, and in an exclusion, an operator or a field such as `site:`."""
    start, end = (words.spans(query) or [(0, 0)])[-1]
    if end < len(query) or end - start < _SHORTEST or words.is_unspaced(query[start:]):
        return None
    wanted, before = (wanted_text(syntax.parse(text)) for text in (query, query[:start]))
    return start if wanted.endswith(query[start:]) and wanted != before else None


def _company(lexicon: Lexicon, pages_of: dict[str, int], page_ids: Array) -> dict[str, float]:
    """How much each word is used on these pages, weighed by its rarity."""
    if not len(page_ids):
        return dict.fromkeys(pages_of, 0)
    alternatives = [lexicon.alternatives(word) for word in pages_of]
    counts = lexicon.reader.documents(page_ids, [each for own in alternatives for each in own]).counts
    totals = np.split(counts.clip(max=2 * TITLE_COUNT).sum(0), np.cumsum(list(map(len, alternatives)))[:-1])
    return {
        word: float(own.sum()) * bm25.idf(pages, lexicon.reader.statistics.pages)
        for (word, pages), own in zip(pages_of.items(), totals, strict=True)
    }
