"""What Hearch knows about one page, whatever the query."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum


class PageKind(StrEnum):
    POST = "post"
    LISTING = "listing"
    """A tag, archive, search or front page, which mostly points at other pages."""


class Depth(IntEnum):
    """How much of a page the library holds."""

    LISTED = 0
    """Its address, title and date, and perhaps a feed's summary."""
    BRIEF = 1
    """Also its opening, and the rest of its words without their order."""
    FULL = 2


@dataclass(frozen=True, slots=True)
class Signal:
    """One observation behind the penalty. Positive points count against the page."""

    name: str
    label: str
    points: float


@dataclass(frozen=True, slots=True)
class Link:
    url: str
    text: str = ""
    nofollow: bool = False


@dataclass(frozen=True, slots=True)
class Page:
    url: str
    title: str
    text: str
    """The main text, one paragraph a line."""
    lang: str = ""
    """An ISO 639 code without region, or empty when unknown."""
    headings: tuple[str, ...] = ()
    author: str = ""
    published: str = ""
    """YYYY-MM-DD, or empty when unknown."""
    kind: PageKind = PageKind.POST
    words: int = 0
    """Length of the main text, comparable across scripts."""
    fingerprint: int = 0
    """A signed 64-bit SimHash of the main text, or 0 when that is too short to compare."""

    penalty: float = 0.0
    """The sum of the signals' points, and never below 0."""
    signals: tuple[Signal, ...] = ()
    has_scripts: bool = False
    has_trackers: bool = False
    text_only: bool = True

    site_name: str = ""
    canonical: str = ""
    noindex: bool = False
    refresh: str = ""
    """Where a meta refresh sends the reader."""
    links: tuple[Link, ...] = ()
    frames: tuple[str, ...] = ()
    feeds: tuple[str, ...] = ()
    icon: str = ""

    depth: Depth = Depth.FULL
    """Below full depth, `text` is only the opening or a summary, and may be empty."""
    rest: str = ""
    """Of a brief page: the words after its opening, sorted, each as often as it occurs up to a cap."""
    tags: tuple[str, ...] = ()
    """The categories that its feed files it under."""
