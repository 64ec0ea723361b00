"""Careful search: MiniLM reads the best candidates, which moves them and decides which are good."""

import json
import math
from dataclasses import replace
from functools import cache
from itertools import compress, islice
from pathlib import Path
from typing import Any

import numpy as np

from hearch.index.arrays import Array
from hearch.page.depths import OPENING_CHARACTERS
from hearch.page.model import Depth, Page
from hearch.rank import quiet, scoring
from hearch.rank.meaning import points_of
from hearch.rank.minilm import MiniLM, minilm
from hearch.rank.pool import Pool
from hearch.rank.ranker import Ranker
from hearch.rank.snippets import Highlighter
from hearch.rank.variety import varied_order
from hearch.store import pages
from hearch.store.database import Database

FITTED_FILE = Path(__file__).with_name("careful.json")
"""Written by benchmarks/fit_careful.py."""

READ_PAGES = 24
_READ_OPENINGS = 6
_HOPELESS = -1.5
"""An opening seldom lifts a page from lower log-odds than these."""
_IN_GOOD_COMPANY = -0.5
"""Enough for a page when another is good, which shows that the library knows the subject."""
_LONG_QUERY = 5
_SAY_IN_LONG_QUERIES = 0.6
"""More key words than that seldom match by chance, and a snippet holds few of them."""
_WORDS_ALONE = 5
_LEXICAL_PARTS = ("bm25", "title", "headings", "main", "phrase", "proximity", "early")
_LONG_ENOUGH = 400
_TITLE_CHARACTERS = 200


def review(db: Database, ranker: Ranker, pool: Pool) -> Pool:
    """The model knows English alone. Other pages keep their verdict, and their place among those it read."""
    terms = pool.signals.query.terms
    if not (terms.words and terms.is_english):
        return pool
    best = list(islice(varied_order(pool, ranker.options, ranker.weights), READ_PAGES))
    loaded = pages.load(db, [pool.priors[place].page_id for place in best])
    held = {place: stored.page for place in best if (stored := loaded.get(pool.priors[place].page_id))}
    return reviewed(ranker, pool, held, ranker.reader.statistics.pages)


def reviewed(ranker: Ranker, pool: Pool, held: dict[int, Page], library_size: int) -> Pool:
    terms = pool.signals.query.terms
    english = {place: page for place, page in held.items() if is_english(page)}
    if not (english and terms.is_english and (model := minilm())):
        return pool

    reading = Reading(model, pool, english, library_size)
    hopes = reading.log_odds()
    hopeful = [row for row in (-hopes).argsort() if hopes[row] > _HOPELESS and not reading.is_whole[row]]
    reading.read_openings(hopeful[:_READ_OPENINGS])
    # A snippet flatters a page that only mentions the words, so it cannot make the panel speak alone.
    log_odds, places = np.minimum(reading.log_odds(), np.where(reading.is_whole, np.inf, 0)), list(english)
    sureness = np.maximum(log_odds - _IN_GOOD_COMPANY, 0) * (log_odds.max() > 0)

    is_good = quiet.is_insisted_on(pool.signals, scoring.listings(pool.priors))
    is_good[places] |= sureness > 0
    others = list(held.keys() - english.keys())
    is_good[others] = pool.is_good[others]
    pool = replace(pool, is_good=is_good & (pool.scores.parts.get("unconfirmed", 0) == 0))
    if "reranker" in pool.scores.parts:  # The user's own model has the last word on the order.
        return pool
    weights, verdicts = ranker.weights, np.full(len(is_good), np.nan)
    if terms.is_key.sum() > _LONG_QUERY:
        verdicts[places] = weights.reading * reading.closeness * _SAY_IN_LONG_QUERIES
    else:
        verdicts[places] = weights.reading * reading.closeness + weights.sureness * sureness
    return _rescored(pool, verdicts, ranker)


def _rescored(pool: Pool, verdicts: Array, ranker: Ranker) -> Pool:
    """A page that was not read gets the points of its neighbours by score, and the weakest get none."""
    parts = {name: part for name, part in pool.scores.parts.items() if name != "listing"}
    points = points_of(verdicts, np.sum(list(pool.scores.parts.values()), 0))
    scores = scoring.combine(
        parts | {"reading": points - points.min()}, pool.priors, ranker.options, ranker.weights
    )
    return replace(pool, scores=scores)


