"""What a stalled LLM costs everyone: python -m benchmarks.stalled_llm LIBRARY

A new `hearch serve` in auto mode is given 21 explore streams, one after another and all kept open, with a
plain search after each. The LLM is a stand-in on loopback that never answers. Nothing has been explored
before the first stream, so all that it must load is counted. The library's LLM budget is used.
"""

import argparse
import http.client
import os
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from unittest.mock import patch
from urllib.parse import urlencode, urlsplit

import numpy as np

from benchmarks.harness import Server, seconds
from benchmarks.quiet import serving_as_it_is
from tests.support.llm_server import LlmServer

STREAMS = 21
# Back to back, and then at a pace at which the streams' local work, due after 2 s, falls among the requests.
GAPS = (0.0, 0.2)
_WARMING_SECONDS = 3


def open_stream(server: Server, query: str, streams: ExitStack) -> None:
    """Returns at the first event."""
    address, _, token = server.link.partition("/?token=")
    connection = streams.enter_context(closing(http.client.HTTPConnection(urlsplit(address).netloc)))
    connection.request(
        "GET", f"/api/v1/explore?{urlencode({'q': query})}", None, {"Authorization": f"Bearer {token}"}
    )
    assert b'"results"' in streams.enter_context(connection.getresponse()).readline()


def timed(asks: Sequence[Callable[[str], object]], queries: Sequence[str], gap: float) -> list[list[float]]:
    """The milliseconds of each way to ask. They take the queries in turn."""
    times = []
    for number, query in enumerate(queries):
        times.append(seconds(asks[number % len(asks)], query) * 1000)
        time.sleep(gap / 2)
    return [times[first :: len(asks)] for first in range(len(asks))]


def measure(home: Path, llm: LlmServer, queries: Sequence[str], gap: float) -> None:
    with serving_as_it_is(home) as server, ExitStack() as streams:
        time.sleep(_WARMING_SECONDS)
        timed([server.search], queries, 0)
        [idle] = timed([server.search], queries, gap)
        first, plain = timed([lambda query: open_stream(server, query, streams), server.search], queries, gap)
        llm.wait_until(lambda: llm.requests)
        llm.requests.clear()
    base = np.percentile(idle, 95)
    print(f"Streams {gap:g} s apart. Idle search: p95 {base:.0f} ms, so the limit is {3 * base + 20:.0f} ms.")
    for label, times in (("first event", first), ("search beside them", plain)):
        slow = np.percentile(times, 95)
        print(f"  {label}: p95 {slow:.0f} ms, {slow / base:.1f} times idle; the very first {times[0]:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path)
    given = parser.parse_args()
    # Subjects that have good results, since only those give the streams local work.
    rows = Path(__file__).with_name("hobbies.tsv").read_text(encoding="utf-8").splitlines()[1:]
    queries = [row.partition("\t")[0] for row in rows[: 2 * STREAMS]]
    settings = {"HEARCH_LLM_MODE": "auto", "HEARCH_LLM_DAILY_CALLS": "1000000"}
    with LlmServer() as llm, patch.dict(os.environ, llm.environment | settings):
        llm.stall = 600
        for gap in GAPS:
            measure(given.library, llm, queries, gap)


if __name__ == "__main__":
    main()
