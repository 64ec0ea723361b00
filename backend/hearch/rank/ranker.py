"""Candidates to scored pools, for one request: it sees one view of the index and one set of options."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hearch.errors import HearchError
from hearch.index.arrays import Array
from hearch.index.conditions import AllOf, AmongPages, Condition, Has, Not, Trait
from hearch.index.engine import Index
from hearch.index.protocol import Matches
from hearch.page import urls
from hearch.page.model import Depth
from hearch.rank import quiet, scoring, syntax
from hearch.rank.completion import completed
from hearch.rank.meaning import Meaning
from hearch.rank.options import Options
from hearch.rank.pool import Pool
from hearch.rank.query import Query, filters, prepare
from hearch.rank.reranker import RERANKED_PAGES, Reranker
from hearch.rank.signals import Signals
from hearch.rank.terms import Lexicon
from hearch.rank.weights import Weights
from hearch.store import pages, searching, sites
from hearch.store.database import Database

_CONTEXT_PAGES = 40
_ALL = 0.999


class Ranker:
    def __init__(
        self, db: Database, index: Index, options: Options, weights: Weights, also: tuple[Condition, ...] = ()
    ) -> None:
        self._db, self._index, self.options, self.weights = db, index, options, weights
        self.reader = index.engine.reader()
        self.lexicon = Lexicon(self.reader, weights)
        self._filters = filters(sites.blocked_ids(db), options) + also
        self._problem = ""
        self._unconfirmed: list[int] = []

    @property
    def notice(self) -> str:
        if self.options.skip_top and not searching.has_popular_list(self._db):
            return "No sites were skipped: subscribe to a ranked list of popular sites first."
        return self.reader.notice or self._problem

    def prepare(self, text: str) -> Query:
        """With operators; and while it is being typed, with its last word completed."""

        def best_pages(earlier: str) -> Array:
            query = prepare(self._db, self.lexicon, syntax.parse(earlier))
            return self.matches(query, _CONTEXT_PAGES * query.terms.has_content).page_ids

        text, others = completed(text, self.lexicon, best_pages) if self.options.typing else (text, [])
        return prepare(self._db, self.lexicon, syntax.parse(text), completions=others)

    def matches(self, query: Query, limit: int, least_score: float = 0.0) -> Matches:
        if not limit or (not query.terms.words and all(isinstance(each, Not) for each in query.requirements)):
            return Matches(np.zeros(0, np.int64), np.zeros(0, np.int64))
        request = replace(query.request(self._filters, self.options, limit), least_score=least_score)
        found = self.reader.best(request)
        if request.terms and query.is_optional.all() and len(found.page_ids) < limit:
            # Pages can pass with none of the words, as in `kite OR site:example.org`.
            rest = AllOf((request.condition, Not(AmongPages(tuple(found.page_ids.tolist())))))
            more = self.reader.best(
                replace(request, terms=[], weights=[], condition=rest, limit=limit - len(found.page_ids))
            )
            found = Matches(
                np.append(found.page_ids, more.page_ids), np.append(found.site_ids, more.site_ids)
            )
        return self._without_popular(found)

    def possible_matches(self, query: Query, found: Matches, limit: int) -> Matches:
        """Brief pages that have the words of a phrase, in an order that only their full text could tell."""
        if query.loose_requirements == query.requirements or not self.reader.statistics.brief:
            return Matches(found.page_ids[:0], found.site_ids[:0])
        others = (Has(Trait.BRIEF), Not(AmongPages(tuple(found.page_ids.tolist()))))
        possible = self.matches(replace(query, requirements=query.loose_requirements + others), limit)
        self._unconfirmed += possible.page_ids.tolist()
        return possible

    def allowed(self, query: Query, page_ids: Sequence[int]) -> list[int]:
        """Those of the pages that meet the query's requirements and the options' filters."""
        if not page_ids or not (query.requirements or self._filters or self.options.skip_top):
            return list(page_ids)
        request = query.request((AmongPages(tuple(page_ids)), *self._filters), self.options, len(page_ids))
        passed = set(
            self._without_popular(self.reader.best(replace(request, terms=[], weights=[]))).page_ids.tolist()
        )
        return [page_id for page_id in page_ids if page_id in passed]

    def meaning(self, query: Query) -> Meaning | None:
        """None when meaning can play no part."""
        try:
            return Meaning.of(query, self._index.vectors)
        except HearchError as error:
            self._problem = f"Searching by words alone: {error}."
            return None

    def score(
        self, query: Query, meaning: Meaning | None, page_ids: Sequence[int], reranker: Reranker | None = None
    ) -> Pool | None:
        """None if none of the pages is left."""
        known = searching.priors(self._db, page_ids)
        documents = self.reader.documents(
            np.array([each for each in page_ids if each in known], np.int64),
            [term for term, _ in query.terms.counted],
        )
        priors = [known[page_id] for page_id in documents.page_ids.tolist()]
        if not priors:
            return None
        signals, similarity = Signals(query, documents), np.full(len(priors), np.nan)
        statistics, is_listing = self.reader.statistics, scoring.listings(priors)
        parts = scoring.lexical_parts(signals, is_listing, statistics.mean_length, self.options, self.weights)
        if (inexact := signals.inexact()).any():
            parts["variant"] = scoring.discount(parts, inexact, self.weights.variant)
        if meaning:
            more, similarity = meaning.judge(
                documents.page_ids,
                np.sum(list(parts.values()), 0),
                self.weights,
                signals.depths == Depth.BRIEF.value,
            )
            parts |= more
            if inexact.any():
                # Meaning is cut only where no word is exact, or a variant could be worse than a missing word.
                parts["variant"] += scoring.discount(more, inexact > _ALL, self.weights.variant)
        is_good = quiet.goodness(signals, similarity, is_listing, statistics.pages)
        if self._unconfirmed:
            is_unconfirmed = np.isin(documents.page_ids, self._unconfirmed)
            parts["unconfirmed"] = scoring.discount(parts, is_unconfirmed, self.weights.unconfirmed_phrase)
            is_good &= ~is_unconfirmed
        if reranker and query.terms.words:
            totals = scoring.combine(parts, priors, self.options, self.weights).totals
            parts["reranker"] = self._verdicts(reranker, query, documents.page_ids, totals)
        scores = scoring.combine(parts, priors, self.options, self.weights)
        return Pool(priors, signals, scores, is_good, similarity)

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
