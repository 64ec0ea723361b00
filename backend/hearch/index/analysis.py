"""Pages to runs of word numbers, quickly: each distinct piece of text is analysed only once."""

from array import array
from collections import Counter

import numpy as np

from hearch.index.arrays import Array
from hearch.index.conditions import Trait
from hearch.index.memo import Memo
from hearch.index.vocabulary import KEY_BYTES, spelling_key
from hearch.page.model import Depth, Page
from hearch.text import words
from hearch.text.sentences import CHARACTERS_A_WORD, count_words
from hearch.text.stems import ENGLISH, pair_term, stemmer_of, term

VERSION = 2
"""Raise it when any text would get other terms, and every index is rebuilt."""
MAX_PAGE_WORDS = 100_000
"""Of the main text; the title and the headings each get a hundredth of it."""
TITLE_COUNT = 3
"""In the search for candidates, a word in the title counts as so many in the text."""
GAP = 0
"""Both the word number and the term that keep a phrase from running from one field into the next."""
WORD_BYTES = 4
LISTED_LENGTH = 400
"""Stands in for the text that a listed page lacks: about that of the median post."""

_MAX_LENGTH = 65_535
_MAX_CHARACTERS_A_WORD = 12
# ASCII to lower case, and its marks to spaces unless a word can hold them. Fewer pieces are then distinct.
_BREAKS = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "+#-'.")
_ROUGH_FOLD = bytes.maketrans(_BREAKS, b" " * len(_BREAKS)).lower()


class Analyser:
    """Numbers the words that it meets. For one thread at a time."""

    def __init__(self) -> None:
        self._pieces: dict[str, Memo[bytes]] = {}
        self._joined = Memo(_joined_forms)
        self._pairs = Memo[tuple[str, str]](self._analyse_pair)
        self.clear()

    def __len__(self) -> int:
        """How many pieces of text it remembers."""
        return sum(map(len, self._pieces.values())) + len(self._joined) + len(self._pairs)

    def fields(self, page: Page) -> tuple[bytes, bytes, bytes]:
        """Title, headings and main text as packed uint32 word numbers, each ending in a gap."""
        return self.analyse(page)[0]

    def analyse(self, page: Page) -> tuple[tuple[bytes, bytes, bytes], bytes]:
        """The fields, and the words that count without having a place: joined forms and `rest`."""
        stemmer = stemmer_of(page.lang)
        if stemmer not in self._pieces:
            self._pieces[stemmer] = Memo(lambda piece: self._analyse(piece, stemmer))
        look_up, joined = self._pieces[stemmer].__getitem__, []

        def numbers(text: str, limit: int, weight: int = 1) -> bytes:
            text = text[: limit * _MAX_CHARACTERS_A_WORD]
            if page.lang in words.UNSPACED_LANGUAGES:
                # Only short pieces come again often enough to be worth remembering.
                pieces, forms = (
                    _pieces(" ".join(words.split(text))),
                    _joined_forms(text.encode(errors="replace")),
                )
            else:
                pieces = _pieces(text)
                forms = b"".join([self._joined[piece] for piece in pieces if not piece.isalnum()])
            joined.append(forms * weight)
            return b"".join(map(look_up, pieces))[: limit * WORD_BYTES] + bytes(WORD_BYTES)

        fields = (
            numbers(page.title, MAX_PAGE_WORDS // 100, TITLE_COUNT),
            numbers("\n".join(page.headings), MAX_PAGE_WORDS // 100),
            numbers(page.text, MAX_PAGE_WORDS),
        )
        rest, pairs = _without_pairs(page.rest)
        unplaced = b"".join(map(look_up, b"".join([*joined, rest.encode(errors="replace")]).split()))
        return fields, unplaced + b"".join(map(self._pairs.__getitem__, pairs))

    def tables(self) -> tuple[Array, Array]:
        """By word number: the term, and the spelling key."""
        return np.array(self._terms, np.uint64), np.frombuffer(bytes(self._keys), f"S{KEY_BYTES}")

    def clear(self) -> None:
        self._pieces.clear()
        self._joined.clear()
        self._pairs.clear()
        self._terms, self._keys = array("Q", [GAP]), bytearray(KEY_BYTES)

    def _analyse(self, piece: bytes, stemmer: str) -> bytes:
        word = piece.decode()
        if not piece.isalnum() or len(piece) > words.MAX_WORD_LENGTH:
            if (written := words.split(word)) != [word]:
                return b"".join([self._pieces[stemmer][each.encode()] for each in written])
            word = words.fold(word)
        return self._number(term(word, stemmer), spelling_key(word))

    def _analyse_pair(self, pair: tuple[str, str]) -> bytes:
        return self._number(pair_term(term(pair[0], ENGLISH), term(pair[1], ENGLISH)), b"")

    def _number(self, own_term: int, key: bytes) -> bytes:
        self._terms.append(own_term)
        self._keys += key.ljust(KEY_BYTES, b"\0")
        return array("I", [len(self._terms) - 1]).tobytes()


def _pieces(text: str) -> list[bytes]:
    return text.encode(errors="replace").translate(_ROUGH_FOLD).replace(b". ", b" ").split()


def _joined_forms(text: bytes) -> bytes:
    return "".join(f"{form} " for form in words.joined_forms(text.decode())).encode()


def _without_pairs(rest: str) -> tuple[str, list[tuple[str, str]]]:
    """A brief page's other words, with single characters in place of its pairs; and the pairs."""
    if rest.isascii():
        return rest, []
    others, pairs = [], []
    for piece in rest.split():
        if words.is_unspaced(piece) and len(characters := words.split(piece)) == 2:
            pairs.append((characters[0], characters[1]))
        else:
            others.append(piece)
    # Within a run, each character is the end of one pair and the start of the next.
    uses = Counter(first for first, _ in pairs) | Counter(second for _, second in pairs)
    return " ".join([*others, *uses.elements()]), pairs


def length_of(page: Page, placed: int) -> int:
    """For BM25, given how many words and gaps have a place. No page gains by being held in part."""
    if page.depth is Depth.BRIEF:
        per_word = CHARACTERS_A_WORD if page.lang in words.UNSPACED_LANGUAGES else 1
        placed += max(
            (page.words - count_words(page.text)) * per_word, page.rest.count(" ") + bool(page.rest)
        )
    elif page.depth is Depth.LISTED:
        placed += LISTED_LENGTH
    return min(placed, _MAX_LENGTH)


def traits_of(page: Page) -> int:
    return (
        page.text_only * Trait.TEXT_ONLY.value
        + page.has_scripts * Trait.SCRIPTS.value
        + page.has_trackers * Trait.TRACKERS.value
        + (page.depth is Depth.BRIEF) * Trait.BRIEF.value
        + (page.depth is Depth.LISTED) * Trait.LISTED.value
    )


def day_number(published: str) -> int:
    """YYYYMMDD, or 0 for no date."""
    digits = published[:10].replace("-", "")
    return int(digits) if len(digits) == 8 and digits.isdecimal() else 0
