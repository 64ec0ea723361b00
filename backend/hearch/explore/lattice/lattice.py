"""A lattice as the API gives it: paths, the pages behind each step, and one line about the outcome."""

import time
from itertools import islice
from typing import Any

from hearch.errors import InputError
from hearch.explore.lattice.paths import Outcome, Path, find_paths
from hearch.explore.lattice.salience import IndexSalience, query_text
from hearch.page.model import PageKind
from hearch.text import words

MAX_TERM_CHARACTERS = 200
SECONDS = 1.2
PAGES_A_STEP = 3


def lattice(salience: IndexSalience, a: str, b: str, seconds: float = SECONDS) -> dict[str, Any]:
    deadline = time.monotonic() + seconds
    a, b = _checked(a), _checked(b.replace('"', " "))
    outcome = find_paths(salience, a, b, lambda: time.monotonic() > deadline)
    beginnings = dict.fromkeys(path[:end] for path in outcome.paths for end in range(1, len(path) + 1))
    return {
        "paths": [list(path) for path in outcome.paths],
        "steps": [_step(salience, beginning, b) for beginning in beginnings],
        "message": _message(salience, outcome, a, b),
    }


def _checked(term: str) -> str:
    if len(term) > MAX_TERM_CHARACTERS:
        raise InputError(f"a term may have at most {MAX_TERM_CHARACTERS} characters")
    if not words.split(term):
        raise InputError("each of the two terms needs at least one word")
    return " ".join(term.encode(errors="replace").decode().split())


def _step(salience: IndexSalience, terms: Path, b: str) -> dict[str, Any]:
    """The posts of the last step show B, and those of any other are the best for its terms together."""
    is_last = len(terms) > 1 and terms[-1] == b
    query = terms[:-1] if is_last else terms
    supporting = islice(salience.showing(b, query) if is_last else salience.results(query), 2 * PAGES_A_STEP)
    posts_first = sorted(supporting, key=lambda page_id: salience.page(page_id).kind is not PageKind.POST)
    found = {page_id: salience.page(page_id) for page_id in posts_first[:PAGES_A_STEP]}
    return {
        "terms": list(terms),
        "query": query_text(terms),
        "pages": [
            {"url": page.url, "title": page.title, "quote": salience.quote(page_id, terms[-1], query)}
            for page_id, page in found.items()
            if page.url or page.title
        ],
    }


def _message(salience: IndexSalience, outcome: Outcome, a: str, b: str) -> str:
    if outcome.paths == [(a, b)]:
        return f"The results for “{a}” already show “{b}”, so no term lies between them."
    if not outcome.complete:
        return "Time ran out; there may be more paths." if outcome.paths else "No path was found in time."
    if outcome.paths:
        return ""
    for term, query in ((a, a), (b, f'"{b}"')):
        if not salience.results((query,)):
            return f"No path was found: no page in the library has “{term}”."
    if not salience.results((a, b)):
        return f"No path was found: no page has both “{a}” and “{b}”."
    return f"No path was found from “{a}” to “{b}”."
