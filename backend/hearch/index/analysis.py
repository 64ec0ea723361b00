"""Pages to runs of word numbers, quickly: each distinct piece of text is analysed only once."""

from array import array
from collections.abc import Callable

import numpy as np

from hearch.index.arrays import Array
from hearch.index.conditions import Trait
from hearch.index.vocabulary import KEY_BYTES, spelling_key
from hearch.page.model import Page
from hearch.text import words
from hearch.text.stems import stemmer_of, term

VERSION = 1
"""Raise it when any text would get other terms, and every index is rebuilt."""
MAX_PAGE_WORDS = 100_000
"""Of the main text; the title and the headings each get a hundredth of it."""
TITLE_COUNT = 3
"""In the search for candidates, a word in the title counts as so many in the text."""
GAP = 0
"""Both the word number and the term that keep a phrase from running from one field into the next."""
WORD_BYTES = 4

_MAX_CHARACTERS_A_WORD = 12


class _Memo(dict[str, bytes]):
    def __init__(self, make: Callable[[str], bytes]) -> None:
        self._make = make

    def __missing__(self, key: str) -> bytes:
        value = self[key] = self._make(key)
        return value


class Analyser:
    """Numbers the words that it meets. For one thread at a time."""

    def __init__(self) -> None:
        self._pieces: dict[str, _Memo] = {}
        self.clear()

    def __len__(self) -> int:
        """How many pieces of text it remembers."""
        return sum(map(len, self._pieces.values()))

    def fields(self, page: Page) -> tuple[bytes, bytes, bytes]:
        """Title, headings and main text as packed uint32 word numbers, each ending in a gap."""
        stemmer = stemmer_of(page.lang)
        if stemmer not in self._pieces:
            self._pieces[stemmer] = _Memo(lambda piece: self._analyse(piece, stemmer))
        look_up = self._pieces[stemmer].__getitem__
        # Either way gives the same words, but only short pieces come again often enough to be remembered.
        split = words.split if page.lang in words.UNSPACED_LANGUAGES else str.split

        def numbers(text: str, limit: int) -> bytes:
            packed = b"".join(map(look_up, split(text[: limit * _MAX_CHARACTERS_A_WORD])))
            return packed[: limit * WORD_BYTES] + bytes(WORD_BYTES)

        return (
            numbers(page.title, MAX_PAGE_WORDS // 100),
            numbers("\n".join(page.headings), MAX_PAGE_WORDS // 100),
            numbers(page.text, MAX_PAGE_WORDS),
        )

    def tables(self) -> tuple[Array, Array]:
        """By word number: the term, and the spelling key."""
        return np.array(self._terms, np.uint64), np.frombuffer(bytes(self._keys), f"S{KEY_BYTES}")

    def clear(self) -> None:
        self._pieces.clear()
        self._terms, self._keys = array("Q", [GAP]), bytearray(KEY_BYTES)

    def _analyse(self, piece: str, stemmer: str) -> bytes:
        pieces = self._pieces[stemmer]
        written = [piece] if piece.isascii() and piece.isalnum() else words.split(piece)
        if written != [piece]:
            return b"".join(map(pieces.__getitem__, written))
        word = words.fold(piece)
        if word != piece and piece.isascii() and piece.isalnum():
            return pieces[word]
        self._terms.append(term(word, stemmer))
        self._keys += spelling_key(word).ljust(KEY_BYTES, b"\0")
        return array("I", [len(self._terms) - 1]).tobytes()


def traits_of(page: Page) -> int:
    return (
        page.text_only * Trait.TEXT_ONLY.value
        + page.has_scripts * Trait.SCRIPTS.value
        + page.has_trackers * Trait.TRACKERS.value
    )


def day_number(published: str) -> int:
    """YYYYMMDD, or 0 for no date."""
    digits = published[:10].replace("-", "")
    return int(digits) if len(digits) == 8 and digits.isdecimal() else 0
