"""Queries that people really typed, and model-labelled grades for pages that they find.

graded_pairs.tsv grades a page from its title, opening and snippet. It is useful (2) if it is about what was
asked, related (1) if it has the subject but not what was asked, and off the subject (0) if it has the words
in another sense or in passing. `baseline` marks the first good page by the rule of version 0.1.0, which quick
search keeps.

navigational.txt lists everyday queries that seek one site, firm or institution. All of the first draw and of
the held-out queries were read for it, and of the second draw those with a graded page.
"""

import csv
import random
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

EVERYDAY = "trec-mq-2009"
FIRST_DRAW = {EVERYDAY: 4500, "msmarco-dev": 700, "natural-questions": 500, "trec-web-2009-2014": 300}
HELD_OUT = {EVERYDAY: 1800, "msmarco-dev": 150, "natural-questions": 50}
SECOND_DRAW = {EVERYDAY: 8000, "msmarco-dev": 700, "natural-questions": 200}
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


class Draws:
    """Queries by id. A later draw leaves out the wordings of earlier ones, since sets share queries."""

    def __init__(self, data: Path) -> None:
        sets = {
            name: [(f"{name}:{row['id']}", row["query"]) for row in _rows(data / "queries" / f"{name}.tsv")]
            for name in FIRST_DRAW
        }
        self.first: dict[str, str] = {}
        for name, count in FIRST_DRAW.items():
            self.first.update(random.Random(13).sample(sets[name], count))
        seen = set(map(wording, self.first.values()))
        self.held_out: dict[str, str] = {}
        self.second: dict[str, str] = {}
        for name, count in HELD_OUT.items():
            random.Random(14).shuffle(sets[name])
            fresh = _unseen(sets[name], seen)
            self.held_out.update(islice(fresh, count))
            self.second.update(islice(fresh, SECOND_DRAW[name]))


def wording(query: str) -> str:
    return " ".join(re.findall(r"\w+", query.lower()))


def is_in(library: str, url: str) -> bool:
    return zlib.crc32(url.encode()) % LIBRARIES[library] == 0


def graded() -> list[Pair]:
    return [
        Pair(row["query"], row["library"], row["url"], int(row["grade"]), row["baseline"] == "1")
        for row in _rows(_HERE / "graded_pairs.tsv")
    ]


def navigational() -> set[str]:
    return {f"{EVERYDAY}:{each}" for each in (_HERE / "navigational.txt").read_text(encoding="utf-8").split()}


def _unseen(queries: list[tuple[str, str]], seen: set[str]) -> Iterator[tuple[str, str]]:
    for query_id, text in queries:
        if wording(text) not in seen:
            seen.add(wording(text))
            yield query_id, text


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
