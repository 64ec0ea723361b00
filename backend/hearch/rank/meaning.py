"""How close in meaning the candidates are to a query. When vectors are not to be had, words alone decide."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hearch.index.arrays import Array
from hearch.index.meaning.encoder import WordLlama
from hearch.index.meaning.vectors import VectorIndex, VectorView
from hearch.rank.dictionary import dictionary
from hearch.rank.query import Query
from hearch.rank.weights import Weights

_NEAR_PAGES = 20
_NEAR_ENOUGH = 0.35
"""The least similarity at which meaning alone brings a page."""
_LEAST_SCALE = 0.05
_NEIGHBOURS = 3
_UNRELATED_QUERIES = ("tuning a violin", "mortgage rates", "birds of prey")
_UNRELATED_PASSAGES = (
    "Knead the dough for ten minutes, cover it, and leave it to rise somewhere warm.",
    "The compiler rejects the program because the variable is used after it was moved.",
    "We left the harbour at dawn and reached the island before the tide turned.",
)


@dataclass(frozen=True, slots=True)
class Meaning:
    view: VectorView
    vector: Array
    floor: float

    @classmethod
    def of(cls, query: Query, index: VectorIndex) -> "Meaning | None":
        """None when there are no vectors yet, or the encoder cannot be trusted with this query."""
        terms, is_default = query.terms, isinstance(index.encoder, WordLlama)
        # WordLlama knows English alone, and would match an unknown name by the pieces of its spelling.
        if is_default and not (
            terms.is_english and (any(terms.frequencies) or any(map(dictionary().uses, terms.words)))
        ):
            return None
        if not terms.words or not (view := index.view()):
            return None
        return cls(view, index.encoder.encode_queries([query.text])[0], 0 if is_default else _floor(index))

    def near_pages(self) -> list[int]:
        nearest = self.view.nearest(self.vector, _NEAR_PAGES)
        return [page_id for page_id, cosine in nearest if self._rescaled(cosine) >= _NEAR_ENOUGH]

    def judge(
        self, page_ids: Array, lexical: Array, weights: Weights, is_brief: "Array | bool" = False
    ) -> tuple[dict[str, Array], Array]:
        """Parts of the score, and each page's similarity: NaN where it has no vectors."""
        found = self.view.similarity(self.vector, page_ids)
        similarity = self._rescaled(found.best + weights.opening_passage * (found.opening - found.best))
        similarity = np.where(is_brief, weights.brief_similarity * similarity, similarity)
        points = points_of(similarity, lexical) * weights.meaning
        relevance, is_known = lexical + points, ~np.isnan(similarity)
        support = weights.neighbour_support * support_gaps(relevance, found.page_vectors)
        if is_known.any() and not is_known.all():
            # As with its points, a page without vectors is lifted as far as pages of its rank are.
            before, after = np.sort(relevance[is_known]), np.sort((relevance + support)[is_known])
            support[~is_known] = np.interp(relevance[~is_known], before, after - before)
        return {"meaning": points, "company": support}, similarity

    def _rescaled(self, cosine: "Array | float") -> Array:
        return np.asarray((cosine - self.floor) / (1 - self.floor))


@lru_cache(maxsize=2)
def _floor(index: VectorIndex) -> float:
    """The cosine of unrelated texts, which is near 0 for some models and near 0.7 for others."""
    encoder = index.encoder
    cosines = encoder.encode_queries(_UNRELATED_QUERIES) @ encoder.encode(_UNRELATED_PASSAGES).T
    return float(np.clip(cosines.mean(), 0, 0.95))


def points_of(similarity: Array, lexical: Array) -> Array:
    """Scaled to the best lexical score, so that meaning has the same say in short and long queries."""
    is_known = ~np.isnan(similarity)
    if not is_known.any():
        return np.zeros(len(lexical))
    points: Array = max(lexical.max() / 100, _LEAST_SCALE) * np.maximum(similarity, 0)
    if not is_known.all():
        # A page that is only listed, or waits for its vectors, gets what pages of its lexical rank have.
        points[~is_known] = np.interp(
            lexical[~is_known], np.sort(lexical[is_known]), np.sort(points[is_known])
        )
    return points


def support_gaps(relevance: Array, vectors: Array) -> Array:
    """How far each page is behind the candidates most like it. Like pages answer the same queries."""
    if len(relevance) <= _NEIGHBOURS:
        return np.zeros(len(relevance))
    likeness = vectors @ vectors.T
    np.fill_diagonal(likeness, -1)
    nearest = likeness.argpartition(-_NEIGHBOURS, axis=1)[:, -_NEIGHBOURS:]
    shares = np.maximum(np.take_along_axis(likeness, nearest, 1), 0)
    theirs = (relevance[nearest] * shares).sum(1) / np.maximum(shares.sum(1), 1e-9)
    return np.asarray(np.maximum(theirs - relevance, 0))
