"""Makes a page shallower. What is kept at each depth is in `Depth`."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from hearch.page.model import Depth, Page
from hearch.text.stopwords import stop_words
from hearch.text.words import UNSPACED_LANGUAGES, fold, is_unspaced, joined_forms, runs, split

OPENING_CHARACTERS = 240
MAX_DISTINCT_WORDS = 1000
"""Of a brief page; its most frequent are kept."""
MAX_REPEATS = 12
"""BM25 can hardly tell more uses of a word from this many."""


def at_depth(page: Page, depth: Depth) -> Page:
    """The page, if it is no deeper than that. A listed page keeps a summary only if it came with one."""
    if depth >= page.depth:
        is_long_summary = page.depth is Depth.LISTED and len(page.text) > OPENING_CHARACTERS
        return replace(page, text=f"{_opening(page)} …") if is_long_summary else page
    if depth is Depth.LISTED:
        return replace(page, depth=depth, text="", rest="", headings=(), signals=(), fingerprint=0)
    opening = _opening(page)
    rest = _bag_of_words(page.text[len(opening) :], page.lang)
    return replace(page, depth=depth, text=opening, rest=rest, headings=())


def _opening(page: Page) -> str:
    if page.lang in UNSPACED_LANGUAGES:
        return page.text[: OPENING_CHARACTERS // 3]
    start = page.text[: OPENING_CHARACTERS + 1]
    end = max(start.rfind(" "), start.rfind("\n"))
    return start[:end] if len(start) > OPENING_CHARACTERS and end > 0 else start[:OPENING_CHARACTERS]


def _bag_of_words(text: str, lang: str) -> str:
    counts: Counter[str] = Counter()
    for word, count in Counter(split(text)).items():
        counts[fold(word)] += count
    if characters := list(filter(is_unspaced, counts)):
        for character in characters:
            del counts[character]
        unspaced = (run for run in runs(text) if is_unspaced(run[0]))
        counts.update(pair for run in unspaced for pair in (map("".join, pairwise(run)) if run[1:] else run))
    counts.update(joined_forms(text))
    for word in stop_words(lang).intersection(counts):
        del counts[word]
    kept = sorted((min(count, MAX_REPEATS), word) for word, count in counts.most_common(MAX_DISTINCT_WORDS))
    return " ".join(word for count, word in kept for _ in range(count))
