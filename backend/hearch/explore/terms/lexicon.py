"""What is known of single words out of context: their likely class, how common they are, and their key."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from hearch.explore.terms.dictionary import WordClass, class_by_ending, english_words
from hearch.text import stems
from hearch.text.stopwords import stop_words
from hearch.text.words import fold

MIXED_IN = ("de", "es", "fr", "it", "nl", "pt")
"""On bilingual pages, the stop words of these would pass for rare English nouns."""
RARE = 3.5

# A key need not be a word: "movie" and "movies" meet in "movy", and "boxes" goes by "boxe" to "box".
_ENGLISH_ENDING = re.compile(r"(?<=...)(?:ies|ie|y)$|(?<=..[^siu])(?<!new)(?<!ic)s$")
_SIBILANT_PLURAL = re.compile(r"(?<=.(?:ch|sh|ss|.x|to))e$")


@dataclass(frozen=True, slots=True)
class Word:
    word_class: WordClass
    zipf: float
    """Log10 of its uses in a billion words; 0 for a word that English at large does not know."""


class Token(NamedTuple):
    text: str
    """As it is written."""
    key: str
    """The same for its variants."""
    word_class: WordClass
    zipf: float = 0.0


BREAK = Token(",", ",", WordClass.OTHER)
SENTENCE_END = Token(".", ".", WordClass.OTHER)


@cache
def english() -> dict[str, Word]:
    """Takes about a second."""
    shared = cache(Word)
    return {word: shared(word_class, round(zipf, 1)) for word, zipf, word_class in english_words()}


def word_of(word: str, lang: str) -> Word:
    """For a lower-case word. Outside English, every word but a stop word may be a noun."""
    folded = fold(word)
    # Pages in every language quote English.
    if folded in stop_words(lang) or folded in stop_words("en") or "'" in word:
        return Word(WordClass.OTHER, 0.0)
    if lang != "en":
        return Word(WordClass.NOUN, 0.0)
    known = english().get(word) or Word(class_by_ending(word), 0.0)
    is_foreign = known.zipf < RARE and any(folded in stop_words(other) for other in MIXED_IN)
    return Word(WordClass.OTHER, known.zipf) if is_foreign else known


@lru_cache(maxsize=50_000)
def token_of(written: str, lang: str) -> Token:
    word = word_of(written.lower(), lang)
    if word.word_class is WordClass.OTHER or len(written) < 2 or _is_measure(written):
        return Token(written, written.lower(), WordClass.OTHER, word.zipf)
    return Token(written, key_of(written, lang), word.word_class, word.zipf)


def key_of(written: str, lang: str) -> str:
    """English only loses its plurals, since a stem would make one subject of "animal" and "animation"."""
    word = fold(written)
    if lang != "en":
        return stems.stem(word, stems.stemmer_for(word, stems.stemmer_of(lang)))
    singular = _ENGLISH_ENDING.sub(lambda ending: "" if ending[0] == "s" else "y", word)
    return _SIBILANT_PLURAL.sub("", singular)


def _is_measure(written: str) -> bool:
    return written[0].isdigit() and written.upper() not in ("2D", "3D")
