"""Pages to runs of word numbers, quickly: each distinct piece of text is analysed only once."""

from array import array

import numpy as np

from hearch.index.arrays import Array
from hearch.index.conditions import Trait
from hearch.index.memo import Memo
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
# ASCII to lower case, and its marks to spaces unless a word can hold them. Fewer pieces are then distinct.
_BREAKS = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "+#-'")
_ROUGH_FOLD = bytes.maketrans(_BREAKS, b" " * len(_BREAKS)).lower()


class Analyser:
    """Numbers the words that it meets. For one thread at a time."""

    def __init__(self) -> None:
        self._pieces: dict[str, Memo[bytes]] = {}
        self.clear()

    def __len__(self) -> int:
        """How many pieces of text it remembers."""
        return sum(map(len, self._pieces.values()))

    def fields(self, page: Page) -> tuple[bytes, bytes, bytes]:
        """Title, headings and main text as packed uint32 word numbers, each ending in a gap."""
        stemmer = stemmer_of(page.lang)
        if stemmer not in self._pieces:
            self._pieces[stemmer] = Memo(lambda piece: self._analyse(piece, stemmer))
        look_up = self._pieces[stemmer].__getitem__
        is_unspaced = page.lang in words.UNSPACED_LANGUAGES

        def numbers(text: str, limit: int) -> bytes:
            text = text[: limit * _MAX_CHARACTERS_A_WORD]
            # Only short pieces come again often enough to be worth remembering.
            spaced = " ".join(words.split(text)) if is_unspaced else text
            packed = b"".join(map(look_up, spaced.encode(errors="replace").translate(_ROUGH_FOLD).split()))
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

    def _analyse(self, piece: bytes, stemmer: str) -> bytes:
        word = piece.decode()
        if not piece.isalnum() or len(piece) > words.MAX_WORD_LENGTH:
            if (written := words.split(word)) != [word]:
                return b"".join([self._pieces[stemmer][each.encode()] for each in written])
            word = words.fold(word)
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
