"""When the panel speaks, and how well: python -m benchmarks.quiet DATA_FOLDER LARGE_LIBRARY [--quick]

Asks a real `hearch serve` the held-out real queries, and then the model-written ones of
quiet_queries.tsv, whose `covered` subjects each have a post on the saved sites.
"""

import csv
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

from benchmarks import real_queries
from benchmarks.harness import Server, serving
from benchmarks.libraries import arguments, share
from benchmarks.real_queries import EVERYDAY, OFF, RELATED, USEFUL
from hearch import locks
from hearch.library import Library
from hearch.settings import Settings

PANEL = 5

Row = dict[str, str]


def labelled() -> dict[str, list[Row]]:
    """Rows marked `fit` chose the weights of rank/quiet.py, and are left out."""
    by_kind = defaultdict(list)
    with Path(__file__).with_name("quiet_queries.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["split"] == "test":
                by_kind[row["kind"]].append(row)
    return by_kind


@contextmanager
def serving_as_it_is(home: Path) -> Iterator[Server]:
    """With their locks taken, nothing is crawled or embedded."""
    Library(Settings(home=home)).catch_up()
    held = [locks.take(home, name) for name in (locks.CRAWLER_LOCK, locks.EMBEDDER_LOCK)]
    assert all(held), "the library is in use"
    with serving(home, {}) as server:
        yield server


def panel(server: Server, query: str, careful: bool) -> list[str]:
    answer = server.call("GET", f"search?{urlencode({'q': query, 'limit': PANEL, 'careful': careful})}")
    return [result["url"] for result in answer["results"] if result["good"]]


def report(panels: dict[str, list[str]]) -> None:
    """From the good pages of each query, by its id."""
    pairs = [each for each in real_queries.graded() if each.library == "large" and each.query_id in panels]
    grades = {(each.query_id, each.url): each.grade for each in pairs}
    firsts = [(query_id, urls[0]) for query_id, urls in panels.items() if urls]
    for label, grade in (("useful", USEFUL), ("related", RELATED), ("off the subject", OFF)):
        share(f"the first good page is {label}", (grades[each] == grade for each in firsts if each in grades))
    for query_id, url in (each for each in firsts if each not in grades):
        print(f"  not graded, and left out: {query_id} {url}")
    share(
        "the baseline's useful pages are still shown",
        (each.url in panels[each.query_id] for each in pairs if each.is_baseline and each.grade == USEFUL),
    )
    everyday = {query_id: bool(urls) for query_id, urls in panels.items() if query_id.startswith(EVERYDAY)}
    share("speaks on everyday queries", everyday.values())
    share("  on navigational ones", map(everyday.__getitem__, real_queries.navigational() & everyday.keys()))


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--quick", action="store_true", help="without careful search")
    given = parser.parse_args()
    careful, held_out = not given.quick, real_queries.Draws(given.data).held_out
    with serving_as_it_is(given.library) as server:
        report({query_id: panel(server, text, careful) for query_id, text in held_out.items()})
        for kind, rows in labelled().items():
            share(f"speaks on {kind}", (bool(panel(server, row["query"], careful)) for row in rows))


if __name__ == "__main__":
    main()
