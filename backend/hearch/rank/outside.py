"""Judges pages that the library does not hold, such as another engine's results, as if it did."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.index import analysis
from hearch.index.arrays import Array, starts_of
from hearch.index.conditions import AllOf, AnyOf, Condition, InLanguage, Not, Phrase
from hearch.index.protocol import Documents
from hearch.page.model import Page
from hearch.rank import careful, quiet, scoring
from hearch.rank.languages import is_foreign
from hearch.rank.pool import Pool
from hearch.rank.query import Query
from hearch.rank.ranker import Ranker
from hearch.rank.signals import Signals
from hearch.store.searching import Priors
from hearch.text.stems import stemmer_of
from hearch.text.words import UNSPACED_LANGUAGES

_WEB_PAGES = 50_000
"""The size of library whose bar they must pass: they were picked from many, whatever the user has."""


def are_good(ranker: Ranker, query: Query, pages: Sequence[Page], own_language: str) -> list[bool]:
    if not (pages and query.terms.words):
        return [False] * len(pages)
    pool = _pool(ranker, query, pages)
    is_good = careful.reviewed(ranker, pool, dict(enumerate(pages))).is_good
    # A query passes for English in a library that lacks its language, so the dictionary must tell.
    unsure = replace(query, terms=replace(query.terms, is_english=False))
    return [
        bool(is_good[place])
        and _meets_operators(pool, place, page.lang)
        and not is_foreign(page.lang, query if _is_stemmed(ranker, page) else unsure, own_language)
        for place, page in enumerate(pages)
    ]


def _is_stemmed(ranker: Ranker, page: Page) -> bool:
    """A query's words are stemmed only for the library's languages, and for English."""
    return page.lang in UNSPACED_LANGUAGES or stemmer_of(page.lang) in ranker.lexicon.stemmers


def _pool(ranker: Ranker, query: Query, pages: Sequence[Page]) -> Pool:
    """Each page's place is its place among those given."""
    stemmable = [page if _is_stemmed(ranker, page) else replace(page, lang="en") for page in pages]
    priors = [Priors(0, 0, page.penalty, page.kind, 0, "", "", False, 0) for page in pages]
    signals, is_listing = Signals(query, _documents(stemmable)), scoring.listings(priors)
    parts = scoring.lexical_parts(signals, is_listing, analysis.LISTED_LENGTH, ranker.options, ranker.weights)
    scores = scoring.combine(parts, priors, ranker.options, ranker.weights)
    similarity = np.full(len(pages), np.nan)
    return Pool(
        priors, signals, scores, quiet.goodness(signals, similarity, is_listing, _WEB_PAGES), similarity
    )


def _meets_operators(pool: Pool, place: int, lang: str) -> bool:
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
