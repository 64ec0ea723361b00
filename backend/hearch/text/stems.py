"""From a folded word to its term: the 64-bit number under which the index files it.

A term names its stemmer, so the German stem of "corner" never meets the English "corn". A query is
stemmed once for each stemmer that the library uses, and so needs no language of its own.
"""

import re
import threading
import unicodedata
from hashlib import blake2b
from typing import TYPE_CHECKING, Any, TypeVar

import Stemmer

from hearch.text.words import UNSPACED_LANGUAGES, is_unspaced

if TYPE_CHECKING:
    from numpy.typing import NDArray

ENGLISH = "en"
PLAIN = "plain"
"""Stands in for a stemmer in the languages that Snowball lacks."""
UNSPACED = "unspaced"
UNSPACED_BIT = 1
"""Set in the terms of single characters, which the index also files in pairs."""

COMPOUNDING = frozenset({"da", "de", "et", "fi", "hu", "nl", "no", "sv"})
"""The stemmers of languages that write a compound as one word."""

_LATIN = frozenset("ca cs da de en eo es et eu fi fr ga hu id it lt nl no pl pt ro sr st sv tr".split())  # noqa: SIM905
# The first stemmer of a script serves its words on pages in any other language.
_BY_SCRIPT = {
    "ARABIC": ("ar", "fa"),
    "ARMENIAN": ("hy",),
    "CYRILLIC": ("ru", "sr"),
    "DEVANAGARI": ("hi", "ne"),
    "GREEK": ("el",),
    "HEBREW": (PLAIN, "yi"),
    "TAMIL": ("ta",),
}
_STEMMERS = _LATIN.union(*_BY_SCRIPT.values())
_ALIASES = {"": ENGLISH, "nb": "no", "nn": "no"} | dict.fromkeys(UNSPACED_LANGUAGES, ENGLISH)
# Tuebingen is Tübingen. Short stems are left alone (poet, pot), as is "guest" (gust).
_SPELLED_UMLAUT = re.compile(r"(?<=[b-df-hj-np-tv-z][aou])(?<!qu)(?!(?<=gu)est)e(?=[b-df-hj-np-tv-z])")
_SHORTEST_WITH_UMLAUT = {"es": 7}
# Hindi spelling varies in its nasals and in the length of its vowels, most of all in foreign names.
_HINDI_NASAL = re.compile("[ङञणनम]्(?=[क-भ])")
_HINDI_VARIANTS = str.maketrans("ीूईऊॉऑैऐ", "िुइउाआेए", "्")
_PAIR_MULTIPLIER = 0x9E3779B97F4A7C15
_local = threading.local()
_Terms = TypeVar("_Terms", int, "NDArray[Any]")


def stemmer_of(lang: str) -> str:
    """The stemmer for a page in this language."""
    lang = _ALIASES.get(lang, lang)
    return lang if lang in _STEMMERS else PLAIN


def stemmer_for(word: str, page_stemmer: str) -> str:
    """A word in another script than its page's, such as "Linux" in Hindi, is stemmed by that script."""
    if word.isascii():
        if not word.isalpha():
            return PLAIN
        script = "LATIN"
    elif is_unspaced(word):
        return UNSPACED
    else:
        script = unicodedata.name(word[0], "").partition(" ")[0]
    if script == "LATIN":
        return page_stemmer if page_stemmer in _LATIN or page_stemmer == PLAIN else ENGLISH
    choices = _BY_SCRIPT.get(script, (PLAIN,))
    return page_stemmer if page_stemmer in choices else choices[0]


def stem(word: str, stemmer: str) -> str:
    if stemmer == UNSPACED:
        return word
    stemmed = word if stemmer == PLAIN else _snowball(stemmer).stemWord(word) or word
    if stemmer == "hi":
        return _HINDI_NASAL.sub("ं", stemmed).translate(_HINDI_VARIANTS)
    if len(stemmed) < _SHORTEST_WITH_UMLAUT.get(stemmer, 5):
        return stemmed
    return _SPELLED_UMLAUT.sub("", stemmed)


def term(word: str, page_stemmer: str) -> int:
    stemmer = stemmer_for(word, page_stemmer)
    digest = blake2b(f"{stemmer} {stem(word, stemmer)}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") & ~UNSPACED_BIT | (stemmer == UNSPACED)


def pair_term(first: _Terms, second: _Terms) -> _Terms:
    """The term of two neighbouring characters. The same arithmetic works on arrays of uint64."""
    mixed: _Terms = ((first * _PAIR_MULTIPLIER + second) & 0xFFFFFFFFFFFFFFFF) >> 1 << 1
    return mixed


def _snowball(stemmer: str) -> "Stemmer.Stemmer":
    # A stemmer keeps state between calls, so threads must not share one.
    stemmers: dict[str, Stemmer.Stemmer] = _local.__dict__
    if stemmer not in stemmers:
        stemmers[stemmer] = Stemmer.Stemmer(stemmer, 0)
    return stemmers[stemmer]
