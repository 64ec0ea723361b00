"""'Did you mean': the likeliest word to have been meant, by its frequency and by how people misspell."""

import math
import re
from collections.abc import Collection
from functools import cache

from rapidfuzz.distance import OSA

from hearch.index.protocol import Reader
from hearch.rank.dictionary import DICTIONARY_USES, dictionary
from hearch.rank.terms import Lexicon
from hearch.text import words

_WELL_KNOWN_USES = 3
_WELL_KNOWN_SHARE = 4e-7
_SHORTEST = 3
_SHORTEST_FOR_TWO_EDITS = 5
_MAX_CORRECTIONS = 3
_MAX_CANDIDATES = 24
_RARE_WORD_ODDS = 30
"""A word that the index has met is corrected only to one that it has met so many times more often."""

# What an edit costs, as a negative log of its chance.
_COSTS = {
    "double": 3.0,
    "swap": 4.0,
    "vowel": 4.5,
    "sound": 5.0,
    "omit": 5.0,
    "add": 6.5,
    "key": 6.5,
    "other": 8.0,
}
_FIRST_LETTER_COST = 2.5
# Costlier slips are likelier to be a name or a foreign word, above all in a short one.
_ALLOWANCE = 2.0
_ALLOWANCE_A_LETTER = 1.25
_UNLISTED_TRUST = 0.1
_PRIOR_WORDS = 1e6
_FREQUENCY_WEIGHT = 0.6
_ABSENT_COST = 3.0
"""For a word of the dictionary that no page has."""
_VOWELS = frozenset("aeiouy")
_SOUNDS = [frozenset(group) for group in ("csz", "ckq", "mn", "dt", "bp", "bv", "fv", "gj", "ct", "st", "xs")]
_KEYBOARD = "qwertyuiop asdfghjkl zxcvbnm"
_FIELD_VALUE = re.compile(r"(?:site|lang|before|after|filetype|inurl):\S+|\S+[./@_]\w\S*", re.IGNORECASE)


def suggest(
    query: str, wanted: Collection[str], reader: Reader, lexicon: Lexicon, is_answered: bool
) -> str | None:
    """The query with its unknown words corrected, operators and all, or None."""
    doubtful = [word for word in dict.fromkeys(wanted) if _is_doubtful(word, reader, is_answered)]
    if len(doubtful) > _MAX_CORRECTIONS:
        return None  # More likely another language than so many slips.
    corrections = {word: better for word in doubtful if (better := _correction(word, reader, lexicon))}
    if not corrections:
        return None
    kept = [match.span() for match in _FIELD_VALUE.finditer(query)]
    suggestion = query
    for start, end in reversed(words.spans(query)):
        better = corrections.get(words.fold(query[start:end]))
        if better and not any(first <= start < last for first, last in kept):
            suggestion = (
                suggestion[:start]
                + (better.capitalize() if query[start].isupper() else better)
                + suggestion[end:]
            )
    return suggestion if suggestion != query else None


def _is_doubtful(word: str, reader: Reader, is_answered: bool) -> bool:
    if (
        len(word) < _SHORTEST
        or words.is_unspaced(word)
        or any(each.isdigit() or each in "+#" for each in word)
    ):
        return False
    # A large library holds every common misspelling a few times.
    well_known = 1 if is_answered else max(_WELL_KNOWN_USES, _total_words(reader) * _WELL_KNOWN_SHARE)
    return not dictionary().uses(word) and reader.uses(word) < well_known


def _total_words(reader: Reader) -> float:
    return reader.statistics.pages * reader.statistics.mean_length


def _correction(word: str, reader: Reader, lexicon: Lexicon) -> str | None:
    edits = 2 if len(word) >= _SHORTEST_FOR_TWO_EDITS else 1
    found, listed = reader.words_near(word, edits), dict(dictionary().near(word, edits))
    if own_uses := found.pop(word, 0):
        candidates = {
            other for other, uses in found.items() if uses >= _RARE_WORD_ODDS * own_uses or other in listed
        }
    else:
        candidates = found.keys() | {other for other in listed if OSA.distance(word, other) == 1}
    total = _total_words(reader) + _PRIOR_WORDS

    def rarity(other: str) -> float:
        share = found.get(other, 0) / total * (1 if other in listed else _UNLISTED_TRUST)
        share += listed.get(other, 0) / DICTIONARY_USES
        return -_FREQUENCY_WEIGHT * math.log(share) + _ABSENT_COST * (other not in found)

    likely = sorted(
        candidates, key=lambda other: (rarity(other) + _COSTS["omit"] * OSA.distance(word, other), other)
    )
    slips = {other: _slip_cost(word, other) for other in likely[:_MAX_CANDIDATES]}
    likely = [other for other, cost in slips.items() if cost <= _ALLOWANCE + _ALLOWANCE_A_LETTER * len(word)]
    likely.sort(key=lambda other: rarity(other) + slips[other])
    # The counts of words outlive their pages until a merge.
    return next((other for other in likely if other in listed or lexicon.frequencies([other])[0]), None)


def _slip_cost(typed: str, meant: str) -> float:
    """The cheapest way to have written one for the other."""

    @cache
    def cost(i: int, j: int, edits: int) -> float:
        while i < len(typed) and j < len(meant) and typed[i] == meant[j]:
            i, j = i + 1, j + 1
        if i == len(typed) and j == len(meant):
            return 0.0
        ways = [math.inf]
        if edits and i < len(typed):
            ways.append(_gap_cost(typed, i, "add") + cost(i + 1, j, edits - 1))
        if edits and j < len(meant):
            ways.append(_gap_cost(meant, j, "omit") + cost(i, j + 1, edits - 1))
        if edits and i < len(typed) and j < len(meant):
            ways.append(_change_cost(typed[i], meant[j]) + cost(i + 1, j + 1, edits - 1))
            if typed[i : i + 2] == meant[j : j + 2][::-1]:
                ways.append(_COSTS["swap"] + cost(i + 2, j + 2, edits - 1))
        return min(ways)

    return cost(0, 0, 2) + _FIRST_LETTER_COST * (typed[0] != meant[0])


def _gap_cost(word: str, place: int, kind: str) -> float:
    if place and word[place] == word[place - 1]:
        return _COSTS["double"]
    return _COSTS[kind] - (word[place] in _VOWELS)


def _change_cost(typed: str, meant: str) -> float:
    if {typed, meant} <= _VOWELS:
        return _COSTS["vowel"]
    if any({typed, meant} <= group for group in _SOUNDS):
        return _COSTS["sound"]
    return _COSTS["key" if typed + meant in _KEYBOARD or meant + typed in _KEYBOARD else "other"]
