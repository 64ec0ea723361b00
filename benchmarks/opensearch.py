"""Both engines side by side: python -m benchmarks.opensearch DATA_FOLDER LIBRARY --work FOLDER

It starts one OpenSearch node on loopback, so it needs Java and Maven. The work folder may be that of
benchmarks.scale, whose made-up library and vectors it then uses.
"""

import os
import random
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import psutil

from benchmarks.corpus import PAPER_PAGES, PAPER_SITES, Corpus
from benchmarks.large_library import fill
from benchmarks.libraries import arguments, pages_of
from benchmarks.relevance import ENGLISH, OTHERS, Collection
from benchmarks.scale import EXPANSIONS, QUERIES
from hearch.crawl.discovery.site_rank import scaled_pagerank
from hearch.index.engine import Index, open_index
from hearch.library import Library
from hearch.settings import Settings
from tests.opensearch.nodes import Node, running_nodes

STEPS = ("relevance", "build", "latency", "growth")
JAVA = ("-Xms1g", "-Xmx1g", "-XX:+UseSerialGC")
WARMING_QUERIES = 1500
"""Java compiles what it runs often, so a node is slow at first."""
GROWTH_TIMES = 30
LINKS_A_SITE = 10


def relevance(data: Path, sets: Sequence[str], work: Path, node: Node) -> None:
    print("| nDCG@10 | embedded | OpenSearch | difference | same top ten |\n|---|---|---|---|---|")
    for name in sets:
        collection, runs = Collection(data / "ir" / name, Settings(home=work / name)), []
        for url in ("", node.url):
            os.environ["HEARCH_OPENSEARCH_URL"] = url
            runs.append(collection.by_commands())
        assert node.call("GET", "/judged-*/_count")["count"], "the second run did not use the cluster"
        node.call("DELETE", "/judged-*")
        embedded, clustered = map(collection.ndcg, runs)
        same = np.mean([found == runs[1].get(query_id) for query_id, found in runs[0].items()])
        print(
            f"| {name} | {embedded:.4f} | {clustered:.4f} | {clustered - embedded:+.4f} | {same:.1%} |",
            flush=True,
        )


def build(library: Library, node: Node) -> None:
    before, sent = _clocks(node), []
    library.index.rebuild(lambda done, _: sent.append(done))
    _, ours, theirs = 1000 * (_clocks(node) - before) / sent[-1]
    print(f"indexing {sent[-1]:,} pages, CPU a page: {ours:.2f} ms in Hearch, {theirs:.2f} ms in the node")
    while node.call("GET", "/hearch-*/_stats/merge")["_all"]["primaries"]["merges"]["current"]:
        time.sleep(1)


def disk(node: Node, count: int) -> None:
    for step in ("_refresh", "_flush"):  # Each lets go of files that merges have replaced.
        node.call("POST", f"/hearch-*/{step}")
    size = node.call("GET", "/hearch-*/_stats/store")["_all"]["primaries"]["store"]["size_in_bytes"]
    print(f"one copy: {size / count:,.0f} bytes a page", flush=True)


def compare(
    label: str, engines: Mapping[str, Library], node: Node, work: Callable[[Library, int], object], times: int
) -> None:
    """The engines take turns, so that other load on the machine falls on both."""
    costs: dict[str, list[np.ndarray]] = {name: [] for name in engines}
    for number in range(times):
        for name, library in engines.items():
            before = _clocks(node)
            work(library, number)
            costs[name].append(1000 * (_clocks(node) - before))
    for name, measured in costs.items():
        (median, slow), (_, ours, theirs) = np.percentile(measured, [50, 95], 0)[:, 0], np.mean(measured, 0)
        print(
            f"{label}, {name}: median {median:.1f} ms, p95 {slow:.1f} ms;"
            f" mean CPU: {ours:.1f} ms in Hearch, {theirs:.1f} ms in the node",
            flush=True,
        )


