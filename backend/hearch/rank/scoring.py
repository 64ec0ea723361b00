"""The paper's equations 1, 2 and 4: relevance, times the site factor, against the penalty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.index.arrays import Array
from hearch.page.model import PageKind
from hearch.rank.hits import HEADINGS, TITLE
from hearch.rank.options import Options
from hearch.rank.signals import Signals
from hearch.rank.weights import Weights
from hearch.store.searching import Priors
from hearch.store.sites import Origin, Preference

PART_LABELS = {
    "bm25": "Your words, by how rare and how frequent (BM25)",
    "title": "Words in the title",
    "headings": "Words in headings",
    "main": "Has all the words",
    "phrase": "Exact phrase",
    "proximity": "Words close together",
    "early": "Words near the start",
    "meaning": "Close in meaning",
    "company": "Much like other results that match well",
    "reranker": "Judged to be about the query",
    "reading": "A model read it and found it on the subject",
    "variant": "Has the words in another spelling",
    "unconfirmed": "Has the words of the phrase, but is not held in full, so their order is unknown",
    "listing": "A tag, archive or front page",
}
_FULL_SCORE = 100


@dataclass(frozen=True, slots=True)
class Scores:
    parts: dict[str, Array]
    site_factors: Array
    bonuses: dict[str, Array]
    penalties: Array
    totals: Array
    """The inverse of the paper's cost, without its square root. About 1 is a full match."""


def lexical_parts(
    signals: Signals, is_listing: Array, mean_length: float, options: Options, weights: Weights
) -> dict[str, Array]:
    # A tag page's title is its tag, which says nothing for the page.
    whole_title = signals.whole_title() * ~is_listing
    return {
        "bm25": weights.bm25 * signals.bm25(mean_length, options.k1, options.b),
        "title": weights.title * signals.in_field(TITLE) + weights.whole_title * whole_title,
        "headings": weights.headings * signals.in_field(HEADINGS),
        "main": weights.all_terms * signals.coverage**4,
        "phrase": weights.phrase * signals.phrase() + weights.pairs * signals.pairs(),
        "proximity": weights.proximity * signals.proximity(),
        "early": weights.early * signals.early(),
    }


def combine(parts: dict[str, Array], priors: Sequence[Priors], options: Options, weights: Weights) -> Scores:
    relevance = np.sum(list(parts.values()), axis=0)
    parts = parts | {"listing": discount(parts, listings(priors), weights.listing)}
    ranks = options.pagerank * np.array([each.site_rank for each in priors])
    factors = np.array([_trust(each, weights) for each in priors]) * (1 + weights.site_rank * ranks)
    inlinks = np.array([each.inlinks for each in priors])
    bonuses = {
        "site_rank": weights.rank_bonus * ranks,
        "inlinks": weights.inlink_bonus * inlinks / (inlinks + 2),
    }
    own_penalties = np.array([each.penalty for each in priors])
    penalties = np.maximum(own_penalties - bonuses["site_rank"] - bonuses["inlinks"], 0)
    cost = 1 + options.strictness * penalties / weights.penalty_base
    totals = (1 + factors * (relevance + parts["listing"])) / cost / _FULL_SCORE
    return Scores(parts, factors, bonuses, penalties, totals)


def discount(parts: dict[str, Array], shares: Array, factor: float) -> Array:
    """The part that takes a page's relevance down to that factor, as far as its share goes."""
    return np.asarray(np.sum(list(parts.values()), axis=0) * shares * (factor - 1))


def listings(priors: Sequence[Priors]) -> Array:
    return np.array([each.kind == PageKind.LISTING for each in priors])


def _trust(prior: Priors, weights: Weights) -> float:
    if prior.preference == Preference.BOOST:
        return weights.boosted
    if prior.preference == Preference.DEMOTE:
        return weights.demoted
    if prior.origin == Origin.USER:
        return weights.own_site
    return weights.assessed_site if prior.is_assessed else 1.0
