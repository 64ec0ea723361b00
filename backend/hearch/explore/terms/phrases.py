"""Words, and the runs of words that nothing but spaces separates."""

from functools import lru_cache

import regex

from hearch.text import stems, words

# Scripts without spaces give their runs of one script, which in Japanese are mostly whole nouns.
_SPACED = r"[[\p{L}\p{M}\p{N}]--[\p{Han}\p{Hiragana}\p{Katakana}ー]]"
_WORD = rf"{_SPACED}++(?:[-'’]{_SPACED}++)*+(?:\+\+|#)?"
_UNSPACED_WORD = r"\p{Han}++|[\p{Katakana}ー]++"
_WORDS = regex.compile(rf"{_WORD}|{_UNSPACED_WORD}", regex.V1)
_RUNS = regex.compile(rf"{_WORD}(?: {_WORD})*+|{_UNSPACED_WORD}", regex.V1)
# Addresses, file names and identifiers are not prose.
_CODE_LINE = regex.compile(r"^[ \t]*+(?:[($#;<>]|//|.*(?:[;{}]|\)\))$).*", regex.MULTILINE)
_CODE = regex.compile(r"(?<![!-~])[!-~]*?(?:[A-Za-z0-9][._/=\\(][A-Za-z0-9]|[@$=_\\{}<>]|://)[!-~]*+")


def words_in(text: str) -> list[str]:
    """In lower case."""
    return _WORDS.findall(_prose(text).lower())


def runs_in(text: str) -> list[list[str]]:
    """As they are written."""
    return [run.split(" ") for run in _RUNS.findall(prose_of(text))]


def is_word(text: str) -> bool:
    return _WORDS.fullmatch(text) is not None


def prose_of(text: str) -> str:
    """Without its lines of code, and with a comma for each address or identifier."""
    return _prose(_CODE_LINE.sub("", text))


def _prose(text: str) -> str:
    return _CODE.sub(",", text).replace("’", "'")


def stems_of(text: str, lang: str = "en") -> tuple[str, ...]:
    """As the index would file its words."""
    stemmer = stems.stemmer_of(lang)
    return tuple(_stem(word, stemmer) for word in words.split(text))


def holds(whole: tuple[str, ...], part: tuple[str, ...]) -> bool:
    """Whether the stems of `part` stand side by side in `whole`."""
    return bool(part) and f" {' '.join(part)} " in f" {' '.join(whole)} "


@lru_cache(maxsize=8192)
def _stem(written: str, stemmer: str) -> str:
    word = words.fold(written)
    return stems.stem(word, stems.stemmer_for(word, stemmer))
