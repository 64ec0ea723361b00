"""SimHash: texts that differ in a few words get numbers that differ in a few bits."""

import numpy as np

_LEAST_BYTES = 200
_SHINGLE_BYTES = 8
_NEAR_BITS = 3
_MIX = np.uint64(0x9E3779B97F4A7C15)


def fingerprint(text: str) -> int:
    """A signed 64-bit number, or 0 for a text too short to compare. It is stored, so it must not change."""
    content = text.encode("utf-8", "replace").lower().replace(b"\n", b" ")
    if len(content) < _LEAST_BYTES:
        return 0
    # Overlapping runs of bytes serve every script alike, and need no tokenizer.
    shingles = np.ndarray((len(content) - _SHINGLE_BYTES + 1,), "<u8", content, strides=(1,))
    hashes = shingles * _MIX
    hashes = np.sort(hashes[hashes < np.uint64(2**62)])
    hashes = hashes[1:][hashes[1:] != hashes[:-1]]
    for _ in range(2):
        hashes = (hashes ^ (hashes >> np.uint64(29))) * _MIX
    bits = np.unpackbits(hashes.astype("<u8").view(np.uint8)).reshape(-1, 64)
    majority = 2 * bits.sum(axis=0, dtype=np.uint32) > len(hashes)
    return int.from_bytes(np.packbits(majority).tobytes(), "little", signed=True)


def near_duplicates(a: int, b: int) -> bool:
    return a != 0 and b != 0 and ((a ^ b) & (2**64 - 1)).bit_count() <= _NEAR_BITS
