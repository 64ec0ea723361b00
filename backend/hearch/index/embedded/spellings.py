"""A segment's words as they are spelled, for suggestions and completions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hearch.index.arrays import Array, Arrays, joined, narrowed, run_starts
from hearch.index.vocabulary import KEY_BYTES, KEY_WIDTHS, Vocabulary, commonest, letter_sets

_ALL_KEPT = 20_000
"""Of more words than this, half are used but once, and these are mostly names, codes and slips."""
_SAMPLED_SEGMENTS = 8
_MAX_USES = 65_535


@dataclass(frozen=True, slots=True)
class Spellings:
    keys: Array
    terms: Array
    """Places in the segment's terms, so that a word goes when its last page does."""
    uses: Array

    @classmethod
    def of(cls, segment: Arrays) -> "Spellings":
        def whole(name: str, dtype: str) -> Array:
            return joined([segment[f"{name}{width}"] for width in KEY_WIDTHS], dtype)

        return cls(whole("keys", f"S{KEY_BYTES}"), whole("key_terms", "i8"), whole("uses", "i8"))

    @classmethod
    def united(cls, parts: Sequence["Spellings"]) -> "Spellings":
        """Sorted, with each word once."""
        keys, terms, uses = (
            np.concatenate([getattr(part, name) for part in parts]) for name in ("keys", "terms", "uses")
        )
        order = (keys != b"").nonzero()[0]
        order = order[keys[order].argsort(kind="stable")]
        firsts = run_starts(keys[order])
        return cls(keys[order[firsts]], terms[order[firsts]], np.add.reduceat(uses[order], firsts))

    def scaled(self, shares: Array) -> "Spellings":
        """By the share of each term's pages that is left."""
        uses = np.ceil(self.uses * shares[self.terms]).astype(np.int64)
        return Spellings(self.keys[uses > 0], self.terms[uses > 0], uses[uses > 0])

    def renumbered(self, numbers: Array) -> "Spellings":
        return Spellings(self.keys, numbers[self.terms], self.uses)

    def arrays(self, matters_once: Array) -> Arrays:
        """`matters_once` tells by term which words to keep however seldom they are used."""
        is_kept = (self.uses > 1) | matters_once[self.terms] | (len(self.keys) <= _ALL_KEPT)
        classes, arrays = np.searchsorted(KEY_WIDTHS, np.strings.str_len(self.keys)), {}
        for number, width in enumerate(KEY_WIDTHS):
            own = is_kept & (classes == number)
            arrays[f"keys{width}"] = keys = self.keys[own].astype(f"S{width}")
            arrays[f"letters{width}"] = letter_sets(keys)
            arrays[f"uses{width}"] = narrowed(self.uses[own].clip(max=_MAX_USES))
            arrays[f"key_terms{width}"] = narrowed(self.terms[own])
        return arrays


class Spelled:
    """The spellings of a whole index."""

    def __init__(self, segments: Sequence[Arrays]) -> None:
        by_segment = [_vocabularies(segment) for segment in segments]
        self._all = [(vocabulary, 1) for own in by_segment for vocabulary in own]
        large = [own for own in by_segment if sum(len(each.keys) for each in own) > _ALL_KEPT]
        stride = max(-(-len(large) // _SAMPLED_SEGMENTS), 1)
        # A large segment stands for so many; the newest is always among those asked.
        weights = {id(own): stride * (place % stride == 0) for place, own in enumerate(reversed(large))}
        self._sample = [
            (each, weight) for own in by_segment if (weight := weights.get(id(own), 1)) for each in own
        ]

    def uses(self, word: str) -> int:
        return sum(vocabulary.uses(word) for vocabulary, _ in self._all)

    def near(self, word: str, edits: int) -> dict[str, int]:
        """From a sample of the large segments: a word worth suggesting is in most of them."""
        return _found(self._sample, lambda each: each.near(word, edits))

    def beginning_with(self, prefix: str, limit: int) -> dict[str, int]:
        found = _found(self._sample, lambda each: each.beginning_with(prefix, limit), limit)
        if len(found) < limit and len(self._sample) < len(self._all):
            return _found(self._all, lambda each: each.beginning_with(prefix, limit), limit)
        return found

    def containing(self, part: str, limit: int) -> dict[str, int]:
        return _found(self._all, lambda each: each.containing(part, limit), limit)


def _found(
    weighted: Sequence[tuple[Vocabulary, int]],
    search: Callable[[Vocabulary], list[tuple[str, int]]],
    limit: int | None = None,
) -> dict[str, int]:
    return commonest(
        ((word, weight * uses) for each, weight in weighted for word, uses in search(each)), limit
    )


def _vocabularies(segment: Arrays) -> list[Vocabulary]:
    return [
        Vocabulary(*(segment[f"{name}{width}"] for name in ("keys", "letters", "uses")))
        for width in KEY_WIDTHS
        if len(segment[f"keys{width}"])
    ]
