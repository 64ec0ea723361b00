"""The one interface between ranking and an engine. An engine finds candidates; it does not rank them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from hearch.index.arrays import Array
from hearch.index.conditions import Alternatives, Condition, Trait
from hearch.page.model import Depth

Progress = Callable[[int, int], None]
"""Is told how many changes are done, and how many there are."""


@dataclass(frozen=True, slots=True)
class Statistics:
    pages: int
    mean_length: float
    languages: Mapping[str, int]
    """Pages by language."""
    brief: int = 0
    listed: int = 0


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
    least_score: float = 0.0
    """Pages with a lower BM25 score are of no use, so an engine may leave them out."""


@dataclass(frozen=True, slots=True)
class Matches:
    """Best first, and ties by page id. A page without a site has site 0."""

    page_ids: Array
    site_ids: Array


@dataclass(frozen=True, slots=True)
class Documents:
    """The terms of some pages in reading order: title, a gap, headings, a gap, main text, a gap.

    Below full depth, the main text is only an opening or a summary.
    """

    page_ids: Array
    terms: Array
    starts: Array
    """Where each page begins in `terms`, and where the last one ends."""
    title_ends: Array
    heading_ends: Array
    """Like `title_ends`, counted from the page's start, gap included."""
    lengths: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    """As BM25 takes them; see `analysis.length_of`."""
    traits: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    counts: Array = field(default_factory=lambda: np.zeros((0, 0)))
    """By page and counted term, as in the postings: these know words that have no place in `terms`."""

    def __post_init__(self) -> None:
        if len(self.lengths) != len(self.page_ids):  # Then they are full pages, and `terms` tells all.
            object.__setattr__(self, "lengths", np.diff(self.starts))
            object.__setattr__(self, "traits", np.zeros(len(self.page_ids), np.int64))

    @property
    def depths(self) -> Array:
        is_brief, is_listed = (self.traits & each.value > 0 for each in (Trait.BRIEF, Trait.LISTED))
        return np.where(is_listed, Depth.LISTED.value, Depth.FULL.value - is_brief)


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

    def documents(self, page_ids: Array, counted: Sequence[int] = ()) -> Documents:
        """In the order asked, without the pages that the index lacks."""

    def uses(self, word: str) -> int:
        """How often the folded word occurs in this very spelling."""

    def words_near(self, word: str, edits: int) -> dict[str, int]:
        """Folded words within so many edits, and how often each occurs."""

    def completions(self, prefix: str, limit: int) -> dict[str, int]:
        """The commonest folded words that begin so, and how often each occurs; the commonest first."""

    def words_with(self, part: str, limit: int) -> dict[str, int]:
        """As `completions`, for longer words that have the part anywhere."""


class Engine(Protocol):
    def reader(self) -> Reader: ...

    def update(self, progress: Progress | None = None) -> int:
        """Catches up with the store, and returns the number of changes applied."""

    def rebuild(self, progress: Progress | None = None) -> None:
        """Starts afresh from the store. Searches use the old index until the new one is whole."""

    def compact(self) -> None:
        """Gives back what it can of the local disk."""

    def is_current(self) -> bool: ...
