"""What exploring costs beside a plain search: python -m benchmarks.explore_speed DATA_FOLDER LIBRARY

The LLM is a stand-in on loopback. `--large HOME` measures CPU time alone on that library, such as one
that benchmarks.scale made, and adds its graph and an LLM cache to it; the queries still come from LIBRARY.
"""

import gc
import os
import random
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path
from statistics import median
from unittest.mock import patch

import requests

from benchmarks.harness import PATIENCE, private_bytes, serving
from benchmarks.libraries import arguments, pages_of, scratch_library
from hearch.explore.background import prepare
from hearch.explore.llm.prompts import QUERIES_WANTED
from hearch.library import Library
from hearch.page.model import Page
from hearch.settings import Settings, load_settings
from hearch.text import words
from tests.support.llm_server import LlmServer

QUERIES = 40
STALL_SECONDS = 10
LANGUAGES = ("es", "ja", "zh", "hi")


def cpu_costs(
    library: Library, llm: LlmServer, queries: Sequence[str], phrases: dict[str, list[str]]
) -> None:
    supply = {lang: iter(each) for lang, each in phrases.items()}
    costs: dict[str, list[float]] = {}
    for query in queries:
        llm.queries = {kind: [next(supply["en"]) for _ in range(n)] for kind, n in QUERIES_WANTED.items()}
        sources = [query, *(text for texts in llm.queries.values() for text in texts)]
        llm.translations = {lang: {text: next(supply[lang]) for text in sources} for lang in LANGUAGES}
        list(library.explorer.explore(query, llm=True))  # From now on its replies are in the cache.
    library = Library(library.settings)  # It remembers nothing of those queries' terms.
    library.searcher.warm()
    gc.freeze()  # As the server does.
    for query in queries:
        for label, run in _runs(library, query):
            started = time.process_time()
            run()
            costs.setdefault(label, []).append(time.process_time() - started)
    plain = sum(costs["a plain search"])
    for label, each in costs.items():
        print(f"{label}: {sum(each) / len(each) * 1000:.1f} ms of CPU, {sum(each) / plain:.1f} searches")


def _runs(library: Library, query: str) -> Iterator[tuple[str, Callable[[], object]]]:
    expansions = (1 + sum(QUERIES_WANTED.values())) * (1 + len(LANGUAGES)) - 1
    yield "a plain search", lambda: library.searcher.search(query).as_json()
    yield "the first event", lambda: next(library.explorer.explore(query, llm=True))
    yield (
        f"the whole stream, {expansions} expansions",
        lambda: list(library.explorer.explore(query, llm=True)),
    )
    yield "the whole stream, no key", lambda: list(library.explorer.explore(query, llm=False))


def first_event(home: Path, llm: LlmServer, queries: Sequence[str]) -> None:
    with serving(home) as server:
        address, _, token = server.link.partition("/?token=")

        def get(route: str, query: str, use_llm: bool) -> requests.Response:
            asked, headers = {"q": query, "llm": str(use_llm)}, {"Authorization": f"Bearer {token}"}
            return requests.get(
                f"{address}/api/v1/{route}", asked, headers=headers, stream=True, timeout=PATIENCE
            )

        def seconds_to_first_line(route: str, query: str) -> float:
            server.search(query)  # Both routes then start alike: with warm caches, and after a rest.
            time.sleep(0.3)
            started = time.perf_counter()
            with get(route, query, use_llm=True) as answer:
                pieces = answer.iter_content(None)
                next(pieces)
                seconds = time.perf_counter() - started
                time.sleep(0.5)  # Long enough for the calls to reach the stall.
            return seconds

        for route, use_llm in (("search", False), ("explore", False), ("explore", True)):
            for query in [*queries, f"an uncached query {time.time()}"]:
                list(get(route, query, use_llm).iter_lines())
            label = f"{route} with the LLM" if use_llm else route
            print(f"server after {label}: {private_bytes(server.process) >> 20} MB private")
        llm.stall, asked = STALL_SECONDS, len(llm.requests)
        pairs = [
            (
                seconds_to_first_line("search", f"{query} notes"),
                seconds_to_first_line("explore", f"{query} notes"),
            )
            for query in queries
        ]
    plain, first = (median(each) * 1000 for each in zip(*pairs, strict=True))
    print(
        f"median over HTTP: search {plain:.1f} ms; first event {first:.1f} ms, {first / plain:.2f} times that"
    )
    print(
        f"stalled calls: {len(llm.requests) - asked}, of which {llm.abandoned} were dropped with their client"
    )


def _phrases(pages: Sequence[Page], lang: str) -> list[str]:
    """Runs of two to four words from titles and texts, or twice as many characters where no spaces are."""
    chance, phrases = random.Random(0), list[str]()
    texts = [text for page in pages if page.lang == lang for text in (page.title, page.text[:2000])]
    while len(phrases) < 20 * QUERIES:
        text = chance.choice(texts)
        spans, length = words.spans(text), chance.randint(2, 4) * (1 + (lang in words.UNSPACED_LANGUAGES))
        if len(spans) >= length:
            first = chance.randrange(len(spans) - length + 1)
            phrases.append(" ".join(text[spans[first][0] : spans[first + length - 1][1]].split()))
    return phrases


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--large", type=Path)
    given = parser.parse_args()
    real = list(pages_of(Library(Settings(home=given.library))))
    phrases = {lang: _phrases(real, lang) for lang in ("en", *LANGUAGES)}
    # Each query's replies are cached, so the two rounds cannot share any.
    distinct = list(dict.fromkeys(reversed(phrases["en"])))
    queries, others = distinct[:QUERIES], distinct[QUERIES : 2 * QUERIES]
    with ExitStack() as stack:
        llm = stack.enter_context(LlmServer())
        unlimited = {"HEARCH_LLM_DAILY_CALLS": "1000000", "HEARCH_OTHER_LANGUAGES": ",".join(LANGUAGES)}
        stack.enter_context(patch.dict(os.environ, llm.environment | unlimited))
        home = given.large or stack.enter_context(scratch_library(copy_of=given.library)).settings.home
        library = Library(load_settings(home))
        if not library.index.is_current():
            parser.error(f"the index in {home} is not up to date")
        if given.large:
            library.explorer.catch_up()
        else:
            prepare(library.settings, library.db)
        library.searcher.warm()
        print("Expansions that are runs of words from the library, so that most find pages:")
        cpu_costs(library, llm, queries, phrases)
        print("Expansions that join unrelated runs, so that few do and all must be tried:")
        joined = {lang: [f"{a} {b}" for a, b in pairwise(each)] for lang, each in phrases.items()}
        cpu_costs(library, llm, others, joined)
        if not given.large:
            first_event(home, llm, queries)


if __name__ == "__main__":
    main()
