"""Tells small pages from commercial ones: python -m benchmarks.quality DATA_FOLDER [--fit]

Static sites are easy, so they help to fit the points but are left out of every figure.
"""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from sklearn.metrics import roc_auc_score

from benchmarks.wild import host_group
from hearch.page.encoding import decode
from hearch.page.quality.signals import ADMISSION_THRESHOLD, MOST_FORGIVEN, RULES
from hearch.page.reader import read_evidence

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

FOLDS = 10
NAMES = [rule.observe.__name__ for rule in RULES]
# The fit starts from Marginalia's points, and 4 elsewhere. Few labelled pages may only bend them.
PRIOR = {
    "ads": 7.5,
    "ad_technology": 5,
    "affiliate_links": 5,
    "consent": 2.5,
    "popover": 2.5,
    "analytics": 2.5,
}
DEFAULT_PRIOR = 4.0
PRIOR_SPREAD = 3.0
LEAST_POINTS = 1.0
POINTS_A_LOGIT = 3.0
# The labels say what a site is, so they cannot weigh thin writing or a banner; ads set the scale.
FIXED = ("ads", "consent", "spam", "short_page", "short_sentences")
STATIC_WEIGHT = 0.1
# Wrongly admitting costs more than wrongly refusing: the user can always add a site.
SMALL_WEIGHT = 0.7


@dataclass(frozen=True)
class Sample:
    urls: list[str]
    kinds: NDArray[np.str_]
    commercial: Mask
    strengths: Floats
    """One row a page, one column a rule."""

    @property
    def scored(self) -> Mask:
        return np.asarray(self.kinds != "static-site")


def load(data: Path) -> Sample:
    with (data / "wild" / "quality.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    pages = (read_evidence(decode((data / row["file"]).read_bytes()), row["url"]) for row in rows)
    return Sample(
        [row["url"] for row in rows],
        np.array([row["kind"] for row in rows]),
        np.array([row["label"] == "commercial" for row in rows]),
        np.array([[rule.observe(evidence) for rule in RULES] for evidence in pages]),
    )


def fit(sample: Sample, used: Mask) -> tuple[Floats, float]:
    """Points and a threshold, by logistic regression in which no signal may change its sign."""
    strengths, commercial, scored = sample.strengths[used], sample.commercial[used], sample.scored[used]
    small_weight = SMALL_WEIGHT * commercial.sum() / (scored & ~commercial).sum()
    weights = np.where(commercial, 1, np.where(scored, small_weight, STATIC_WEIGHT))
    prior = np.array(
        [
            np.sign(rule.points) * PRIOR.get(name, DEFAULT_PRIOR)
            for name, rule in zip(NAMES, RULES, strict=True)
        ]
    )
    bounds = [
        (rule.points, rule.points)
        if name in FIXED
        else (LEAST_POINTS, None)
        if rule.points > 0
        else (None, -LEAST_POINTS)
        for name, rule in zip(NAMES, RULES, strict=True)
    ]

    def loss(values: Floats) -> float:
        margins = (
            np.where(commercial, 1, -1) * (penalties_of(strengths, values[:-1]) - values[-1]) / POINTS_A_LOGIT
        )
        return float(
            weights @ np.logaddexp(0, -margins) + (((values[:-1] - prior) / PRIOR_SPREAD) ** 2).sum() / 2
        )

    values = minimize(loss, np.append(prior, 10), bounds=[*bounds, (0, None)]).x
    return np.round(2 * values[:-1]) / 2, round(2 * values[-1]) / 2


def report(title: str, sample: Sample, shown: Mask, penalties: Floats, thresholds: Floats | float) -> None:
    refused, commercial = penalties > thresholds, sample.commercial
    small, selling = shown & sample.scored & ~commercial, shown & commercial
    auc = roc_auc_score(commercial[small | selling], penalties[small | selling])
    print(
        f"{title}: AUC {auc:.3f}, small admitted {1 - refused[small].mean():.1%} of {small.sum()}, "
        f"commercial refused {refused[selling].mean():.1%} of {selling.sum()}"
    )
    for kind in sorted(set(sample.kinds[shown])):
        pages = shown & (sample.kinds == kind)
        print(
            f"  {kind:28}{(~refused[pages]).sum():4} of {pages.sum():3} admitted, "
            f"median penalty {np.median(penalties[pages]):.1f}"
        )


def penalties_of(strengths: Floats, points: Floats) -> Floats:
    against, in_favour = strengths @ np.maximum(points, 0), strengths @ np.maximum(-points, 0)
    return against - np.minimum(in_favour, MOST_FORGIVEN * against)


def cross_validate(sample: Sample) -> tuple[Floats, Floats]:
    """Each page's penalty and threshold, from a fit that saw nothing of its host."""
    folds = np.array([host_group(url, FOLDS) for url in sample.urls])
    penalties, thresholds = np.zeros(len(folds)), np.zeros(len(folds))
    for fold in range(FOLDS):
        points, thresholds[folds == fold] = fit(sample, folds != fold)
        penalties[folds == fold] = penalties_of(sample.strengths, points)[folds == fold]
    return penalties, thresholds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--fit", action="store_true", help="print points fitted on all the pages")
    arguments = parser.parse_args()
    sample = load(arguments.data)
    every = np.ones(len(sample.urls), dtype=bool)
    held_out = np.array([host_group(url, 2) == 1 for url in sample.urls])
    points, threshold = fit(sample, ~held_out)
    report("Held-out half of the hosts", sample, held_out, penalties_of(sample.strengths, points), threshold)
    report(f"{FOLDS}-fold by host", sample, every, *cross_validate(sample))
    shipped = penalties_of(sample.strengths, np.array([rule.points for rule in RULES]))
    report("Shipped points, on the pages they were fitted to", sample, every, shipped, ADMISSION_THRESHOLD)
    if arguments.fit:
        points, threshold = fit(sample, every)
        for name, value in [*zip(NAMES, points, strict=True), ("ADMISSION_THRESHOLD", threshold)]:
            print(f"{name:24}{value:6g}")


if __name__ == "__main__":
    main()
