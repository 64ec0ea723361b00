"""Named numpy arrays in one immutable file, which readers map into memory."""

import json
import math
import mmap
import os
import zlib
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Arrays = dict[str, Array]

_ALIGNMENT = 8
_FOOTER_BYTES = 8


def write_arrays(path: Path, arrays: Arrays) -> int:
    """Returns the file's checksum."""
    layout, checksum = {}, 0
    with path.open("xb") as file:
        for name, array in arrays.items():
            layout[name] = (array.dtype.str, array.shape, file.tell())
            content = np.ascontiguousarray(array).reshape(-1).view(np.uint8).data
            for piece in (content, bytes(-array.nbytes % _ALIGNMENT)):
                file.write(piece)
                checksum = zlib.crc32(piece, checksum)
        footer = json.dumps(layout).encode()
        footer += len(footer).to_bytes(_FOOTER_BYTES, "little")
        file.write(footer)
        file.flush()
        os.fsync(file.fileno())
    return zlib.crc32(footer, checksum)


def map_arrays(path: Path, checksum: int | None) -> Arrays:
    """Raises ValueError for a damaged file. With a checksum, every byte is read first."""
    with path.open("rb") as file:
        if checksum is not None:
            found = 0
            while piece := file.read(1 << 20):
                found = zlib.crc32(piece, found)
            if found != checksum:
                raise ValueError(f"{path.name} does not match its checksum")
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    footer_length = int.from_bytes(mapped[-_FOOTER_BYTES:], "little")
    layout = json.loads(mapped[-_FOOTER_BYTES - footer_length : -_FOOTER_BYTES])
    return {
        name: np.frombuffer(mapped, dtype, math.prod(shape), offset).reshape(shape)
        for name, (dtype, shape, offset) in layout.items()
    }


def starts_of(lengths: Array) -> Array:
    """Where each of a row of pieces starts, and where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def run_starts(ordered: Array) -> Array:
    """Where each run of equal values starts."""
    is_new = np.ones(len(ordered), bool)
    is_new[1:] = ordered[1:] != ordered[:-1]
    return is_new.nonzero()[0]


def batches(starts: Array, size: int) -> list[slice]:
    """Runs of pieces that together have about this size, so that work on one needs little memory."""
    cuts = starts[:-1].searchsorted(np.arange(size, starts[-1], size)).tolist()
    return [slice(*ends) for ends in pairwise(sorted({0, *cuts, len(starts) - 1}))]


def spans(starts: Array, sizes: Array) -> Array:
    """All the places in some pieces, piece after piece."""
    ends = starts_of(sizes)
    return np.asarray(np.arange(ends[-1]) + (starts - ends[:-1]).repeat(sizes))


def narrowed(numbers: Array) -> Array:
    """In the smallest type that holds them. None may be negative."""
    largest = int(numbers.max(initial=0))
    return numbers.astype(np.min_scalar_type(largest) if largest < 1 << 32 else np.int64)


def joined(pieces: list[Array], dtype: Any) -> Array:
    return np.concatenate(pieces, dtype=dtype) if pieces else np.zeros(0, dtype)


def find_sorted(ordered: Array, wanted: Array) -> tuple[Array, Array]:
    """For each wanted value, its place in the sorted array and whether it is really there."""
    if not len(ordered):
        return np.zeros(len(wanted), np.intp), np.zeros(len(wanted), bool)
    places = np.minimum(ordered.searchsorted(wanted), len(ordered) - 1)
    return places, ordered[places] == wanted
