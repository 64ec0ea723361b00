"""Cuts a page into the overlapping passages that are embedded."""

import math

from hearch.page.model import Depth, Page
from hearch.text.words import UNSPACED_LANGUAGES

PASSAGE_WORDS = 160
OVERLAP_WORDS = 32
MAX_PASSAGES = 12
"""A longer page is sampled evenly."""

_MAX_TITLE = 200
_MAX_PASSAGE = 2000


def passages(page: Page) -> list[str]:
    """At least one, unless it is only listed. Each begins with the title, which says what pronouns mean."""
    if page.depth is Depth.LISTED:
        return []
    is_unspaced = page.lang in UNSPACED_LANGUAGES
    units = page.text if is_unspaced else page.text.split()
    spare = max(len(units) - PASSAGE_WORDS, 0)
    steps = min(math.ceil(spare / (PASSAGE_WORDS - OVERLAP_WORDS)), MAX_PASSAGES - 1)
    starts = [spare * step // max(steps, 1) for step in range(steps + 1)]
    bodies = (("" if is_unspaced else " ").join(units[start : start + PASSAGE_WORDS]) for start in starts)
    return [f"{page.title[:_MAX_TITLE]} {body[:_MAX_PASSAGE]}".strip() for body in bodies]


def passages_as_bags(page: Page) -> list[str]:
    """For an encoder that ignores the order of words, and so can read the rest of a brief page too."""
    return passages(page) + [f"{page.title[:_MAX_TITLE]} {page.rest}"] * bool(page.rest)
