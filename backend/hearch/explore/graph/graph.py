"""Reads a graph of subjects.

It holds which pages mention which subjects, both ways round, and a vector for each subject. Edges are
counted from these when they are asked for, so a query of any words has edges just as a subject has.
"""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntFlag
from functools import cached_property

import numpy as np

from hearch.explore.graph.meaning import BITS, FLOORS, SubjectEncoder, encoder_named
from hearch.explore.terms.mentions import phrase_key
from hearch.index.arrays import Array, Arrays, find_sorted, spans
from hearch.index.meaning import codes
from hearch.index.meaning.encoder import dot

USES = 7
"""The low bits of a mention's marks count its uses, up to this."""
DWELT_ON = 3
"""A page is about a subject that it has in its title or uses so often."""


class Mark(IntFlag):
    TITLED = 8
    NAME = 16
    PLAIN = 32
    """Written in lower case inside a sentence."""


@dataclass(frozen=True, slots=True)
class Mentions:
    """One place for each mention of a subject on a page."""

    rows: Array
    subjects: Array
    marks: Array


def hashed(key: str, lang: str) -> int:
    return zlib.crc32(f"{lang} {key}".encode(errors="replace"))


def is_about(marks: Array) -> Array:
    return np.asarray((marks & Mark.TITLED.value > 0) | (marks & USES >= DWELT_ON))


def count_distinct(groups: Array, members: Array, size: int) -> Array:
    """For each group from 0 to `size`, how many different members it has."""
    pairs = np.sort(groups.astype(np.int64) << 32 | members.astype(np.int64))
    return np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] >> 32, minlength=size)


class SubjectGraph:
    """Pages are numbered by rows, and subjects in the order of their keys. `building.py` names the arrays."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.notes = json.loads(arrays["notes"].tobytes())
        self.is_sketch = bool(self.notes.get("is_sketch"))
        """Made of too few pages to measure anything against chance."""
        self.is_whole = bool(self.notes["is_whole"])
        """It has been through the whole library, if not its latest changes."""

    def __getitem__(self, name: str) -> Array:
        return self.arrays[name]

    def __len__(self) -> int:
        return len(self["keys"])

    @property
    def encoder(self) -> SubjectEncoder | None:
        """None if the one that made the vectors is no longer to be had."""
        return encoder_named(self.notes["encoder"])

    def labels(self, subjects: Array) -> list[str]:
        text, starts = self["labels"].data, self["label_starts"]
        ends = zip(starts[subjects].tolist(), starts[subjects + 1].tolist(), strict=True)
        return [str(text[start:end], "utf-8") for start, end in ends]

    def pages_with(self, subjects: Array) -> Array:
        return np.asarray(self["posting_starts"][subjects + 1] - self["posting_starts"][subjects])

    def pages_in(self, lang: str) -> int:
        return int(self.notes["sizes"].get(lang, (0, 0))[0])

    def named(self, texts: list[str], lang: str) -> list[int | None]:
        """The subject that each phrase is a spelling of."""
        keys = np.array([hashed(phrase_key(text, lang), lang) for text in texts], np.uint32)
        subjects, is_there = find_sorted(self["keys"], keys)
        return [each if has else None for each, has in zip(subjects.tolist(), is_there.tolist(), strict=True)]

    def rows_of(self, page_ids: Sequence[int]) -> Array:
        """In the order given, without the pages that the graph lacks."""
        rows, is_there = find_sorted(self["page_ids"], np.array(page_ids, np.uint32))
        return np.asarray(rows[is_there])

    def on_pages(self, rows: Array) -> Mentions:
        places, sizes = _places(self["mention_starts"], rows)
        subjects, is_subject = find_sorted(self["keys"], self["mention_keys"][places])
        return Mentions(
            rows.repeat(sizes)[is_subject], subjects[is_subject], self["marks"][places][is_subject]
        )

    def of_subjects(self, subjects: Array, limit: int) -> Mentions:
        """Up to so many for each subject, with the pages that are most about it first."""
        places, sizes = _places(self["posting_starts"], subjects, limit)
        places = self["postings"][places]
        rows = self["mention_starts"].searchsorted(places, "right") - 1
        return Mentions(rows, subjects.repeat(sizes), self["marks"][places])

    def vectors(self, subjects: Array) -> Array:
        """Zeros for subjects outside English, which is all that the encoders know."""
        dimensions = len(self["codes"]) // BITS * 64
        if not len(subjects):
            return np.zeros((0, dimensions), np.float32)
        return codes.decode(self["codes"][:, subjects], self["scales"][subjects], dimensions)

    def cosines(self, subjects: Array, vector: Array) -> Array:
        """On MiniLM's scale, whichever encoder made the vectors."""
        floor = FLOORS[self.notes["encoder"]]
        return np.asarray(floor + (1 - floor) * dot(self.vectors(subjects), vector))

    def nearest(self, vector: Array, limit: int) -> Array:
        """Among the subjects that some page is about: those whose signs differ least from the vector's."""
        subjects, signs = self._scanned
        if len(subjects) <= limit:
            return subjects
        distances = np.bitwise_count(signs ^ codes.plane_of(vector[None, :] >= 0)).sum(0, np.uint16)
        return np.asarray(subjects[distances.argpartition(limit)[:limit]])

    @cached_property
    def _scanned(self) -> tuple[Array, Array]:
        subjects = ((self["about_sites"] > 0) & (self["scales"] > 0)).nonzero()[0]
        return subjects, np.ascontiguousarray(self["codes"][: len(self["codes"]) // BITS, subjects])


def _places(starts: Array, numbers: Array, limit: int | None = None) -> tuple[Array, Array]:
    firsts = starts[numbers].astype(np.int64)
    sizes = (starts[numbers + 1] - firsts).clip(0, limit)
    return spans(firsts, sizes), sizes
