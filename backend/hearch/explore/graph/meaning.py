"""The encoders that give subjects their vectors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from hearch.index.arrays import Array
from hearch.index.meaning.encoder import WordLlama
from hearch.rank.minilm import minilm

BITS = 2
"""For each dimension."""
FLOORS = {"minilm": 0.0, "wordllama": 0.25}
"""What brings each one's cosine of unrelated words to that of MiniLM."""


@dataclass(frozen=True, slots=True)
class SubjectEncoder:
    name: str
    dimensions: int
    encode: Callable[[Sequence[str]], Array]


@cache
def quick_encoder() -> SubjectEncoder:
    return SubjectEncoder("wordllama", 256, WordLlama().encode_queries)


def best_encoder() -> SubjectEncoder:
    model = minilm()
    return SubjectEncoder("minilm", 384, model.encode) if model else quick_encoder()


def encoder_named(name: str) -> SubjectEncoder | None:
    encoder = quick_encoder() if name == quick_encoder().name else best_encoder()
    return encoder if encoder.name == name else None
