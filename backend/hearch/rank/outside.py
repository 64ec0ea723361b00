"""Scores pages that the library does not hold, such as another engine's results, as if it did."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.index import analysis
from hearch.index.arrays import Array, starts_of
from hearch.index.conditions import AllOf, AnyOf, Condition, InLanguage, Not, Phrase
from hearch.index.protocol import Documents
from hearch.page.model import Page
from hearch.rank import quiet, scoring
from hearch.rank.pool import Pool
from hearch.rank.query import Query
from hearch.rank.ranker import Ranker
from hearch.rank.signals import Signals
from hearch.store.searching import Priors
from hearch.text.stems import stemmer_of
from hearch.text.words import UNSPACED_LANGUAGES

WEB_PAGES = 50_000
"""The size of library whose bar they must pass: they were picked from many, whatever the user has."""


def pool_of(ranker: Ranker, query: Query, pages: Sequence[Page]) -> Pool:
    """Each page's place is its place among those given."""
    # A query's words are stemmed only for the library's languages, and for English.
    stemmable = [
        page
        if page.lang in UNSPACED_LANGUAGES or stemmer_of(page.lang) in ranker.lexicon.stemmers
        else replace(page, lang="en")
        for page in pages
    ]
    priors = [Priors(0, 0, page.penalty, page.kind, 0, "", "", False, 0) for page in pages]
    signals, is_listing = Signals(query, _documents(stemmable)), scoring.listings(priors)
    parts = scoring.lexical_parts(signals, is_listing, analysis.LISTED_LENGTH, ranker.options, ranker.weights)
    scores = scoring.combine(parts, priors, ranker.options, ranker.weights)
    similarity = np.full(len(pages), np.nan)
    return Pool(
        priors, signals, scores, quiet.goodness(signals, similarity, is_listing, WEB_PAGES), similarity
    )


def meets_operators(pool: Pool, place: int, lang: str) -> bool:
    """By what is known of the page. A site or a date that is asked for is taken to be another."""
    documents = pool.signals.documents
    terms = documents.terms[documents.starts[place] : documents.starts[place + 1]].tolist()

    def meets(condition: Condition) -> bool:
        match condition:
            case Phrase(words, in_title):
                end = documents.title_ends[place] if in_title else len(terms)
                return any(
                    all(terms[start + step] in word for step, word in enumerate(words))
                    for start in range(end - len(words) + 1)
                )
            case Not(part):
                return not meets(part)
            case AllOf(parts):
                return all(map(meets, parts))
            case AnyOf(parts):
                return any(map(meets, parts))
        return condition == InLanguage(lang)

    return meets(AllOf(pool.signals.query.requirements))


def _documents(pages: Sequence[Page]) -> Documents:
    analyser = analysis.Analyser()
    fields = [analyser.fields(page) for page in pages]
    ends: Array = np.cumsum([list(map(len, each)) for each in fields], axis=1) // analysis.WORD_BYTES
    numbers = np.frombuffer(b"".join(b"".join(each) for each in fields), np.uint32)
    return Documents(
        page_ids=np.arange(len(pages)),
        terms=analyser.tables()[0][numbers],
        starts=starts_of(ends[:, 2]),
        title_ends=ends[:, 0],
        heading_ends=ends[:, 1],
        lengths=np.array(list(map(analysis.length_of, pages, ends[:, 2]))),
        traits=np.array(list(map(analysis.traits_of, pages))),
    )
