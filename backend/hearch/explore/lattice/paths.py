"""The paths of a serendipity lattice, built level by level to its definition.

A path is a, x1 ... xn, b. No x is salient for the terms before it, b is salient for all of them together
and for no shorter beginning, and all paths have one length.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

MAX_BETWEEN = 3
"""Terms between the two ends."""
MAX_PATHS = 10
MAX_TRIALS = 400
"""Terms tried at each level. A count, not the clock, bounds the search, so that it can be repeated."""
MAX_BEGINNINGS = 20

Path = tuple[str, ...]


class Salience(Protocol):
    def terms(self, query: Path) -> Sequence[str]:
        """Those salient for the conjunction of the query's terms, the weightiest first."""

    def is_salient(self, term: str, query: Path) -> bool: ...


@dataclass(frozen=True, slots=True)
class Outcome:
    paths: list[Path]
    complete: bool
    """False when time ran out first."""


def find_paths(salience: Salience, a: str, b: str, out_of_time: Callable[[], bool]) -> Outcome:
    if salience.is_salient(b, (a,)):
        return Outcome([(a, b)], complete=True)
    beginnings: list[Path] = [(a,)]
    for _ in range(MAX_BETWEEN):
        paths: list[Path] = []
        unfinished: list[Path] = []
        for beginning, term in _trials(salience, beginnings, b):
            if out_of_time():
                return Outcome(paths, complete=False)
            if salience.is_salient(term, beginning):
                continue
            if salience.is_salient(b, (*beginning, term)):
                paths.append((*beginning, term, b))
            else:
                unfinished.append((*beginning, term))
            if len(paths) == MAX_PATHS:
                break
        if paths or not unfinished:
            return Outcome(paths, complete=True)
        beginnings = unfinished[:MAX_BEGINNINGS]
    return Outcome([], complete=True)


def _trials(salience: Salience, beginnings: list[Path], b: str) -> Iterator[tuple[Path, str]]:
    for beginning in beginnings:
        for term in salience.terms((*beginning, b))[: MAX_TRIALS // len(beginnings)]:
            if term != b:
                yield beginning, term
