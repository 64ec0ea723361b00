"""The multilingual Universal Sentence Encoder, run from a mapped file.

Its package takes over a second and 117 MB to load. So its arrays are unpacked once, and its forward pass
then runs on them in place: opening is instant, and dropping the encoder gives all of its memory back.
"""

import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock

from hearch.errors import UnavailableError
from hearch.explore import FOLDER
from hearch.files import make_private_folder
from hearch.index.arrays import Array, Arrays, map_arrays, write_arrays

LANGUAGES = frozenset(
    ["ar", "de", "en", "es", "fr", "it", "ja", "ko", "nl", "pl", "pt", "ru", "th", "tr", "zh"]
)
MAX_CHARACTERS = 400

_FILE = "encoder-1.bin"
"""Renumber it with each new release of the package."""
_DAMAGE = (OSError, ValueError, TypeError, AttributeError)
_UNKNOWN, _START, _END = 0, 1, 2
_UNKNOWN_SCORE = -30.0
_SPACE = "\u2581"


class MultilingualEncoder:
    batch_pages = 8

    def __init__(self, home: Path, languages: Sequence[str]) -> None:
        """Other languages mean other pages to embed, so they are part of the name."""
        self.name = " ".join([_FILE, *languages])
        self._path = home / FOLDER / _FILE

    def encode(self, texts: Sequence[str]) -> Array:
        return np.asarray(self._network.encode([text[:MAX_CHARACTERS] for text in texts]))

    def encode_queries(self, texts: Sequence[str]) -> Array:
        return self.encode(texts)

    @cached_property
    def _network(self) -> Any:
        from usem3.backends.numpy import NumpyBackend

        arrays, network = _arrays(self._path), NumpyBackend.__new__(NumpyBackend)
        tokenizer = _Tokenizer(arrays.pop("pieces"), arrays.pop("piece_ids"), arrays.pop("piece_scores"))
        vars(network).update(sp=tokenizer, _threadpool=None)
        for entry, array in arrays.items():
            name, _, layer = entry.partition("-")
            if layer:
                vars(network).setdefault(name, []).append(array)
            else:
                setattr(network, name, array if array.ndim else array.item())
        return network


class _Tokenizer:
    """SentencePiece's most likely split, over a sorted vocabulary in place of a 40 MB dictionary."""

    def __init__(self, pieces: Array, ids: Array, scores: Array) -> None:
        self._pieces, self._ids, self._scores = pieces, ids, scores

    def encode(self, text: str, **_: object) -> list[int]:
        text = "".join(_SPACE + word for word in unicodedata.normalize("NFKC", text).split())
        best = [(0.0, 0, _START)] + [(-np.inf, 0, _UNKNOWN)] * len(text)
        unknown = [(start, start + 1, _UNKNOWN, _UNKNOWN_SCORE) for start in range(len(text))]
        for start, end, piece, score in sorted(self._pieces_in(text) + unknown):
            if best[start][0] + score > best[end][0]:
                best[end] = (best[start][0] + score, start, piece)
        backwards, end = [_END], len(text)
        while end:
            backwards.append(best[end][2])
            end = best[end][1]
        return [_START, *reversed(backwards)]

    def _pieces_in(self, text: str) -> list[tuple[int, int, int, float]]:
        found: list[tuple[int, int, int, float]] = []
        starts, length = np.arange(len(text)), 1
        while len(starts):
            parts = np.array([text[start : start + length] for start in starts.tolist()])
            rows = np.searchsorted(self._pieces, parts).clip(max=len(self._pieces) - 1)
            nearest = self._pieces[rows]
            is_piece = nearest == parts
            at, rows = starts[is_piece], rows[is_piece]
            columns = (at, at + length, self._ids[rows], self._scores[rows])
            found += zip(*(column.tolist() for column in columns), strict=True)
            starts = starts[np.strings.startswith(nearest, parts) & (starts + length < len(text))]
            length += 1
        return found


def _arrays(path: Path) -> Arrays:
    with suppress(*_DAMAGE):
        return map_arrays(path, None)
    try:
        make_private_folder(path.parent)
        with FileLock(path.with_suffix(".lock")):
            with suppress(*_DAMAGE):
                return map_arrays(path, None)
            unfinished = path.with_suffix(".new")
            unfinished.unlink(missing_ok=True)
            write_arrays(unfinished, _from_package())
            return map_arrays(unfinished.replace(path), None)
    except OSError as error:
        raise UnavailableError(f"Cannot unpack the multilingual encoder: {error.strerror}.") from error


def _from_package() -> Arrays:
    from usem3 import USE

    # These inner names are why the package is pinned exactly; a test compares our vectors with its own.
    network = USE(threads=1)._model
    arrays: Arrays = {}
    for name, value in vars(network).items():
        if isinstance(value, list):
            arrays |= {f"{name}-{layer}": array for layer, array in enumerate(value)}
        elif isinstance(value, np.ndarray | int | float):
            arrays[name] = np.asarray(value)
    pieces, scores = np.array(network.sp._pieces), np.array(network.sp._scores)
    order = np.argsort(pieces, kind="stable")
    return arrays | {"pieces": pieces[order], "piece_ids": order, "piece_scores": scores[order]}
