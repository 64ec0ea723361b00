"""Sorted spellings with their counts, in arrays that can be searched for near misses without loading them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from hearch.index.arrays import Array, spans

KEY_BYTES = 28

KEY_WIDTHS = (8, 11, 16, KEY_BYTES)
"""A segment keeps one vocabulary for each, so that short words take little room."""

_SHORTEST = 2
# One bit for each letter. Padding and the first bytes of UTF-8 sequences tell nothing.
_LETTER_BITS = np.array(
    [0 if byte == 0 or byte >= 0xC0 else 1 << byte % 32 for byte in range(256)], np.uint32
)


def spelling_key(word: str) -> bytes:
    """Sorts words by length. Empty for what is never suggested, such as numbers."""
    encoded = word.encode()
    if len(word) < _SHORTEST or len(encoded) >= KEY_BYTES or (word.isascii() and not word.isalpha()):
        return b""
    return bytes([len(word)]) + encoded


def letter_sets(keys: Array) -> Array:
    sets = np.zeros(len(keys), np.uint32)
    for column in keys.view(np.uint8).reshape(-1, keys.itemsize).T[1:]:
        sets |= _LETTER_BITS[column]
    return sets


@lru_cache(maxsize=64)
def _letters_of(word: str) -> int:
    return int(np.bitwise_or.reduce(_LETTER_BITS[list(word.encode())]))


def commonest(found: Iterable[tuple[str, int]], limit: int | None = None) -> dict[str, int]:
    """Adds up the uses of each word."""
    totals: Counter[str] = Counter()
    for word, uses in found:
        totals[word] += uses
    return dict(sorted(totals.items(), key=lambda each: (-each[1], each[0]))[:limit])


@dataclass(frozen=True, slots=True)
class Vocabulary:
    keys: Array
    """Sorted. A word comes once for each stemmer that has met it."""
    letters: Array
    counts: Array

    def uses(self, word: str) -> int:
        key = spelling_key(word)
        if not 0 < len(key) <= self.keys.itemsize:
            return 0
        return sum(self.counts[self.keys.searchsorted(key) : self.keys.searchsorted(key, "right")].tolist())

    def near(self, word: str, edits: int) -> list[tuple[str, int]]:
        sizes = range(max(len(word) - edits, _SHORTEST), len(word) + edits + 2)
        bounds = self.keys.searchsorted(np.array([bytes([size]) for size in sizes], self.keys.dtype))
        if bounds[0] == bounds[-1]:
            return []
        # An edit drops at most one letter and adds at most one. A change of length does only one.
        own = _letters_of(word)
        lost = np.bitwise_count(~self.letters[bounds[0] : bounds[-1]] & own)
        places = (lost <= edits).nonzero()[0]
        lost, places = lost[places], places + bounds[0]
        gained = np.bitwise_count(self.letters[places] & ~np.uint32(own))
        growth = bounds.searchsorted(places, "right") - 1 + sizes.start - len(word)
        places = places[np.maximum(lost + np.maximum(growth, 0), gained + np.maximum(-growth, 0)) <= edits]
        choices = self._spellings(places).tolist()
        # Decoding takes longer than comparing, and bytes will do for a word in ASCII.
        wanted, compared = (
            (word.encode(), choices) if word.isascii() else (word, [each.decode() for each in choices])
        )
        found = process.extract(wanted, compared, scorer=OSA.distance, score_cutoff=edits, limit=None)
        return [(choices[number].decode(), int(self.counts[places[number]])) for _, _, number in found]

    def beginning_with(self, prefix: str, limit: int) -> list[tuple[str, int]]:
        encoded, width = prefix.encode(), self.keys.itemsize
        if len(encoded) >= width:
            return []
        # No byte of UTF-8 is 0xff, so these two enclose the words of one length.
        edges = [
            bytes([size]) + encoded + end for size in range(len(prefix), width) for end in (b"", b"\xff")
        ]
        keys = np.array(edges, self.keys.dtype)
        starts, ends = self.keys.searchsorted(keys[::2]), self.keys.searchsorted(keys[1::2], "right")
        return self._commonest(spans(starts, ends - starts), limit)

    def containing(self, part: str, limit: int) -> list[tuple[str, int]]:
        """Longer words only."""
        first, own = self.keys.searchsorted(bytes([min(len(part) + 1, 255)])), _letters_of(part)
        places = first + (self.letters[first:] & own == own).nonzero()[0]
        if not len(places):
            return []
        return self._commonest(places[np.strings.find(self.keys[places], part.encode(), 1) > 0], limit)

    def _commonest(self, places: Array, limit: int) -> list[tuple[str, int]]:
        if not len(places):
            return []
        places = places[self.counts[places].argsort(kind="stable")[::-1][:limit]]
        return list(
            zip(
                map(bytes.decode, self._spellings(places).tolist()), self.counts[places].tolist(), strict=True
            )
        )

    def _spellings(self, places: Array) -> Array:
        width = self.keys.itemsize
        return self.keys[places].view(np.uint8).reshape(-1, width)[:, 1:].copy().view(f"S{width - 1}").ravel()
