"""A set of candidates with their scores, and the explanation of each."""

from dataclasses import dataclass, field

import numpy as np

from hearch.index.arrays import Array
from hearch.page.model import Page
from hearch.rank.results import Explanation, Hit, Points
from hearch.rank.scoring import PART_LABELS, Scores
from hearch.rank.signals import Signals
from hearch.store.searching import Priors

_BONUS_LABELS = {"site_rank": "Other sites link to this one", "inlinks": "Well linked within its site"}


@dataclass(frozen=True, slots=True)
class Pool:
    priors: list[Priors]
    signals: Signals
    scores: Scores
    is_good: Array
    similarity: Array = field(default_factory=lambda: np.zeros(0))
    """In meaning; NaN for a page without vectors."""

    def hit(self, place: int) -> Hit:
        prior, score, coverage = (
            self.priors[place],
            self.scores.totals[place],
            self.signals.coverage[place],
        )
        return Hit(prior.page_id, prior.site_id, float(score), float(coverage), bool(self.is_good[place]))

    def explain(self, place: int, page: Page, percentile: float) -> Explanation:
        scores = self.scores
        parts = [
            Points(name, PART_LABELS[name], round(float(each[place]), 2))
            for name, each in scores.parts.items()
        ]
        signals = [Points(signal.name, signal.label, signal.points) for signal in page.signals]
        for name, bonuses in scores.bonuses.items():
            if page.penalty and (bonus := round(float(bonuses[place]), 2)):
                signals.append(Points(name, _BONUS_LABELS[name], -bonus))
        return Explanation(
            parts=[part for part in parts if part.points or part.name == "bm25"],
            site_factor=round(float(scores.site_factors[place]), 3),
            penalty=round(float(scores.penalties[place]), 2),
            signals=signals,
            percentile=round(percentile, 1),
            tiles=self.signals.tiles(place),
        )
