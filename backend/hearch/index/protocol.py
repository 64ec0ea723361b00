"""The one interface between ranking and an engine. An engine finds candidates; it does not rank them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from hearch.index.arrays import Array
from hearch.index.conditions import Alternatives, Condition

Progress = Callable[[int, int], None]
"""Is told how many changes are done, and how many there are."""


@dataclass(frozen=True, slots=True)
class Statistics:
    pages: int
    mean_length: float
    languages: Mapping[str, int]
    """Pages by language."""


@dataclass(frozen=True, slots=True)
class Request:
    """Asks for the best pages by BM25. With no terms, all that pass the condition match, the newest first."""

    terms: Sequence[Alternatives]
    weights: Sequence[float]
    """For each term; they include its IDF."""
    condition: Condition
    k1: float
    b: float
    limit: int


@dataclass(frozen=True, slots=True)
class Matches:
    """Best first, and ties by page id. A page without a site has site 0."""

    page_ids: Array
    site_ids: Array


@dataclass(frozen=True, slots=True)
class Documents:
    """The terms of some pages in reading order: title, a gap, headings, a gap, main text, a gap."""

    page_ids: Array
    terms: Array
    starts: Array
    """Where each page begins in `terms`, and where the last one ends."""
    title_ends: Array
    heading_ends: Array
    """Like `title_ends`, counted from the page's start, gap included."""


class Reader(Protocol):
    """One view of the index, for the length of a search."""

    @property
    def statistics(self) -> Statistics: ...

    @property
    def notice(self) -> str:
        """One line if the answers so far were incomplete, else empty."""

    def frequencies(self, terms: Sequence[int]) -> list[int]:
        """How many pages hold each term."""

    def best(self, request: Request) -> Matches: ...

    def documents(self, page_ids: Array) -> Documents:
        """In the order asked, without the pages that the index lacks."""

    def uses(self, word: str) -> int:
        """How often the folded word occurs in this very spelling."""

    def words_near(self, word: str, edits: int) -> dict[str, int]:
        """Folded words within so many edits, and how often each occurs."""


class Engine(Protocol):
    def reader(self) -> Reader: ...

    def update(self, progress: Progress | None = None) -> int:
        """Catches up with the store, and returns the number of changes applied."""

    def rebuild(self, progress: Progress | None = None) -> None:
        """Starts afresh from the store. Searches use the old index until the new one is whole."""

    def is_current(self) -> bool: ...
