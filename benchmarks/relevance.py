"""nDCG@10 on the judged sets: python -m benchmarks.relevance DATA_FOLDER [--gains] [--encoder FOLDER]

Hearch's own row comes from the real commands, `hearch import` and `hearch batch`. The peers are set up for
English, so their figures in other languages show only what that costs.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from statistics import mean

from benchmarks.peers import PEERS
from hearch.library import Library
from hearch.rank.options import DEFAULTS, Options
from hearch.rank.searcher import Searcher
from hearch.rank.weights import WEIGHTS, Weights
from hearch.settings import Settings
from hearch.store import searching

ENGLISH = ("cranfield", "cisi", "scifact")
QUESTIONS = ("trec-dl-2019", "trec-dl-2020")
OTHERS = ("xquad-es", "xquad-zh", "xquad-hi", "jsquad")
DEPTH = 10
NO_VARIETY = Options(diversity=0, fairness=0)
WITHOUT: dict[str, tuple[Weights, Options]] = {
    "title and headings bonus": (replace(WEIGHTS, title=0, whole_title=0, headings=0), DEFAULTS),
    "all terms": (replace(WEIGHTS, all_terms=0), DEFAULTS),
    "phrase": (replace(WEIGHTS, phrase=0, pairs=0), DEFAULTS),
    "proximity": (replace(WEIGHTS, proximity=0), DEFAULTS),
    "early appearance": (replace(WEIGHTS, early=0), DEFAULTS),
    "meaning": (replace(WEIGHTS, meaning=0), DEFAULTS),
    "opening passage": (replace(WEIGHTS, opening_passage=0), DEFAULTS),
    "neighbour support": (replace(WEIGHTS, neighbour_support=0), DEFAULTS),
    "diversity and fairness": (WEIGHTS, NO_VARIETY),
}

Run = Mapping[str, Sequence[str]]


class Collection:
    def __init__(self, folder: Path, settings: Settings) -> None:
        self._folder, self._settings = folder, settings
        self._grades: dict[str, dict[str, int]] = defaultdict(dict)
        for line in (folder / "qrels.tsv").read_text(encoding="utf-8").splitlines()[1:]:
            query_id, document_id, grade = line.split("\t")
            if int(grade) > 0:
                self._grades[query_id][document_id] = int(grade)
        self._queries = {row["_id"]: row["text"] for row in self._rows("queries")}

    def ndcg(self, run: Run) -> float:
        return mean(
            _gain([grades.get(each, 0) for each in run.get(query_id, [])])
            / _gain(sorted(grades.values())[::-1])
            for query_id, grades in self._grades.items()
        )

    def by_commands(self, *options: str) -> Run:
        if not self._library.db.value("SELECT count(*) FROM pages"):
            self._hearch("import", self._folder / "corpus.jsonl")
        scored = defaultdict(list)
        for line in self._hearch(
            "batch", self._folder / "queries.jsonl", "--limit", DEPTH, *options
        ).splitlines():
            query_id, _, document_id, _, score, _ = line.split()
            scored[query_id].append((-float(score), document_id))
        return {query_id: [each for _, each in sorted(rows)] for query_id, rows in scored.items()}

    def by_weights(self, weights: Weights, options: Options) -> Run:
        library, run = self._library, {}
        searcher = Searcher(self._settings, library.db, library.index, weights)
        for query_id, text in self._queries.items():
            page_ids = [hit.page_id for hit in searcher.ranking(text, DEPTH, options)]
            names = searching.public_ids(library.db, page_ids)
            run[query_id] = [names[page_id] for page_id in page_ids]
        return run

    def by_peer(self, name: str) -> Run:
        documents = self._rows("corpus")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            peer = PEERS[name](Path(folder))
            peer.build(f"{row['title']} {row['text']}" for row in documents)
            return {
                query_id: [documents[number]["_id"] for number in peer.search(text, DEPTH)]
                for query_id, text in self._queries.items()
            }

    @cached_property
    def _library(self) -> Library:
        return Library(self._settings)

    def _rows(self, name: str) -> list[dict[str, str]]:
        with (self._folder / f"{name}.jsonl").open(encoding="utf-8") as lines:
            return [json.loads(line) for line in lines]

    def _hearch(self, *arguments: object) -> str:
        chosen = {
            "HEARCH_HOME": str(self._settings.home),
            "HEARCH_ENCODER": str(self._settings.encoder or ""),
        }
        command = [sys.executable, "-m", "hearch", *map(str, arguments)]
        return subprocess.check_output(command, env=os.environ | chosen, encoding="utf-8")


def _gain(grades: Sequence[int]) -> float:
    return sum(grade / math.log2(place + 2) for place, grade in enumerate(grades[:DEPTH]))


def _print_row(label: str, scores: Mapping[str, float], form: str = ".3f") -> None:
    english = [scores[name] for name in ENGLISH if name in scores]
    cells = [*scores.values(), *([mean(english)] if english else [])]
    print(f"| {label} | " + " | ".join(format(cell, form) for cell in cells) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--sets", nargs="+", default=[*ENGLISH, *QUESTIONS, *OTHERS])
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS))
    parser.add_argument(
        "--gains", action="store_true", help="also what quick search loses without each signal"
    )
    parser.add_argument("--encoder", type=Path, help="a folder with an ONNX sentence encoder")
    parser.add_argument("--work", type=Path, help="keeps the libraries here, and uses them again")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        work = given.work or Path(scratch)
        sets = {
            name: Collection(given.data / "ir" / name, Settings(home=work / name, encoder=given.encoder))
            for name in given.sets
        }
        headings = ["nDCG@10", *sets, *(["English mean"] if sets.keys() & set(ENGLISH) else [])]
        print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
        for peer in given.peers:
            _print_row(peer, {name: each.ndcg(each.by_peer(peer)) for name, each in sets.items()})
        _print_row("Hearch", {name: each.ndcg(each.by_commands()) for name, each in sets.items()})
        ours = {name: each.ndcg(each.by_commands("--quick")) for name, each in sets.items()}
        _print_row("Hearch, `--quick`", ours)
        for label, choice in WITHOUT.items() if given.gains else ():
            gains = {name: ours[name] - each.ndcg(each.by_weights(*choice)) for name, each in sets.items()}
            _print_row(f"gain from {label}", gains, "+.3f")


if __name__ == "__main__":
    main()
