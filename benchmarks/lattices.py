"""The lattice paper's experiments on its fifty nouns: python -m benchmarks.lattices DATA_FOLDER LIBRARY

All 2,450 ordered pairs take about eight minutes on the large library; `--pairs N` draws so many of them.
"""

import csv
import math
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise, permutations
from pathlib import Path
from statistics import mean, quantiles, stdev

from benchmarks.libraries import arguments, scratch_library, share
from hearch.explore.lattice.distances import ranked_distance, unranked_distance
from hearch.explore.lattice.lattice import lattice
from hearch.explore.terms.phrases import stems_of
from hearch.library import Library

_NOUNS = """
    year money purse nothing shore part world way spleen circulation mouth damp soul coffin warehouse rear
    funeral hypos hand principle street people hat time sea substitute pistol ball sword ship man degree
    feeling ocean city wharf isle reef commerce surf downtown battery mole wave breeze hour sight land
    crowd water"""
NOUNS = _NOUNS.split()
PAIRS = list(permutations(NOUNS, 2))
STABLE = 0.05
RANDOM_ROUNDS = 100
GROWTH = 0.01

Edge = tuple[str, str]


def stability(library: Library) -> None:
    """A repeated query cannot differ here, so the real test is a library that changes in between."""
    whole, others = _result_lists(library), {"repeated": _result_lists(library)}
    page_ids = library.db.column("SELECT id FROM pages ORDER BY id")
    gone = random.Random(0).sample(page_ids, round(GROWTH * len(page_ids)))
    library.db.write_many("DELETE FROM pages WHERE id = ?", [(page_id,) for page_id in gone])
    library.index.update()
    others[f"with {GROWTH:.0%} fewer pages"] = _result_lists(library)
    for label, lists in others.items():
        for distance in (ranked_distance, unranked_distance):
            found = [distance(whole[noun], lists[noun]) for noun in NOUNS if whole[noun]]
            stable = sum(each <= STABLE for each in found)
            print(f"{distance.__name__}, {label}: mean {mean(found):.3f}; {stable} of {len(found)} stable")


def lattice_edges(library: Library, count: int) -> set[Edge]:
    """Without the time limit, so that a busy machine finds the same edges."""
    edges: set[Edge] = set()
    seconds, lengths = [], Counter[int]()
    for a, b in random.Random(0).sample(PAIRS, count):
        started = time.process_time()
        paths = lattice(library.explorer.salience(), a, b, seconds=math.inf)["paths"]
        seconds.append(time.process_time() - started)
        lengths[len(paths[0]) if paths else 0] += 1
        edges.update(edge for path in paths for edge in pairwise(path))
    print(f"pairs by the terms in their paths (0: no path): {dict(sorted(lengths.items()))}")
    holders = {noun: set(library.searcher.matching(noun, 10**9)) for noun in NOUNS}
    share("pairs with a path", (length > 0 for length in lengths.elements()))
    share(
        "  of all pairs, those that any page has both of", (bool(holders[a] & holders[b]) for a, b in PAIRS)
    )
    percentiles = quantiles(seconds, n=100)
    print(f"CPU seconds: median {percentiles[49]:.2f}, p95 {percentiles[94]:.2f}, longest {max(seconds):.2f}")
    print(f"{len(edges):,} edges between {len({word for edge in edges for word in edge}):,} words")
    return edges


def relatedness(edges: set[Edge], folder: Path) -> None:
    frames = defaultdict(set)
    for row in _rows(folder / "framenet17_lemma_to_frame_id.tsv"):
        frames[row["lemma"]].add(row["frame_id"])

    def frames_of(word: str) -> set[str]:
        return frames.get(word) or frames.get(word.removesuffix("s"), set())

    def in_one_frame(pairs: Iterable[Edge]) -> int:
        return sum(not frames_of(first).isdisjoint(frames_of(second)) for first, second in pairs)

    known = sorted(edge for edge in edges if all(map(frames_of, edge)))
    words, chance = sorted({word for edge in known for word in edge}), random.Random(0)
    firsts, seconds = [first for first, _ in known], [second for _, second in known]

    def random_pairs(among: list[str]) -> Iterable[Edge]:
        return (next(pairwise(chance.sample(among, 2))) for _ in known)

    def shuffled_edges() -> Iterable[Edge]:
        """Keeps each word as frequent as it is in the lattices, which is the harder test."""
        pairs = zip(firsts, chance.sample(seconds, len(seconds)), strict=True)
        return (pair for pair in pairs if pair[0] != pair[1])

    baselines: dict[str, Callable[[], Iterable[Edge]]] = {
        "random pairs of any FrameNet words, as in the paper": lambda: random_pairs(
            chance.sample(sorted(frames), len(words))
        ),
        "random pairs of these words": lambda: random_pairs(words),
        "these edges shuffled": shuffled_edges,
    }
    related = in_one_frame(known)
    print(f"in one frame: {related:,} of {len(known):,} edges between {len(words):,} FrameNet words")
    for label, draw in baselines.items():
        counts = [in_one_frame(draw()) for _ in range(RANDOM_ROUNDS)]
        print(f"  {related / mean(counts):.1f} times {label} ({mean(counts):.1f} ± {stdev(counts):.1f})")


def unexpectedness(edges: set[Edge], folder: Path) -> None:
    pairs = {
        (stems_of(row["cue"]), stems_of(row["target"])) for row in _rows(folder / "usf_free_association.tsv")
    }
    cues = {cue for cue, _ in pairs}
    stemmed = [(stems_of(first), stems_of(second)) for first, second in edges]
    unexpected = {edge: edge not in pairs and edge[::-1] not in pairs for edge in stemmed}
    share("edges that are no association", unexpected.values())
    share(
        "  of those with both words among the cues",
        (new for edge, new in unexpected.items() if cues >= set(edge)),
    )


def _result_lists(library: Library) -> dict[str, list[str]]:
    salience = library.explorer.salience()
    return {noun: [salience.page(page_id).url for page_id in salience.results((noun,))] for noun in NOUNS}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--pairs", type=int, default=len(PAIRS))
    given = parser.parse_args()
    with scratch_library(copy_of=given.library) as library:
        library.explorer.catch_up()
        edges = lattice_edges(library, given.pairs)
        stability(library)
    relatedness(edges, given.data / "formats" / "association")
    unexpectedness(edges, given.data / "formats" / "association")


if __name__ == "__main__":
    main()
