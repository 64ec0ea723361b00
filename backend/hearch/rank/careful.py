"""Careful search: MiniLM reads the best candidates, which moves them and decides which are good."""

from dataclasses import replace
from itertools import islice

import numpy as np

from hearch.index.arrays import Array
from hearch.page.model import Page
from hearch.rank import quiet, scoring
from hearch.rank.meaning import points_of, support_gaps
from hearch.rank.minilm import minilm
from hearch.rank.pool import Pool
from hearch.rank.ranker import Ranker
from hearch.rank.reading import Reading, vectors
from hearch.rank.variety import varied_order
from hearch.store import pages
from hearch.store.database import Database

READ_PAGES = 24
_READ_OPENINGS = 6
_HOPELESS = -2.0
"""An opening seldom lifts a page from lower log-odds than these."""
IN_GOOD_COMPANY = -0.8
"""Enough for a page when another is good, which shows that the library knows the subject."""
_LONG_QUERY = 5
_SAY_IN_LONG_QUERIES = 0.6
"""More key words than that seldom match by chance, and a snippet holds few of them."""


def review(db: Database, ranker: Ranker, pool: Pool) -> Pool:
    terms = pool.signals.query.terms
    if not (terms.words and terms.is_english):
        return pool
    best = list(islice(varied_order(pool, ranker.options, ranker.weights), READ_PAGES))
    loaded = pages.load(db, [pool.priors[place].page_id for place in best])
    held = {place: stored.page for place in best if (stored := loaded.get(pool.priors[place].page_id))}
    return reviewed(ranker, pool, held)


def reviewed(ranker: Ranker, pool: Pool, held: dict[int, Page]) -> Pool:
    """The model knows English alone. Other pages keep their verdict, and their place among those it read."""
    english = {place: page for place, page in held.items() if is_english(page)}
    if not (english and pool.signals.query.terms.is_english and (model := minilm())):
        return pool

    reading, places = Reading(model, pool, english), list(english)
    hopes = reading.log_odds()
    hopeful = [row for row in (-hopes).argsort() if hopes[row] > _HOPELESS and not reading.is_whole[row]]
    reading.read_openings(hopeful[:_READ_OPENINGS])
    # A snippet flatters a page that only mentions the words, so it cannot make the panel speak alone.
    log_odds = np.minimum(reading.log_odds(), np.where(reading.is_whole, np.inf, 0))
    sureness = np.maximum(log_odds - IN_GOOD_COMPANY, 0) * (log_odds.max() > 0)

    is_good = quiet.is_insisted_on(pool.signals, scoring.listings(pool.priors))
    is_good[places] |= sureness > 0
    others = list(held.keys() - english.keys())
    is_good[others] = pool.is_good[others]
    pool = replace(pool, is_good=is_good & (pool.scores.parts.get("unconfirmed", 0) == 0))
    if "reranker" in pool.scores.parts:  # The user's own model has the last word on the order.
        return pool
    return _rescored(ranker, pool, places, reading, sureness)


def is_english(page: Page) -> bool:
    return page.lang in ("en", "")


def _rescored(ranker: Ranker, pool: Pool, places: list[int], reading: Reading, sureness: Array) -> Pool:
    """A page that was not read gets the points of its neighbours by score, and the weakest get none."""
    weights, relevance = ranker.weights, np.sum(list(pool.scores.parts.values()), 0)
    snippet, opening = reading.closeness(reading.snippets), reading.closeness(reading.openings)
    verdicts = np.full(len(relevance), np.nan)
    verdicts[places] = weights.reading * (snippet + weights.read_opening * (opening - snippet))
    verdicts[places] += weights.words_matched * reading.words_matched()
    is_long = pool.signals.query.terms.is_key.sum() > _LONG_QUERY
    points = points_of(verdicts * (_SAY_IN_LONG_QUERIES if is_long else 1), relevance)
    gaps = support_gaps((relevance + points)[places], vectors(reading.snippets))
    points[places] += weights.read_support * gaps + (not is_long) * weights.sureness * sureness
    parts = {name: part for name, part in pool.scores.parts.items() if name != "listing"}
    scores = scoring.combine(parts | {"reading": points - points.min()}, pool.priors, ranker.options, weights)
    return replace(pool, scores=scores)
