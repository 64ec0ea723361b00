"""A cache for the innermost loops, where a hit must cost no more than a dictionary's own lookup."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")


class Memo(dict[Key, bytes]):
    def __init__(self, make: Callable[[Key], bytes]) -> None:
        self._make = make

    def __missing__(self, key: Key) -> bytes:
        value = self[key] = self._make(key)
        return value
