"""Queries that people really typed, and model-labelled grades for pages that they find.

graded_pairs.tsv grades a page from its title, opening and snippet: 2 is useful, 1 related, and 0 off the
subject. `baseline` marks the first good page under version 0.1.0, which had no careful search.
navigational.txt lists those of the drawn everyday queries that seek one site, firm or institution.
"""

import csv
import random
import re
import zlib
from dataclasses import dataclass
from pathlib import Path

EVERYDAY = "trec-mq-2009"
DRAWN = {EVERYDAY: 4500, "msmarco-dev": 700, "natural-questions": 500, "trec-web-2009-2014": 300}
LIBRARIES = {"large": 1, "medium": 20, "small": 200}
"""Each holds one in so many pages of the large library."""
OFF, RELATED, USEFUL = range(3)

_HERE = Path(__file__).parent


@dataclass(frozen=True, slots=True)
class Pair:
    query_id: str
    library: str
    url: str
    grade: int
    is_baseline: bool


def drawn(data: Path) -> dict[str, str]:
    """By id."""
    queries = {}
    for name, count in DRAWN.items():
        for row in random.Random(13).sample(_rows(data / "queries" / f"{name}.tsv"), count):
            queries[f"{name}:{row['id']}"] = row["query"]
    return queries


def is_held_out(query: str) -> bool:
    """A third. It goes by the words, since two sets may share a query."""
    return zlib.crc32(" ".join(re.findall(r"\w+", query.lower())).encode()) % 3 == 0


def is_in(library: str, url: str) -> bool:
    return zlib.crc32(url.encode()) % LIBRARIES[library] == 0


def graded() -> list[Pair]:
    return [
        Pair(row["query"], row["library"], row["url"], int(row["grade"]), row["baseline"] == "1")
        for row in _rows(_HERE / "graded_pairs.tsv")
    ]


def navigational() -> set[str]:
    return {f"{EVERYDAY}:{each}" for each in (_HERE / "navigational.txt").read_text(encoding="utf-8").split()}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
