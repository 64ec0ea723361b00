"""How far apart two result lists are: 0 when they are the same, 1 when they share nothing."""

from collections.abc import Hashable, Mapping, Sequence


def ranked_distance(first: Sequence[Hashable], second: Sequence[Hashable]) -> float:
    """The Soergel distance, with each result weighted by one over its rank."""
    return _soergel(*({item: 1 / rank for rank, item in enumerate(items, 1)} for items in (first, second)))


def unranked_distance(first: Sequence[Hashable], second: Sequence[Hashable]) -> float:
    """The Jaccard distance."""
    return _soergel(dict.fromkeys(first, 1.0), dict.fromkeys(second, 1.0))


def _soergel(first: Mapping[Hashable, float], second: Mapping[Hashable, float]) -> float:
    pairs = [(first.get(item, 0.0), second.get(item, 0.0)) for item in {**first, **second}]
    return sum(abs(x - y) for x, y in pairs) / sum(map(max, pairs)) if pairs else 0.0
