"""What MiniLM makes of some pages for one query, and the fitted odds that each is good."""

import json
from functools import cache
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from hearch.index.arrays import Array
from hearch.page.depths import OPENING_CHARACTERS
from hearch.page.model import Depth, Page
from hearch.rank import quiet, scoring
from hearch.rank.minilm import Encoded, MiniLM
from hearch.rank.pool import Pool
from hearch.rank.snippets import Highlighter
from hearch.text import words

FITTED_FILE = Path(__file__).with_name("careful.json")
"""Written by benchmarks/fit_careful.py."""

_WORDS_ALONE = 5
_TITLE_CHARACTERS = 200


class Reading:
    """The snippet shows in what sense a page uses the words, and the opening whether it is about them.

    Every array has a row for each page, in the order given.
    """

    def __init__(self, model: MiniLM, pool: Pool, by_place: dict[int, Page]) -> None:
        self._model, self._pages, query = model, list(by_place.values()), pool.signals.query
        highlighter = Highlighter(query.spellings, query.terms.weights_by_spelling())
        keys = list(compress(query.terms.words, query.terms.is_key))
        snippets = [_snippet(page, highlighter) for page in self._pages]
        self.query, *self.snippets = model.read([query.text, *snippets])
        self.openings = list(self.snippets)
        self.is_whole = np.array(
            [each == _opening(page) for each, page in zip(snippets, self._pages, strict=True)]
        )
        """Whether each page's opening has been read. Until then, its snippet stands in."""
        self._words_alone = model.encode(keys[:_WORDS_ALONE])
        self._word_tokens, self._word_shares = _key_words(query.text, keys, self.query)
        self._unread = _unread_evidence(pool, by_place)

    def read_openings(self, rows: list[int]) -> None:
        openings = self._model.read([_opening(self._pages[row]) for row in rows])
        for row, opening in zip(rows, openings, strict=True):
            self.openings[row], self.is_whole[row] = opening, True

    def closeness(self, texts: list[Encoded]) -> Array:
        return np.asarray(vectors(texts) @ self.query.vector)

    def words_matched(self) -> Array:
        """How well the snippets say the query's words, in any wording. Rare words count most."""
        return np.asarray(self._word_matches(self.snippets) @ self._word_shares)

    def evidence(self) -> dict[str, Array]:
        snippet = self.closeness(self.snippets)
        matches = np.maximum(self._word_matches(self.snippets), self._word_matches(self.openings))
        return self._unread | {
            "snippet": snippet,
            "opening": self.closeness(self.openings),
            # The token that opens a text sums it up in its own way, apart from the mean.
            "first_tokens": np.array([each.tokens[0] @ self.query.tokens[0] for each in self.snippets]),
            # A token's vector depends on its context, so a word in another sense matches poorly.
            "weakest_word": matches.min(1),
            "title_on_subject": np.array(list(map(self._title_on_subject, self._pages, self.openings))),
            # A page on kayaks is near to "kayak locks", but nearer to one of its words, and the query is not.
            "near_one_word": (vectors(self.openings) @ self._words_alone.T).max(1),
            "query_near_one_word": np.full(len(snippet), (self._words_alone @ self.query.vector).max()),
            "title_alone": self._unread["no_text"] * snippet,
        }

    def log_odds(self) -> Array:
        """That each page is good. The query's own vector tells whether it seeks one site."""
        fitted = _fitted()
        of_pages = sum(fitted["evidence"][name] * each for name, each in self.evidence().items())
        return np.asarray(of_pages + self.query.vector @ fitted["query"] + fitted["bias"])

    def _word_matches(self, texts: list[Encoded]) -> Array:
        """By text and key word: the cosine of each of its tokens to the likest there, averaged."""
        by_token = [(self.query.tokens @ each.tokens[1:-1].T).max(1, initial=0) for each in texts]
        return np.asarray(np.array(by_token) @ self._word_tokens.T)

    def _title_on_subject(self, page: Page, opening: Encoded) -> float:
        """The other way round: how well the query accounts for each token of the title."""
        title = opening.tokens[opening.within(0, len(page.title[:_TITLE_CHARACTERS]))]
        return float((title @ self.query.tokens[1:-1].T).max(1, initial=0).sum() / max(len(title), 1))


def vectors(texts: list[Encoded]) -> Array:
    return np.array([each.vector for each in texts])


def _key_words(text: str, keys: list[str], query: Encoded) -> tuple[Array, Array]:
    """For each key word that was read, its tokens as shares of it, and its own share of the query."""
    places = {words.fold(text[start:end]): query.within(start, end) for start, end in words.spans(text)}
    found = {word: places[word] for word in keys if word in places and places[word].any()}
    if not found:
        return np.full((1, len(query.tokens)), 1 / len(query.tokens)), np.ones(1)
    tokens = np.array(list(found.values()))
    weights = np.array([quiet.specificity(word, is_key=True) for word in found])
    return tokens / tokens.sum(1, keepdims=True), weights / weights.sum()


def _unread_evidence(pool: Pool, by_place: dict[int, Page]) -> dict[str, Array]:
    """The same for a library of any size: a small one's matches proved no surer."""
    signals, is_listing = pool.signals, scoring.listings(pool.priors)
    of_pool = {
        "quick": quiet.log_odds(signals, pool.similarity, is_listing),
        "density": quiet.evidence(signals)["density"],
        "pairs": signals.pairs(),
        "whole_title": signals.whole_title(),
        "listing": is_listing,
        "stop_words": 1 - signals.query.terms.is_key.mean(),
    }
    evidence = {
        name: np.broadcast_to(each, len(pool.priors))[list(by_place)] for name, each in of_pool.items()
    }
    lengths = np.array([min(len(_text(page)), OPENING_CHARACTERS) for page in by_place.values()])
    is_unknown = (signals.depths[list(by_place)] < Depth.FULL.value) & (lengths == 0)
    return evidence | {
        "no_text": is_unknown,
        "text": np.log1p(np.where(is_unknown, OPENING_CHARACTERS, lengths)),
    }


def _text(page: Page) -> str:
    return page.text.removeprefix(f"{page.title}\n")


def _snippet(page: Page, highlighter: Highlighter) -> str:
    if len(_text(page)) <= OPENING_CHARACTERS:
        return _opening(page)
    return _titled(page, highlighter.page_snippet(page)[0])


def _opening(page: Page) -> str:
    return _titled(page, _text(page)[:OPENING_CHARACTERS])


def _titled(page: Page, text: str) -> str:
    return ". ".join(filter(None, [page.title[:_TITLE_CHARACTERS], text]))


@cache
def _fitted() -> dict[str, Any]:
    return dict(json.loads(FITTED_FILE.read_bytes()))
