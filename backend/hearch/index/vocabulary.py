"""Sorted spellings with their counts, in arrays that can be searched for near misses without loading them."""

from dataclasses import dataclass

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from hearch.index.arrays import Array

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
        own = int(np.bitwise_or.reduce(_LETTER_BITS[list(word.encode())]))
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

    def _spellings(self, places: Array) -> Array:
        width = self.keys.itemsize
        return self.keys[places].view(np.uint8).reshape(-1, width)[:, 1:].copy().view(f"S{width - 1}").ravel()
