"""What a search returns. `as_json` gives the API's form."""

from dataclasses import asdict, dataclass, field
from typing import Any

from hearch.page.model import Depth


@dataclass(frozen=True, slots=True)
class Points:
    name: str
    label: str
    points: float


@dataclass(frozen=True, slots=True)
class Explanation:
    parts: list[Points]
    site_factor: float
    penalty: float
    signals: list[Points]
    percentile: float
    tiles: list[float]


@dataclass(frozen=True, slots=True)
class Hit:
    """A ranked page, before its text is read."""

    page_id: int
    site_id: int
    """0 for a document without a site."""
    score: float
    """Comparable between queries and languages: about 1 for a full match."""
    coverage: float
    """The share of the query, by IDF, that the page has."""
    good: bool


@dataclass(frozen=True, slots=True)
class Result:
    page_id: int
    url: str
    title: str
    snippet: str
    highlights: list[tuple[int, int]]
    site: str
    lang: str
    score: float
    published: str | None
    good: bool
    more_from_site: bool
    explanation: Explanation | None = None
    depth: Depth = Depth.FULL
    foreign: bool = False
    """It would be good, were it in a language that the user reads."""

    def as_json(self) -> dict[str, Any]:
        inner = ("page_id", "explanation", "foreign")
        fields = {name: getattr(self, name) for name in self.__slots__ if name not in inner}
        fields["highlights"] = [list(span) for span in self.highlights]
        fields["depth"] = self.depth.name.lower()
        return fields | ({"explanation": asdict(self.explanation)} if self.explanation else {})


@dataclass(frozen=True, slots=True)
class Results:
    results: list[Result] = field(default_factory=list)
    confident: bool = False
    suggestion: str | None = None
    total: int = 0
    notice: str = ""

    def as_json(self) -> dict[str, Any]:
        return {
            "results": [result.as_json() for result in self.results],
            "confident": self.confident,
            "suggestion": self.suggestion,
            "total": self.total,
        } | ({"notice": self.notice} if self.notice else {})
