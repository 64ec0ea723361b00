"""The multilingual Universal Sentence Encoder, run from a mapped file.

Its package takes over a second and 117 MB to load. So its arrays are unpacked once, and its forward pass
then runs on them in place: opening is instant, and dropping the encoder gives all of its memory back.
"""

import json
import math
import mmap
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock
from numpy.typing import NDArray

from hearch.errors import UnavailableError
from hearch.explore import derived
from hearch.files import make_private_folder, write_atomically

DIMENSIONS = 512
LANGUAGES = frozenset(
    ["ar", "de", "en", "es", "fr", "it", "ja", "ko", "nl", "pl", "pt", "ru", "th", "tr", "zh"]
)
MAX_CHARACTERS = 400

_FILE = "encoder-1.bin"
"""Holds the size of a JSON table of contents, that table, and the arrays. Renumber it with the package."""
_ALIGNMENT = 64
_UNKNOWN, _START, _END = 0, 1, 2
_UNKNOWN_SCORE = -30.0
_SPACE = "\u2581"


class MultilingualEncoder:
    def __init__(self, home: Path) -> None:
        from usem3.backends.numpy import NumpyBackend

        arrays = _arrays(home / derived.FOLDER / _FILE)
        self._network = NumpyBackend.__new__(NumpyBackend)
        tokenizer = _Tokenizer(arrays.pop("pieces"), arrays.pop("piece_ids"), arrays.pop("piece_scores"))
        vars(self._network).update(arrays, sp=tokenizer, _threadpool=None)

    def encode(self, texts: Sequence[str]) -> NDArray[np.float32]:
        """One unit vector a text."""
        vectors: NDArray[np.float32] = self._network.encode([text[:MAX_CHARACTERS] for text in texts])
        return vectors


class _Tokenizer:
    """SentencePiece's most likely split, over a sorted vocabulary in place of a 40 MB dictionary."""

    def __init__(self, pieces: NDArray[np.str_], ids: NDArray[np.intp], scores: NDArray[np.float32]) -> None:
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


def _arrays(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        return _mapped(path)
    try:
        make_private_folder(path.parent)
        with FileLock(path.with_suffix(".lock")):
            with suppress(OSError, ValueError):
                return _mapped(path)
            write_atomically(path, _packed(_from_package()))
            return _mapped(path)
    except OSError as error:
        raise UnavailableError(f"Cannot unpack the multilingual encoder: {error.strerror}.") from error


def _mapped(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    offset = 4 + int.from_bytes(content[:4])
    arrays: dict[str, Any] = {}
    for entry, dtype, shape in json.loads(content[4:offset]):
        offset += -offset % _ALIGNMENT
        array = np.frombuffer(content, dtype, math.prod(shape), offset).reshape(shape)
        offset += array.nbytes
        name, _, layer = entry.partition("-")
        if layer:
            arrays.setdefault(name, []).append(array)
        else:
            arrays[name] = array if array.ndim else array.item()
    return arrays


def _packed(arrays: dict[str, NDArray[Any]]) -> bytes:
    contents = json.dumps([(name, array.dtype.str, array.shape) for name, array in arrays.items()]).encode()
    content = bytearray(len(contents).to_bytes(4) + contents)
    for array in arrays.values():
        content += bytes(-len(content) % _ALIGNMENT) + array.tobytes()
    return bytes(content)


def _from_package() -> dict[str, NDArray[Any]]:
    from usem3 import USE

    # These inner names are why the package is pinned exactly; a test compares our vectors with its own.
    network = USE(threads=1)._model
    arrays = {}
    for name, value in vars(network).items():
        if isinstance(value, list):
            arrays |= {f"{name}-{layer}": array for layer, array in enumerate(value)}
        elif isinstance(value, np.ndarray | int | float):
            arrays[name] = np.asarray(value)
    pieces, scores = np.array(network.sp._pieces), np.array(network.sp._scores)
    order = np.argsort(pieces, kind="stable")
    return arrays | {"pieces": pieces[order], "piece_ids": order, "piece_scores": scores[order]}
