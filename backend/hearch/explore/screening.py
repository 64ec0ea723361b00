"""The good posts for each of many queries, at a fraction of what a search for each would cost."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.index.arrays import Array
from hearch.index.conditions import InLanguage
from hearch.page.model import Depth, PageKind
from hearch.rank import quiet, scoring, syntax
from hearch.rank.hits import TITLE
from hearch.rank.options import MAX_QUERY_LENGTH
from hearch.rank.query import Query, prepare
from hearch.rank.results import Hit
from hearch.rank.signals import Signals
from hearch.store import searching
from hearch.text import words


class Screen:
    """For one batch of queries, which share a view of the index."""

    def __init__(self, context: Context) -> None:
        self._db, self._options, self._ranker = context.db, context.options, context.ranker()
        self._statistics = self._ranker.reader.statistics

    def expect(self, texts: Sequence[str]) -> None:
        """Asks the index for all their words at once."""
        self._ranker.lexicon.prefetch([word for text in texts for word in words.words(text)])

    def good_hits(self, text: str, limit: int, lang: str = "", subject: str = "") -> list[Hit]:
        """The best first. Only pages with a fair BM25 score are judged, and most queries have few."""
        query = self._plain(text, lang)
        share = weights.LEAST_CHARACTERS_SCORE if query.terms.pairs else weights.LEAST_SCORE
        enough = share * float(query.terms.weights[query.terms.is_key].sum()) * query.terms.has_content
        page_ids = self._ranker.matches(query, limit, enough).page_ids
        hits = self._judged(self._signals(query, page_ids)) if len(page_ids) else []
        if hits and subject:
            found = self._signals(self._plain(subject), np.array([hit.page_id for hit in hits]))
            kept = found.documents.page_ids[found.coverage >= weights.ON_SUBJECT_WORDS]
            hits = [hit for hit in hits if hit.page_id in kept]
        return sorted(hits, key=lambda hit: -hit.score)

    def _judged(self, signals: Signals) -> list[Hit]:
        """Good by search's own test. So few need no finer order than BM25, the title and the penalty give."""
        page_ids, is_good = signals.documents.page_ids, signals.coverage >= weights.EXPANSION_WORDS
        if not is_good.any():
            return []
        bm25 = signals.bm25(self._statistics.mean_length, self._options.k1, self._options.b)
        relevance = weights.EXPANSION_BM25 * bm25 + weights.EXPANSION_TITLE * signals.in_field(TITLE)
        similarity = np.full(len(page_ids), np.nan)
        if meaning := self._ranker.meaning(signals.query):
            is_brief = signals.depths == Depth.BRIEF.value
            _, similarity = meaning.judge(page_ids, relevance, self._ranker.weights, is_brief)
        is_good &= quiet.goodness(signals, similarity, np.zeros_like(is_good), self._statistics.pages)
        places = dict(zip(page_ids[is_good].tolist(), is_good.nonzero()[0].tolist(), strict=True))
        known = searching.priors(self._db, list(places)) if places else {}
        priors = [prior for prior in known.values() if prior.kind == PageKind.POST]
        if not priors:
            return []
        kept = [places[prior.page_id] for prior in priors]
        scores = scoring.combine({"bm25": relevance[kept]}, priors, self._options, self._ranker.weights)
        return [
            Hit(prior.page_id, prior.site_id, score, float(signals.coverage[place]), good=True)
            for prior, score, place in zip(priors, scores.totals.tolist(), kept, strict=True)
        ]

    def _signals(self, query: Query, page_ids: Array) -> Signals:
        # Only a brief page has words that its text does not show.
        counted = [term for term, _ in query.terms.counted if self._statistics.brief]
        return Signals(query, self._ranker.reader.documents(page_ids, counted))

    def _plain(self, text: str, lang: str = "") -> Query:
        tree = syntax.plain(text[:MAX_QUERY_LENGTH].encode(errors="replace").decode())
        query = prepare(self._db, self._ranker.lexicon, tree)
        return replace(query, requirements=(InLanguage(lang),)) if lang and query.terms.words else query
