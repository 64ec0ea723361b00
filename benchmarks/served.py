"""The part of the scale benchmark that talks to a real `hearch serve`, on loopback."""

import sys
import time
from collections.abc import Sequence
from urllib.parse import urlencode

import numpy as np

from benchmarks.corpus import Corpus
from benchmarks.harness import Server, loopback_sites, private_bytes, seconds, serving, until
from hearch import locks
from hearch.library import Library
from hearch.page.model import Page
from hearch.store import pages, sites

_CRAWLED_SITES = 32
_SITE_PAGES = 400
_CAREFUL_QUERIES = 200
_RESTING_SECONDS = 10


def measure(library: Library, queries: Sequence[str], corpus: Corpus) -> dict[str, float]:
    """Returns the idle p95s in milliseconds, and leaves the library's pages as they were."""
    # Or the server would be busy building its graph of subjects, and not idle.
    embedder = locks.take(library.settings.home, locks.EMBEDDER_LOCK)
    assert embedder, "the library is in use"
    started, newest = time.perf_counter(), library.db.value("SELECT max(id) FROM sites")
    try:
        with serving(library.settings.home) as server:
            server.search(queries[-1])
            print(f"start to first answer: {time.perf_counter() - started:.2f} s")
            time.sleep(_RESTING_SECONDS)
            idle = _p95(server, "idle", queries)
            _at_rest(server)
            careful = _p95(server, "careful", queries[:_CAREFUL_QUERIES], careful="true")
            _at_rest(server)
            _freshness(library, server)
            busy = _during_crawl(library, server, queries, list(corpus.pages(_CRAWLED_SITES * _SITE_PAGES)))
            print(f"during a crawl, as a share of idle: {busy / idle:.2f}")
    finally:
        embedder.release()
        library.db.write("DELETE FROM sites WHERE id > ?", [newest])
        library.index.update()
    return {"whole search": idle, "careful search": careful}


def _p95(server: Server, label: str, queries: Sequence[str], **options: str) -> float:
    """Of the server's CPU time where the system tells it, since a busy machine distorts that least."""
    # Linux numbers the CPU clock of another process so.
    clock = ~server.process.pid << 3 | 2 if sys.platform == "linux" else time.CLOCK_MONOTONIC
    times = []
    for query in queries:
        before = time.clock_gettime(clock)
        wall = seconds(server.call, "GET", f"search?{urlencode({'q': query, **options})}")
        times.append((wall, time.clock_gettime(clock) - before))
    median, slow = np.percentile(times, [50, 95], axis=0) * 1000
    print(
        f"whole search over HTTP, {label}: median {median[0]:.1f} ms, p95 {slow[0]:.1f} ms; "
        f"of CPU, {median[1]:.1f} ms and {slow[1]:.1f} ms",
        flush=True,
    )
    return float(slow[1])


def _at_rest(server: Server) -> None:
    processes = [server.process, *server.process.children(recursive=True)]
    before = sum(sum(each.cpu_times()[:2]) for each in processes)
    time.sleep(_RESTING_SECONDS)
    busy = (sum(sum(each.cpu_times()[:2]) for each in processes) - before) / _RESTING_SECONDS
    private = [private_bytes(each) >> 20 for each in processes]
    mapped = sum(each.memory_info().rss >> 20 for each in processes) - sum(private)
    print(f"idle: {sum(private)} MiB private {private}, {mapped} MiB of mapped files, {busy:.1%} of a core")


def _freshness(library: Library, server: Server) -> None:
    url, delays = "https://fresh.example/post", []
    site = sites.for_imported_page(library.db, url)
    for number in range(10):
        pages.save(
            library.db, Page(url, "Fresh", f"Now with novelty{number}.", "en"), site.id, pages.Source.IMPORT
        )
        delays.append(seconds(until, lambda query=f"novelty{number}": url in server.search(query)))
    print(f"a new or changed page is found after {np.median(delays):.2f} s, at worst {max(delays):.2f} s")
    server.call("PATCH", f"site?{urlencode({'url': url})}", {"preference": "block"})
    print(f"a blocked site is gone from the next search: {url not in server.search('novelty9')}")


def _during_crawl(library: Library, server: Server, queries: Sequence[str], made: list[Page]) -> float:
    def stored() -> int:
        return int(library.db.value("SELECT max(id) FROM pages"))

    with loopback_sites(made, _CRAWLED_SITES) as addresses:
        for address in addresses:
            server.call("POST", "sites", {"url": address})
        until(lambda: library.db.value("SELECT pages FROM sites ORDER BY id DESC LIMIT 1") > 1)
        started, before = time.perf_counter(), stored()
        slow = _p95(server, "during a crawl", queries)
        rate = (stored() - before) / (time.perf_counter() - started)
        print(f"  meanwhile {rate:.0f} pages a second were stored")
        return slow
