"""What an encoder is, and the default one: WordLlama's token vectors, averaged."""

import json
from array import array
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

import numpy as np

from hearch.index.arrays import Array
from hearch.index.memo import Memo
from hearch.text.packages import package_folder

if TYPE_CHECKING:
    from tokenizers import Tokenizer

_REMEMBERED_WORDS = 150_000


class Encoder(Protocol):
    @property
    def name(self) -> str:
        """Changes whenever the vectors would. Reading it loads no model."""

    @property
    def batch_pages(self) -> int:
        """How many pages it embeds in a fraction of a second."""

    def encode(self, texts: Sequence[str]) -> Array:
        """One float32 row of length 1 for each passage, or of zeros for an empty one."""

    def encode_queries(self, texts: Sequence[str]) -> Array: ...


def unit_rows(vectors: Array) -> Array:
    lengths = np.sqrt(np.einsum("...i,...i->...", vectors, vectors))[..., None]
    return np.asarray(vectors / np.maximum(lengths, 1e-9), np.float32)


def dot(vectors: Array, vector: Array) -> Array:
    # Unlike BLAS, einsum starts no threads and gives a row the same result wherever it stands.
    return np.asarray(np.einsum("ij,j->i", vectors, vector))


class WordLlama:
    """Reads the package's files itself: importing it takes a second and keeps 32 MB that mapping saves."""

    name = "wordllama l2_supercat 256"
    batch_pages = 128
    bits = 2
    """For each dimension. Its values are spread evenly over all of them, so that few bits will do."""

    def __init__(self) -> None:
        # No token spans a space, so a word need be tokenised only once: many times faster on prose.
        self._word_tokens = Memo[str](lambda word: array("H", self._tokens(word)).tobytes())

    def encode(self, texts: Sequence[str]) -> Array:
        look_up = self._word_tokens.__getitem__
        tokens = [np.frombuffer(b"".join(map(look_up, text.split())), np.uint16) for text in texts]
        if len(self._word_tokens) > _REMEMBERED_WORDS:
            self._word_tokens.clear()
        is_used = np.zeros(len(self._table), bool)
        for each in tokens:
            is_used[each] = True
        table, places = self._table[is_used].astype(np.float32), is_used.cumsum() - 1
        return self._pooled([table.take(places.take(each), axis=0).sum(0) for each in tokens])

    def encode_queries(self, texts: Sequence[str]) -> Array:
        return self._pooled([self._table[self._tokens(text)].sum(0, np.float32) for text in texts])

    def _pooled(self, sums: list[Array]) -> Array:
        return unit_rows(np.array(sums, np.float32).reshape(-1, self._table.shape[1]))

    def _tokens(self, text: str) -> list[int]:
        ids: list[int] = self._tokenizer.encode(text, add_special_tokens=False).ids
        return ids

    @cached_property
    def _tokenizer(self) -> "Tokenizer":
        from tokenizers import Tokenizer

        path = package_folder("wordllama") / "tokenizers" / "l2_supercat_tokenizer_config.json"
        return Tokenizer.from_file(str(path))

    @cached_property
    def _table(self) -> Array:
        path = package_folder("wordllama") / "weights" / "l2_supercat_256.safetensors"
        with path.open("rb") as file:
            header_length = int.from_bytes(file.read(8), "little")
            shape = json.loads(file.read(header_length))["embedding.weight"]["shape"]
        return np.asarray(np.memmap(path, np.float16, "r", 8 + header_length, tuple(shape)))
