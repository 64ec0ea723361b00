"""Fits `good` for careful search: python -m benchmarks.fit_careful DATA_FOLDER LARGE_LIBRARY

Writes backend/hearch/rank/careful.json. It never looks at the held-out queries.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import GroupKFold, cross_val_predict

from benchmarks import real_queries
from benchmarks.libraries import arguments, pages_of, scratch_library
from benchmarks.real_queries import EVERYDAY, OFF, RELATED, USEFUL, Pair
from hearch.index.arrays import Array
from hearch.library import Library
from hearch.page.depths import at_depth
from hearch.page.model import Depth
from hearch.rank import careful, syntax
from hearch.rank.errands import is_errand
from hearch.rank.minilm import MiniLM
from hearch.rank.options import DEFAULTS
from hearch.rank.ordering import Ordering
from hearch.rank.query import prepare
from hearch.rank.ranker import Ranker
from hearch.rank.reading import FITTED_FILE, Reading
from hearch.rank.weights import WEIGHTS
from hearch.settings import Settings
from hearch.store import pages

OFF_SHARE = 0.18
"""The bar is the lowest at which no more of the first good pages are off the subject, in cross-validation."""
OFF_SHARES = (0.15, 0.2, 0.25, 0.3)
SET = {"listing": -1.5}
"""Too few listings were graded."""
SHALLOW_SAY = 0.15
"""A page made shallow is no new judgement."""
REGULARITY = 0.3
FOLDS = 5


@dataclass(frozen=True, slots=True)
class Example:
    pair: Pair
    depth: Depth
    evidence: dict[str, float]
    query_vector: Array


class Examiner:
    def __init__(self, draws: real_queries.Draws) -> None:
        self.queries, self._model = draws.first | draws.second, MiniLM()
        self._pairs = [pair for pair in real_queries.graded() if pair.query_id in self.queries]
        self._read_ids = sorted({*draws.first, *(pair.query_id for pair in self._pairs)})

    def everywhere(self, large: Library) -> Iterator[Example]:
        """Each pair in its own library, and those of the large one also as brief or listed pages."""
        every, by_library = list(pages_of(large)), defaultdict(list)
        for pair in self._pairs:
            by_library[pair.library].append(pair)
        of_large = by_library.pop("large")
        yield from self._examples(large, of_large)
        for name, own in by_library.items():
            held = [page for page in every if real_queries.is_in(name, page.url)]
            with scratch_library(holding=held) as library:
                yield from self._examples(library, own)
        for half, depth in enumerate((Depth.BRIEF, Depth.LISTED)):
            urls = {pair.url for pair in of_large[half::2]}
            with scratch_library(
                holding=(at_depth(page, depth) for page in every if page.url in urls)
            ) as library:
                yield from self._examples(library, of_large[half::2])

    def _examples(self, library: Library, pairs: Sequence[Pair]) -> Iterator[Example]:
        """Without the pairs that careful search would never read, and errands, whose bar is set."""
        for pair in pairs:
            ranker = Ranker(library.db, library.index, DEFAULTS, WEIGHTS)
            query = prepare(library.db, ranker.lexicon, syntax.plain(self.queries[pair.query_id]))
            stored = pages.find(library.db, pair.url)
            if not (stored and careful.is_english(stored.page) and query.terms.is_english):
                continue
            if is_errand(query.terms.typed):
                continue
            for placed in islice(Ordering(ranker, query, None), careful.READ_PAGES):
                if placed.hit.page_id == stored.id:
                    reading = Reading(self._model, placed.pool, {placed.place: stored.page})
                    reading.read_openings([0])
                    evidence = {name: float(each[0]) for name, each in reading.evidence().items()}
                    yield Example(pair, stored.page.depth, evidence, reading.query.vector)
                    break

    def navigation(self) -> tuple[LogisticRegression, dict[str, float]]:
        """Tells navigational queries by their vectors. Also its log-odds for each, as if it were unseen."""
        ids, wanted = (
            [each for each in self._read_ids if each.startswith(EVERYDAY)],
            real_queries.navigational(),
        )
        vectors = self._model.encode([self.queries[each] for each in ids])
        labels, classifier = [each in wanted for each in ids], LogisticRegression(C=2)
        unseen = cross_val_predict(classifier, vectors, labels, cv=FOLDS, method="decision_function")
        return classifier.fit(vectors, labels), dict(zip(ids, unseen, strict=True))


def ordinal(table: Array, grades: Array, say: Array) -> Array:
    """One set of weights for both steps, from off to related and on to useful."""
    steps = np.vstack([np.c_[table, np.full(len(table), step)] for step in (0, 5)])
    fitted = LogisticRegression(C=REGULARITY, max_iter=1000)
    fitted.fit(steps, np.r_[grades > OFF, grades > RELATED], np.r_[say, say])
    return np.asarray(fitted.coef_[0, :-1])


def fit(examples: Sequence[Example], examiner: Examiner) -> dict[str, object]:
    names = [name for name in examples[0].evidence if name not in SET]
    vectors, ids = (
        np.array([each.query_vector for each in examples]),
        [each.pair.query_id for each in examples],
    )
    navigation, unseen = examiner.navigation()
    seeks_site = list(map(unseen.get, ids, navigation.decision_function(vectors)))
    table = np.c_[[[each.evidence[name] for name in names] for each in examples], seeks_site]
    spreads = table.std(0)
    standard = (table - table.mean(0)) / spreads

    grades, depths = np.array([[each.pair.grade, each.depth] for each in examples]).T
    # Whoever is on the way to one site has no use for a page that is only related.
    wanted = np.where(np.isin(ids, list(real_queries.navigational())) & (grades == RELATED), OFF, grades)
    say = np.where(depths == Depth.FULL, 1, SHALLOW_SAY)
    tried = np.array([sum(SET[name] * each.evidence[name] for name in SET) for each in examples])
    wordings = [real_queries.wording(examiner.queries[each]) for each in ids]
    for known, new in GroupKFold(FOLDS).split(table, groups=wordings):
        tried[new] += standard[new] @ ordinal(standard[known], wanted[known], say[known])
    bar = choose_bar(examples, tried)
    report(examples, tried - bar)

    weights = ordinal(standard, wanted, say) / spreads
    of_site = weights[-1]
    return {
        "evidence": dict(zip(names, weights.round(3).tolist(), strict=False)) | SET,
        "bias": round(of_site * navigation.intercept_[0] - table.mean(0) @ weights - bar, 3),
        "query": (of_site * navigation.coef_[0]).round(3).tolist(),
    }


def choose_bar(examples: Sequence[Example], log_odds: Array) -> float:
    """Takes each query's likeliest graded page in the large library for its first, and prints the choices."""
    ranked = [
        (odds, each.pair)
        for odds, each in sorted(zip(log_odds, examples, strict=True), key=lambda row: row[0])
        if each.pair.library == "large" and each.depth is Depth.FULL
    ]
    firsts = {pair.query_id: (odds, pair.grade) for odds, pair in ranked}
    best, grades = np.array(sorted(firsts.values(), reverse=True)).T
    off_shares = np.cumsum(grades == OFF) / np.arange(1, len(grades) + 1)
    kept_up_to = np.array(
        [
            min(firsts[pair.query_id][0], odds - careful.IN_GOOD_COMPANY)
            for odds, pair in ranked
            if pair.is_baseline and pair.grade == USEFUL
        ]
    )
    bars = {share: float(best[off_shares <= share][-1]) for share in sorted({*OFF_SHARES, OFF_SHARE})}
    print("| first page off | bar | queries that speak | the baseline's useful pages shown |")
    for share, bar in bars.items():
        print(f"| {share:.0%} | {bar:.2f} | {np.sum(best > bar)} | {np.mean(kept_up_to > bar):.0%} |")
    return bars[OFF_SHARE]


def report(examples: Sequence[Example], log_odds: Array) -> None:
    groups = defaultdict(list)
    for each, odds in zip(examples, log_odds, strict=True):
        groups[f"{each.pair.library}, {each.depth.name.lower()}"].append((each.pair.grade, odds))
    print("| cross-validated | pairs | AUC, useful against off | good | of these, off | useful ones good |")
    for label, rows in groups.items():
        grades, odds = np.array(rows).T
        auc = roc_auc_score(grades[grades != RELATED] == USEFUL, odds[grades != RELATED])
        off, kept = np.mean(grades[odds > 0] == OFF), np.mean(odds[grades == USEFUL] > 0)
        print(f"| {label} | {len(rows)} | {auc:.2f} | {np.sum(odds > 0)} | {off:.0%} | {kept:.0%} |")


def write(fitted: dict[str, object]) -> None:
    lines = [f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in fitted.items()]
    FITTED_FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def main() -> None:
    given = arguments(__doc__).parse_args()
    examiner, large = Examiner(real_queries.Draws(given.data)), Library(Settings(home=given.library))
    large.catch_up()
    write(fit(list(examiner.everywhere(large)), examiner))


if __name__ == "__main__":
    main()
