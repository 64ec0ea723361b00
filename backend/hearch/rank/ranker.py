"""Candidates to scored pools, for one request: it sees one view of the index and one set of options."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.errors import HearchError
from hearch.index.arrays import Array
from hearch.index.conditions import AmongPages, Condition
from hearch.index.engine import Index
from hearch.index.meaning.encoder import WordLlama
from hearch.index.meaning.vectors import VectorView
from hearch.index.protocol import Matches
from hearch.page import urls
from hearch.rank import quiet, scoring
from hearch.rank.options import Options
from hearch.rank.pool import Pool
from hearch.rank.query import Query, filters
from hearch.rank.reranker import RERANKED_PAGES, Reranker
from hearch.rank.signals import Signals
from hearch.rank.terms import Lexicon
from hearch.rank.weights import Weights
from hearch.store import pages, searching, sites
from hearch.store.database import Database

_NEAR_PAGES = 20
_NEAR_ENOUGH = 0.35
"""The least similarity at which meaning alone brings a page."""


class Ranker:
    def __init__(
        self, db: Database, index: Index, options: Options, weights: Weights, also: tuple[Condition, ...] = ()
    ) -> None:
        self._db, self._index, self.options, self.weights = db, index, options, weights
        self.reader = index.engine.reader()
        self.lexicon = Lexicon(self.reader, weights)
        self._filters = filters(sites.blocked_ids(db), options) + also
        self._problem = ""
        self._vectors: VectorView | None = None
        try:
            self._vectors = index.vectors.view()
        except HearchError as error:
            self._problem = f"Searching by words alone: {error}."

    @property
    def notice(self) -> str:
        if self.options.skip_top and not searching.has_popular_list(self._db):
            return "No sites were skipped: subscribe to a ranked list of popular sites first."
        return self.reader.notice or self._problem

    def matches(self, query: Query, limit: int) -> Matches:
        if not query.terms.words and not query.requirements:
            return Matches(np.zeros(0, np.int64), np.zeros(0, np.int64))
        return self._without_popular(self.reader.best(query.request(self._filters, self.options, limit)))

    def allowed(self, query: Query, page_ids: Sequence[int]) -> list[int]:
        """Those of the pages that meet the query's requirements and the options' filters."""
        if not page_ids or not (query.requirements or self._filters or self.options.skip_top):
            return list(page_ids)
        request = query.request((AmongPages(tuple(page_ids)), *self._filters), self.options, len(page_ids))
        passed = set(
            self._without_popular(self.reader.best(replace(request, terms=[], weights=[]))).page_ids.tolist()
        )
        return [page_id for page_id in page_ids if page_id in passed]

    def vector(self, query: Query) -> Array | None:
        """None when meaning can play no part."""
        if not self._vectors or not query.terms.words:
            return None
        try:
            return np.asarray(self._index.vectors.encoder.encode_queries([query.text])[0])
        except HearchError as error:
            self._problem = f"Searching by words alone: {error}."
            return None

    def near(self, query: Query, vector: Array | None) -> list[int]:
        if vector is None or self._vectors is None or not self._is_understood(query):
            return []
        nearest = self._vectors.nearest(vector, _NEAR_PAGES)
        return self.allowed(query, [page_id for page_id, cosine in nearest if cosine >= _NEAR_ENOUGH])

    def score(
        self, query: Query, vector: Array | None, page_ids: Sequence[int], reranker: Reranker | None = None
    ) -> Pool | None:
        """None if none of the pages is left."""
        known = searching.standings(self._db, page_ids)
        documents = self.reader.documents(np.array([each for each in page_ids if each in known], np.int64))
        standings = [known[page_id] for page_id in documents.page_ids.tolist()]
        if not standings:
            return None
        signals = Signals(query, documents)
        parts = scoring.lexical_parts(signals, self.reader.statistics.mean_length, self.options, self.weights)
        similarity = np.full(len(standings), np.nan)
        if vector is not None and self._vectors is not None:
            similarity = scoring.blended(self._vectors.similarity(vector, documents.page_ids), self.weights)
            is_understood = self._is_understood(query)
            weight = self.weights.meaning * (1 if is_understood else self.weights.foreign_meaning)
            parts["meaning"] = scoring.meaning_points(
                similarity, np.sum(list(parts.values()), axis=0), weight
            )
            similarity = similarity if is_understood else similarity * np.nan
        if reranker and query.terms.words:
            totals = scoring.combine(parts, standings, self.options, self.weights).totals
            parts["reranker"] = self._verdicts(reranker, query, documents.page_ids, totals)
        scores = scoring.combine(parts, standings, self.options, self.weights)
        return Pool(standings, signals, scores, quiet.goodness(signals, similarity))

    def _is_understood(self, query: Query) -> bool:
        return query.terms.is_english or not isinstance(self._index.vectors.encoder, WordLlama)

    def _verdicts(self, reranker: Reranker, query: Query, page_ids: Array, totals: Array) -> Array:
        points, best = np.zeros(len(page_ids)), (-totals).argsort(kind="stable")[:RERANKED_PAGES].tolist()
        loaded = pages.load(self._db, page_ids[best].tolist())
        try:
            for place in best:
                if stored := loaded.get(int(page_ids[place])):
                    points[place] = (
                        self.weights.reranker * totals.max() * reranker.judge(query.text, stored.page)
                    )
        except HearchError as error:
            self._problem = f"Not reranked: {error}."
            points[:] = 0
        return points

    def _without_popular(self, matches: Matches) -> Matches:
        """The Million Short filter. A site goes with its registered domain, but a tenant stands alone."""
        if not self.options.skip_top:
            return matches
        names = searching.site_names(self._db, np.unique(matches.site_ids).tolist())
        owners = {
            site_id: (name, urls.owner_of(name) if "/" not in name else name)
            for site_id, name in names.items()
        }
        popular = searching.popular_among(
            self._db, [n for each in owners.values() for n in each], self.options.skip_top
        )
        is_kept = ~np.isin(
            matches.site_ids, [site_id for site_id, each in owners.items() if popular.intersection(each)]
        )
        return Matches(matches.page_ids[is_kept], matches.site_ids[is_kept])
