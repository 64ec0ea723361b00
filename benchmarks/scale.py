"""Speed and memory beside the peers: python -m benchmarks.scale DATA_FOLDER LIBRARY --work FOLDER

The corpus and the peers' indexes stay in the work folder, so that a second run is short.
"""

import json
import multiprocessing
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import psutil

from benchmarks import served
from benchmarks.corpus import PAPER_PAGES, Corpus
from benchmarks.large_library import fill
from benchmarks.libraries import arguments, pages_of
from benchmarks.peers import PEERS
from hearch.library import Library
from hearch.rank import syntax
from hearch.rank.options import DEFAULTS
from hearch.rank.query import prepare
from hearch.rank.ranker import Ranker
from hearch.rank.weights import WEIGHTS
from hearch.settings import Settings, save_settings
from hearch.text.words import fold

STEPS = ("build", "embed", "lexical", "explore", "serve")
QUERIES = 500
TOP = 100
EXPANSIONS = 40


def build(name: str, work: Path) -> None:
    library = Library(Settings(home=work / "home"))
    if name == "Hearch":
        library.index.rebuild()
    elif name == "vectors":
        library.index.embed()
    else:
        shutil.rmtree(work / name, ignore_errors=True)
        PEERS[name](work / name).build(f"{page.title}\n{page.text}" for page in pages_of(library))


def measure_build(name: str, work: Path) -> float:
    """In a process of its own. Returns CPU seconds, which a busy machine distorts least."""
    child = multiprocessing.get_context("spawn").Process(target=build, args=(name, work))
    started, peak, seconds = time.perf_counter(), 0, 0.0
    child.start()
    process = psutil.Process(child.pid)
    while child.is_alive():
        with suppress(psutil.Error):
            peak, seconds = max(peak, process.memory_info().rss), sum(process.cpu_times()[:2])
        time.sleep(0.02)
    assert child.exitcode == 0, f"building {name} failed"
    wall = time.perf_counter() - started
    print(
        f"build {name}: {seconds:.1f} s of CPU, {wall:.1f} s in all, {peak / 1e6:,.0f} MB at peak", flush=True
    )
    return seconds


def p95(label: str, search: Callable[[str], object], queries: Sequence[str]) -> float:
    times = []
    for query in queries:
        started = time.thread_time()
        search(query)
        times.append(time.thread_time() - started)
    median, slow = np.percentile(times, [50, 95]) * 1000
    print(f"{label}: median {median:.2f} ms, p95 {slow:.2f} ms of CPU", flush=True)
    return float(slow)


def lexical(library: Library, work: Path, peers: Sequence[str], queries: list[str]) -> dict[str, float]:
    """Each engine first answers other queries, to page its files in."""

    def sought(query: str) -> str:
        """Hearch looks up no stop words; or if there is nothing else, the two rarest."""
        ranker = Ranker(library.db, library.index, DEFAULTS, WEIGHTS)
        terms = (prepared := prepare(library.db, ranker.lexicon, syntax.plain(query))).terms
        looked_up = {each for own in prepared.request((), DEFAULTS, TOP).terms for each in own}
        skipped = {
            word
            for word, own in zip(terms.words, terms.alternatives, strict=False)
            if own[0] not in looked_up
        }
        return " ".join(word for word in query.split() if fold(word) not in skipped)

    def ours(query: str) -> object:
        ranker = Ranker(library.db, library.index, DEFAULTS, WEIGHTS)
        return ranker.matches(prepare(library.db, ranker.lexicon, syntax.plain(query)), TOP)

    warming, typed = queries[len(queries) // 2 :], queries[: len(queries) // 2]
    bare = [sought(query) for query in typed]
    searches: dict[str, Callable[[str], object]] = {"Hearch": ours}
    for name in peers:
        searches[name] = partial(PEERS[name](work / name).search, limit=TOP)
    results = {}
    for name, search in searches.items():
        for query in warming:
            search(query)
        if name != "Hearch":
            # Before the queries as typed, so that it too reads these postings for the first time.
            results[f"{name} given the same terms"] = p95(f"{name}, given the same terms", search, bare)
        results[name] = p95(f"top {TOP}, {name}", search, typed)
    return results


def explore(library: Library, queries: list[str]) -> None:
    searcher = library.searcher
    searcher.warm()
    started = time.process_time()
    for query in queries[:QUERIES]:
        searcher.search(query)
    plain, started = (time.process_time() - started) / QUERIES, time.process_time()
    groups = [
        queries[first : first + EXPANSIONS]
        for first in range(QUERIES, len(queries) - EXPANSIONS + 1, EXPANSIONS)
    ]
    for group in groups:
        searcher.quick_rankings(group)
    quick = (time.process_time() - started) / len(groups)
    print(
        f"a search: {plain * 1000:.1f} ms of CPU; "
        f"{EXPANSIONS} expansions: {quick * 1000:.1f} ms, or {quick / plain:.1f} searches"
    )


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--pages", type=int, default=PAPER_PAGES)
    parser.add_argument("--copies", type=int, default=1, help="of a first part: much quicker to make")
    parser.add_argument("--queries", type=int, default=QUERIES)
    parser.add_argument("--steps", nargs="*", choices=STEPS, default=STEPS)
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS))
    given = parser.parse_args()
    work, real = given.work / str(given.pages), list(pages_of(Library(Settings(home=given.library))))
    # The made-up sites cannot be fetched, and the multilingual encoder would take days over them.
    save_settings(work / "home", {"deepen_shown": False, "other_languages": []})
    library = Library(Settings(home=work / "home", other_languages=()))
    if not (work / "filled").exists():
        fill(library, Corpus(real), given.pages, given.copies)
        (work / "filled").touch()
    queries, on_disk = (
        Corpus(real, seed=1).queries(2 * given.queries),
        [name for name in given.peers if name != "bm25s"],
    )
    if "build" in given.steps:
        ours = measure_build("Hearch", work)
        if "bm25s" in given.peers:
            print(f"Hearch builds {measure_build('bm25s', work) / ours:.1f} times as fast as bm25s")
    library.index.update()
    if "embed" in given.steps and not library.index.is_embedded():
        measure_build("vectors", work)
    slowest: dict[str, float] = {}
    if "lexical" in given.steps:
        for name in on_disk:
            if not (work / name / "built").exists():
                measure_build(name, work)
                (work / name / "built").touch()
        slowest = lexical(library, work, on_disk, queries)
        print(
            "Hearch's p95 as a share of",
            json.dumps(
                {
                    name: round(slowest["Hearch"] / each, 2)
                    for name, each in slowest.items()
                    if name != "Hearch"
                }
            ),
        )
    if "explore" in given.steps:
        explore(library, Corpus(real, seed=1).queries(2 * QUERIES))
    if "serve" in given.steps:
        over_http = served.measure(library, queries[: given.queries], Corpus(real, seed=2))
        for name in (name for name in slowest if name.startswith("fts5")):
            for kind, slow in over_http.items():
                print(f"{kind} over HTTP as a share of {name}: {slow / slowest[name]:.2f}")


if __name__ == "__main__":
    main()
