"""When search speaks up: python -m benchmarks.quiet DATA_FOLDER LIBRARY [--large HOME]

The queries in quiet_queries.tsv are model-written and model-labelled. Those marked `fit` were used to
fit the weights, and those marked `test` are measured here.
"""

import csv
import random
from collections import defaultdict
from pathlib import Path

from benchmarks.libraries import arguments, pages_of, scratch_library, share
from hearch.library import Library
from hearch.page.model import Page
from hearch.page.urls import site_of
from hearch.settings import Settings

PANEL = 5

Row = dict[str, str]


def labelled() -> dict[str, list[Row]]:
    by_kind = defaultdict(list)
    with Path(__file__).with_name("quiet_queries.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["split"] == "test":
                by_kind[row["kind"]].append(row)
    return by_kind


def _speaks(library: Library, rows: list[Row]) -> list[bool]:
    return [library.searcher.search(row["query"], limit=PANEL).confident for row in rows]


def _report(label: str, outcomes: dict[str, list[bool]]) -> None:
    share(f"{label}: results for covered subjects", outcomes["covered"])
    share(
        f"{label}: quiet on navigational, shopping and local queries",
        (not each for each in outcomes["elsewhere"]),
    )
    share(f"{label}: quiet on subjects not covered", (not each for each in outcomes["uncovered"]))


def _small_libraries(library: Library, queries: dict[str, list[Row]]) -> None:
    """Each site alone, and then three of its pages alone: the best for a query, and two at random."""
    by_site: dict[str, list[Page]] = defaultdict(list)
    for page in pages_of(library):
        by_site[site_of(page.url)].append(page)
    one_site: dict[str, list[bool]] = defaultdict(list)
    three_pages: dict[str, list[bool]] = defaultdict(list)
    chance = random.Random(0)
    for site in sorted({row["site"] for row in queries["covered"]} & by_site.keys()):
        own = [row for row in queries["covered"] if row["site"] == site]
        others = {kind: chance.sample(queries[kind], 20) for kind in ("elsewhere", "uncovered")}
        with scratch_library(holding=by_site[site]) as small:
            for kind, rows in (others | {"covered": own}).items():
                one_site[kind] += _speaks(small, rows)
            best = {result.url for result in small.searcher.search(own[0]["query"], limit=1).results}
        chosen = sorted(by_site[site], key=lambda page: (page.url not in best, chance.random()))[:3]
        with scratch_library(holding=chosen) as tiny:
            for kind, rows in (others | {"covered": own[:1]}).items():
                three_pages[kind] += _speaks(tiny, rows)
    _report("one site", one_site)
    _report("three pages", three_pages)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--large", type=Path, help="a library that benchmarks.scale made")
    given, queries = parser.parse_args(), labelled()
    with scratch_library(given.library) as library:
        _report("saved sites", {kind: _speaks(library, rows) for kind, rows in queries.items()})
        panels = [
            (row, library.searcher.search(row["query"], limit=PANEL).results) for row in queries["covered"]
        ]
        share(
            "saved sites: the expected site is among the good results",
            (any(each.good and each.site == row["site"] for each in results) for row, results in panels),
        )
        _small_libraries(library, queries)
    if given.large:
        large = Library(Settings(home=given.large))
        _report("large", {kind: _speaks(large, rows) for kind, rows in queries.items()})


if __name__ == "__main__":
    main()
