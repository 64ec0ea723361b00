"""Vectors in a few bits a dimension.

A vector is a column of uint64: the signs of its dimensions, and then one such plane for each further bit.
Its scale makes the product with another vector an unbiased estimate of the true one, as in RaBitQ.
"""

import numpy as np

from hearch.index.arrays import Array

_WORD_BITS = 64


def encode(vectors: Array, bits: int) -> tuple[Array, Array]:
    """The columns and their scales."""
    half = 1 << bits - 1
    squares = np.einsum("ij,ij->i", vectors, vectors)
    if bits <= 2:
        # For normally distributed values, the best step is their standard deviation.
        steps = np.sqrt(squares / (vectors.shape[1] or 1))[:, None] + 1e-9
    else:
        steps = np.abs(vectors).max(1, keepdims=True, initial=1e-9) / half
    levels = (np.floor(vectors / steps) + half).clip(0, 2 * half - 1).astype(np.uint8)
    overlaps = np.einsum("ij,ij->i", levels - (half - 0.5), vectors)
    scales = np.divide(squares, overlaps, out=np.zeros_like(overlaps), where=overlaps > 0)
    planes = [plane_of(levels >> bit & 1) for bit in reversed(range(bits))]
    return np.concatenate(planes), scales.astype(np.float16)


def decode(columns: Array, scales: Array, dimensions: int) -> Array:
    """One float32 row for each column."""
    planes = np.ascontiguousarray(columns.T).view(np.uint8).reshape(len(scales), -1, 8 * words_in(dimensions))
    unpacked = np.unpackbits(planes, axis=2, count=dimensions)
    levels = unpacked[:, 0]
    for plane in range(1, planes.shape[1]):
        levels = levels + levels + unpacked[:, plane]
    vectors = levels.astype(np.float32)
    vectors -= (1 << planes.shape[1] - 1) - 0.5
    vectors *= scales.astype(np.float32)[:, None]
    return vectors


def plane_of(flags: Array) -> Array:
    """One bit for each dimension of each row, as columns."""
    packed = np.zeros((len(flags), 8 * words_in(flags.shape[1])), np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1)
    return packed.view(np.uint64).T


def words_in(dimensions: int) -> int:
    """Of one plane."""
    return -(-dimensions // _WORD_BITS)
