"""Every weight of the ranking, one set for all libraries. benchmarks/relevance.py shows their gains."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Weights:
    # Defaults of what the user can set for each query.
    k1: float = 1.5
    b: float = 0.75
    relevance: float = 0.95
    diversity: float = 0.03
    fairness: float = 0.02
    pagerank: float = 1.0
    strictness: float = 20.0

    # The query's terms, as shares of their IDF.
    stop_word: float = 0.5
    lone_character: float = 0.7
    character_pair: float = 1.0

    # The parts of relevance: points for a signal of 1.
    bm25: float = 100.0
    title: float = 5.0
    whole_title: float = 30.0
    headings: float = 3.0
    all_terms: float = 5.0
    phrase: float = 10.0
    pairs: float = 5.0
    proximity: float = 5.0
    early: float = 15.0
    meaning: float = 110.0
    neighbour_support: float = 0.6
    """How far a page is lifted toward the three candidates most like it, if these score higher."""
    reranker: float = 100.0
    reading: float = 150.0
    """For the cosine that careful search finds."""
    read_opening: float = 0.25
    """The opening's share in that cosine, beside the snippet's."""
    words_matched: float = 50.0
    """For how well the snippet's tokens match those of the query's words."""
    read_support: float = 0.25
    """As `neighbour_support`, among the pages that were read."""
    sureness: float = 200.0
    """For each unit of log-odds by which careful search calls a page good."""

    # Meaning: a page's similarity is its best passage's, blended with its opening one's.
    opening_passage: float = 0.3
    brief_similarity: float = 1.05
    """Makes up for a brief page's having one vector, and so no best passage."""

    # The site factor.
    boosted: float = 1.5
    demoted: float = 0.4
    own_site: float = 1.05
    assessed_site: float = 1.03
    site_rank: float = 0.05
    listing: float = 0.45

    # The penalty, and the bonuses that can cancel it.
    penalty_base: float = 501.0
    rank_bonus: float = 2.0
    inlink_bonus: float = 1.0

    # Variety.
    exposure_decay: float = 0.2
    worth_the_top: float = 0.5
    """A new site goes before a repeat if it is good, or has as many words and this share of the score."""

    # The share of its relevance that a doubtful match keeps.
    unconfirmed_phrase: float = 0.4
    variant: float = 0.6
    """For words that a page has only in other spellings."""


WEIGHTS = Weights()
