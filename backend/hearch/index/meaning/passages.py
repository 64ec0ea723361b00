"""Cuts a page into the overlapping passages that are embedded."""

import math

from hearch.page.model import Page
from hearch.text.words import UNSPACED_LANGUAGES

PASSAGE_WORDS = 160
OVERLAP_WORDS = 32
MAX_PASSAGES = 12
"""A longer page is sampled evenly."""

_MAX_TITLE = 200
_MAX_PASSAGE = 2000


def passages(page: Page) -> list[str]:
    """At least one. Each begins with the title, which says what its pronouns mean."""
    is_unspaced = page.lang in UNSPACED_LANGUAGES
    units = page.text if is_unspaced else page.text.split()
    spare = max(len(units) - PASSAGE_WORDS, 0)
    steps = min(math.ceil(spare / (PASSAGE_WORDS - OVERLAP_WORDS)), MAX_PASSAGES - 1)
    starts = [spare * step // max(steps, 1) for step in range(steps + 1)]
    bodies = (("" if is_unspaced else " ").join(units[start : start + PASSAGE_WORDS]) for start in starts)
    return [f"{page.title[:_MAX_TITLE]} {body[:_MAX_PASSAGE]}".strip() for body in bodies]
