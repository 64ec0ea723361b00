"""zstd for what the store keeps of a page. Posts are too short to compress well alone."""

import sys
import zlib
from collections.abc import Sequence

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

Dictionary = zstd.ZstdDict

DICTIONARY_SAMPLES = 600

_LEVEL = 12
_MARKUP_LEVEL = 6
_DICTIONARY_BYTES = 110_000
_SAMPLE_BYTES = 8000
_SAMPLE_BYTES_A_DICTIONARY_BYTE = 8
_ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"
_SHORTEST_PREFIX = 8


def train(samples: Sequence[bytes]) -> Dictionary | None:
    """None when there is too little to learn from."""
    cut = [sample[:_SAMPLE_BYTES] for sample in samples]
    size = min(_DICTIONARY_BYTES, sum(map(len, cut)) // _SAMPLE_BYTES_A_DICTIONARY_BYTE)
    try:
        return zstd.train_dict(cut, size) if len(cut) >= DICTIONARY_SAMPLES else None
    except (zstd.ZstdError, ValueError):
        return None


def compress(content: bytes, dictionary: Dictionary | None) -> bytes:
    return zstd.compress(content, _LEVEL, zstd_dict=dictionary.as_digested_dict if dictionary else None)


def dictionary_id(frame: bytes) -> int:
    """0 for a frame that needs none."""
    return zstd.get_frame_info(frame).dictionary_id


def decompress(frame: bytes, dictionary: Dictionary | None) -> bytes:
    return zstd.decompress(frame, zstd_dict=dictionary)


def compress_markup(markup: bytes, text: str) -> bytes:
    """The page's text is kept anyway, so its markup only points into it."""
    return zstd.compress(markup, _MARKUP_LEVEL, zstd_dict=_as_prefix(text))


def decompress_markup(stored: bytes, text: str) -> bytes:
    if not stored.startswith(_ZSTD_MAGIC):
        return zlib.decompress(stored)  # As format 1 stored it.
    return zstd.decompress(stored, zstd_dict=_as_prefix(text))


def _as_prefix(text: str) -> tuple[Dictionary, int]:
    return Dictionary(text.encode(errors="replace").ljust(_SHORTEST_PREFIX), is_raw=True).as_prefix
