"""Sorted spellings with their counts, in arrays that can be searched for near misses without loading them."""

from dataclasses import dataclass

import numpy as np

from hearch.index.arrays import Array

KEY_BYTES = 28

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
    for column in keys.view(np.uint8).reshape(-1, KEY_BYTES).T[1:]:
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
        if not key:
            return 0
        return sum(self.counts[self.keys.searchsorted(key) : self.keys.searchsorted(key, "right")].tolist())

    def near(self, word: str, edits: int) -> list[tuple[str, int]]:
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        shortest, longest = max(len(word) - edits, _SHORTEST), len(word) + edits
        first, end = (
            int(self.keys.searchsorted(bytes([min(size, 255)]))) for size in (shortest, longest + 1)
        )
        # An edit brings in at most one new letter and takes out at most one.
        own = letter_sets(np.array([b"\1" + word.encode()], f"S{KEY_BYTES}"))[0]
        letters = self.letters[first:end]
        places = first + (np.bitwise_count(own & ~letters) <= edits).nonzero()[0]
        places = places[np.bitwise_count(self.letters[places] & ~own) <= edits]
        choices = [key[1:].decode() for key in self.keys[places].tolist()]
        found = process.extract(word, choices, scorer=OSA.distance, score_cutoff=edits, limit=None)
        return [(choice, int(self.counts[places[number]])) for choice, _, number in found]
