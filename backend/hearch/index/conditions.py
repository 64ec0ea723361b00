"""What a page must satisfy to be a candidate. Each engine evaluates these in its own way."""

from dataclasses import dataclass
from enum import IntFlag

Alternatives = tuple[int, ...]
"""The terms of one word: one for each stemmer, and perhaps those of its other spellings."""


class Trait(IntFlag):
    TEXT_ONLY = 1
    SCRIPTS = 2
    TRACKERS = 4
    BRIEF = 8
    LISTED = 16


@dataclass(frozen=True, slots=True)
class Phrase:
    """One word, or several in a row."""

    words: tuple[Alternatives, ...]
    in_title: bool = False


@dataclass(frozen=True, slots=True)
class OnSites:
    site_ids: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class AmongPages:
    page_ids: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class InLanguage:
    lang: str


@dataclass(frozen=True, slots=True)
class Published:
    """From `first` up to but not including `end`, both as YYYYMMDD. Undated pages never pass."""

    first: int = 1
    end: int = 99_999_999


@dataclass(frozen=True, slots=True)
class Has:
    trait: Trait


@dataclass(frozen=True, slots=True)
class Not:
    part: "Condition"


@dataclass(frozen=True, slots=True)
class AllOf:
    parts: tuple["Condition", ...] = ()


@dataclass(frozen=True, slots=True)
class AnyOf:
    parts: tuple["Condition", ...]


Condition = Phrase | OnSites | AmongPages | InLanguage | Published | Has | Not | AllOf | AnyOf