def is_english(page: Page) -> bool:
    return page.lang in ("en", "")


class Reading:
    """The snippet shows in what sense a page uses the words, and the opening whether it is about them."""

    def __init__(self, model: MiniLM, pool: Pool, by_place: dict[int, Page], library_size: int) -> None:
        self._model, self._pages, query = model, list(by_place.values()), pool.signals.query
        highlighter = Highlighter(query.spellings, query.terms.weights_by_spelling())
        keys = list(compress(query.terms.words, query.terms.is_key))[:_WORDS_ALONE]
        snippets = [_snippet(page, highlighter) for page in self._pages]
        vectors = model.encode([query.text, *keys, *snippets])
        self.query_vector, self._key_vectors = vectors[0], vectors[1 : len(keys) + 1]
        self._openings = vectors[len(keys) + 1 :]
        self.closeness = self._openings @ self.query_vector
        """Of each page's title and snippet to the query."""
        self.is_whole = np.array(
            [each == _opening(page) for each, page in zip(snippets, self._pages, strict=True)]
        )
        """Whether each page's opening has been read."""
        self._unread = _unread_evidence(pool, by_place, library_size)

    def read_openings(self, rows: list[int]) -> None:
        """Until a page's opening is read, its snippet stands in."""
        if rows:
            self._openings[rows] = self._model.encode([_opening(self._pages[row]) for row in rows])
            self.is_whole[rows] = True

    def evidence(self) -> dict[str, Array]:
        return self._unread | {
            "snippet": self.closeness,
            "opening": self._openings @ self.query_vector,
            # A page on kayaks is near to "kayak locks", but to one of its words alone.
            "lopsided": np.ptp(self._openings @ self._key_vectors.T, axis=1),
            "title_alone": self._unread["no_text"] * self.closeness,
        }

    def log_odds(self) -> Array:
        """That each page is good. The query's own vector tells whether it seeks one site."""
        fitted = _fitted()
        of_pages = sum(fitted["evidence"][name] * each for name, each in self.evidence().items())
        return np.asarray(of_pages + self.query_vector @ fitted["query"] + fitted["bias"])


def _unread_evidence(pool: Pool, by_place: dict[int, Page], library_size: int) -> dict[str, Array]:
    """Without the index's vectors, which a page may lack, and which the user may have from any encoder."""
    signals, terms = pool.signals, pool.signals.query.terms
    by_words = quiet.evidence(signals)
    of_pool = {
        "relevance": sum(pool.scores.parts[name] for name in _LEXICAL_PARTS) / 100,
        "coverage": by_words["coverage"],
        "errand": by_words["errand"],
        "length": np.log1p(np.minimum(signals.lengths, _LONG_ENOUGH)),
        "shallow": signals.depths < Depth.FULL.value,
        "listing": scoring.listings(pool.priors),
        "stop_words": 1 - terms.is_key.mean(),
        "rarest_word": max(map(quiet.specificity, terms.words, terms.is_key)),
        "library": math.log10(library_size),
    }
    evidence = {
        name: np.broadcast_to(each, len(pool.priors))[list(by_place)] for name, each in of_pool.items()
    }
    return evidence | {"no_text": np.array([not page.text for page in by_place.values()])}


def _text(page: Page) -> str:
    return page.text.removeprefix(f"{page.title}\n")


def _snippet(page: Page, highlighter: Highlighter) -> str:
    if len(_text(page)) <= OPENING_CHARACTERS:
        return _opening(page)
    return _titled(page, highlighter.page_snippet(page)[0])


def _opening(page: Page) -> str:
    return _titled(page, _text(page)[:OPENING_CHARACTERS])


def _titled(page: Page, text: str) -> str:
    return ". ".join(filter(None, [page.title[:_TITLE_CHARACTERS], text]))


@cache
def _fitted() -> dict[str, Any]:
    return dict(json.loads(FITTED_FILE.read_bytes()))