def latency(engines: Mapping[str, Library], node: Node, queries: Sequence[str]) -> None:
    for library in engines.values():
        library.index.update()
        for query in queries[QUERIES:]:
            library.searcher.search(query)
    compare("a search", engines, node, lambda library, n: library.searcher.search(queries[n]), QUERIES)
    compare(
        f"{EXPANSIONS} expansions",
        engines,
        node,
        lambda library, n: library.searcher.quick_rankings(queries[n * EXPANSIONS : (n + 1) * EXPANSIONS]),
        QUERIES // EXPANSIONS,
    )
    tops = [
        [[hit.page_id for hit in library.searcher.ranking(query, 10)] for query in queries[:QUERIES]]
        for library in engines.values()
    ]
    print(f"the same top ten: {np.mean([one == other for one, other in zip(*tops, strict=True)]):.1%}")


def growth(engines: Mapping[str, Library], node: Node, queries: Sequence[str]) -> None:
    """The work that takes longer with every page of the library, whatever the query."""
    embedded, clustered = engines.values()
    embedded.index.update()
    vectors = embedded.index.vectors
    asked, view = vectors.encoder.encode_queries(queries[:GROWTH_TIMES]), vectors.view()

    def opened(library: Library) -> Index:
        return open_index(library.settings, library.db)

    def count_afresh(_: int) -> None:
        node.call("POST", "/hearch-*/_cache/clear?request=true")
        opened(clustered).engine.reader()

    chance, sites = random.Random(0), range(PAPER_SITES)
    links = [(site, other) for site in sites for other in chance.sample(sites, LINKS_A_SITE)]
    tasks: dict[str, Callable[[int], object]] = {
        "scanning the vectors": lambda number: view.nearest(asked[number], 20),
        "opening the vectors": lambda _: len(opened(embedded).vectors.view()),
        "opening the embedded index": lambda _: opened(embedded).engine.reader(),
        "counting the cluster's pages": count_afresh,
        f"ranking {PAPER_SITES:,} sites by {LINKS_A_SITE} links each": lambda _: scaled_pagerank(links),
    }
    for label, task in tasks.items():
        task(0)
        before = _clocks(node)
        for number in range(GROWTH_TIMES):
            task(number)
        _, ours, theirs = 1000 * (_clocks(node) - before) / GROWTH_TIMES
        print(f"{label}: {ours:.1f} ms of CPU in Hearch, {theirs:.1f} ms in the node", flush=True)


def _clocks(node: Node) -> np.ndarray:
    """Seconds: on the wall, of this process's CPU, and of the node's."""
    assert node.process
    return np.array(
        [time.perf_counter(), time.process_time(), sum(psutil.Process(node.process.pid).cpu_times()[:2])]
    )


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--pages", type=int, default=PAPER_PAGES)
    parser.add_argument("--steps", nargs="*", choices=STEPS, default=STEPS)
    parser.add_argument("--sets", nargs="+", default=[*ENGLISH, *OTHERS])
    given = parser.parse_args()
    work = given.work / str(given.pages)
    os.environ["HEARCH_OPENSEARCH_PREFIX"] = "judged"
    with running_nodes(work.absolute() / "opensearch", 1, JAVA) as (node,):
        if "relevance" in given.steps:
            relevance(given.data, given.sets, given.work / "judged", node)
        if set(given.steps) <= {"relevance"}:
            return
        real = list(pages_of(Library(Settings(home=given.library))))
        urls = {"embedded": "", "OpenSearch": node.url}
        engines = {
            name: Library(Settings(home=work / "home", opensearch_url=url)) for name, url in urls.items()
        }
        if not (work / "filled").exists():
            fill(engines["embedded"], Corpus(real), given.pages)
            (work / "filled").touch()
        if "build" in given.steps:
            build(engines["OpenSearch"], node)
        disk(node, given.pages)
        print(f"{len(engines['embedded'].index.vectors.view()):,} of {given.pages:,} pages have vectors")
        queries = Corpus(real, seed=1).queries(QUERIES + WARMING_QUERIES)
        if "latency" in given.steps:
            latency(engines, node, queries)
        if "growth" in given.steps:
            growth(engines, node, queries)


if __name__ == "__main__":
    main()
