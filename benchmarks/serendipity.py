"""Suggestions and surprises with no key: python -m benchmarks.serendipity DATA_FOLDER LARGE_LIBRARY

Asks a real `hearch serve` on a copy of the library, whose graph is built first unless it has one.
hobbies.tsv has 100 hobbies that a model picked from real queries and feed tags, split at random. Only the
`tune` half chose any weight. serendipity_labels.tsv is model-labelled; what it lacks is printed, to be read.
"""

import csv
import json
import random
import time
from collections import Counter
from pathlib import Path
from typing import Any

import requests

from benchmarks.harness import PATIENCE, Server
from benchmarks.libraries import arguments, scratch_library, share
from benchmarks.quiet import serving_as_it_is
from hearch.explore.context import Context
from hearch.explore.subjects import subjects_near
from hearch.library import Library
from hearch.store import pages

COVERED = 40
"""Posts that have the hobby's name."""
SURPRISES = 100


def suggestions(server: Server, hobby: str) -> list[dict[str, Any]]:
    address, _, token = server.link.partition("/?token=")
    headers = {"Authorization": f"Bearer {token}"}
    answer = requests.get(f"{address}/api/v1/explore", {"q": hobby}, headers=headers, timeout=PATIENCE)
    events = map(json.loads, filter(None, answer.text.splitlines()))
    return [via for event in events for via in event.get("queries", []) if via["kind"] == "lateral"]


def judge_suggestions(library: Library, hobbies: list[str]) -> None:
    with serving_as_it_is(library.settings.home) as server:
        found = {hobby: [via["query"] for via in suggestions(server, hobby)] for hobby in hobbies}
    covered = [hobby for hobby in hobbies if len(library.searcher.matching(f'"{hobby}"', COVERED)) == COVERED]
    for hobby, subjects in found.items():
        print(f"  {hobby}{'' if hobby in covered else ' (not covered)'}: {'; '.join(subjects)}")
    share("covered hobbies with three subjects or more", (len(found[hobby]) >= 3 for hobby in covered))
    share("  of all hobbies", (len(subjects) >= 3 for subjects in found.values()))
    _labelled("suggestions worth a click", [(hobby, each) for hobby in hobbies for each in found[hobby]])


def cost(library: Library, hobbies: list[str]) -> None:
    context = Context(library.settings, library.db, library.index, library.searcher)
    library.searcher.warm()
    subjects_near(context, "warming up", [1])
    searching = suggesting = 0.0
    several_sites = []
    for hobby in hobbies:
        started = time.process_time()
        results = library.searcher.search(hobby).results
        searched = time.process_time()
        finds = subjects_near(context, hobby, [result.page_id for result in results if result.good])
        searching, suggesting = searching + searched - started, suggesting + time.process_time() - searched
        sites = Counter(via for via, _ in {(find.via, find.site_id) for find in finds})
        several_sites += [count > 1 for count in sites.values()]
    share("suggestions that lead to several sites", several_sites)
    print(f"suggestions cost {suggesting / searching:.2f} plain searches ({searching / len(hobbies):.4f} s)")


def judge_surprises(library: Library) -> None:
    """In this process, where the draw can be seeded."""
    random.seed(0)
    shown = [library.explorer.surprise() for _ in range(SURPRISES)]
    _labelled("surprises that read well alone", [("surprise", post["url"]) for post in shown])
    graph = Context(library.settings, library.db, library.index, library.searcher).subjects.whole()
    assert graph
    rows = graph.rows_of([stored.id for post in shown if (stored := pages.find(library.db, post["url"]))])
    subjects = Counter(graph.labels(graph.on_pages(rows).subjects))
    print(f"they are from {len({post['site'] for post in shown})} sites, on {len(subjects):,} subjects")
    print(f"the most frequent: {subjects.most_common(5)}")


def _labelled(title: str, items: list[tuple[str, str]]) -> None:
    labels = {(row["asked"], row["given"]): row["good"] == "1" for row in _rows("serendipity_labels.tsv")}
    share(title, (labels[item] for item in items if item in labels))
    if unread := [given for asked, given in items if (asked, given) not in labels]:
        print(f"  not labelled, and left out: {'; '.join(unread)}")


def _rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--split", choices=["tune", "test"], default="test")
    given = parser.parse_args()
    hobbies = [row["hobby"] for row in _rows("hobbies.tsv") if row["split"] == given.split]
    with scratch_library(copy_of=given.library) as library:
        started = time.process_time()
        library.explorer.catch_up()
        size = sum(path.stat().st_size for path in library.settings.home.glob("explore/subjects/*"))
        print(
            f"the graph has {size / 1e6:.1f} MB, and took {time.process_time() - started:.0f} s of CPU here"
        )
        judge_suggestions(library, hobbies)
        cost(library, hobbies)
        judge_surprises(library)


if __name__ == "__main__":
    main()
