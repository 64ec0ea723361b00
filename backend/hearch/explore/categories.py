"""Presets that steer expansion toward one kind of reading."""

from dataclasses import dataclass

from hearch.errors import InputError


@dataclass(frozen=True, slots=True)
class Category:
    id: str
    label: str
    brief: str
    """For the LLM."""
    words: tuple[str, ...]
    """Without an LLM, each is tried beside the query."""


CATEGORIES = (
    Category("howto", "How to", "tutorials and techniques", ("tutorial", "guide", "beginner", "technique")),
    Category("making", "Making", "projects, builds and repairs", ("build", "homemade", "repair", "project")),
    Category("history", "History", "origins and history", ("history", "origin", "vintage", "museum")),
    Category("stories", "Stories", "personal experience", ("memories", "diary", "childhood", "experience")),
    Category("science", "Science", "why things work", ("theory", "experiment", "physics", "research")),
    Category("places", "Places", "travel and places", ("trip", "travel", "visit", "walk")),
    Category("culture", "Culture", "books, art, music and film", ("book", "art", "music", "movie")),
)


def category_named(name: str) -> Category | None:
    found = next((category for category in CATEGORIES if category.id == name), None)
    if name and not found:
        raise InputError(f"no such category; choose from {', '.join(category.id for category in CATEGORIES)}")
    return found
