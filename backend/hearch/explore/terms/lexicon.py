"""What is known of single words: the tagger's verdict where there is one, else the dictionary's guess."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from hearch.explore import derived
from hearch.explore.terms.dictionary import WordClass, class_by_ending, english_words
from hearch.store.database import Database
from hearch.text.stopwords import stop_words
from hearch.text.words import fold

SIGHTINGS_TO_TRUST = 2
MIXED_IN = ("de", "es", "fr", "it", "nl", "pt")
"""On bilingual pages, the stop words of these would pass for rare English nouns."""
RARE = 3.5


@dataclass(frozen=True, slots=True)
class Word:
    word_class: WordClass
    zipf: float
    """0 for a word that English at large does not know."""


def has_dictionary(store: Database) -> bool:
    return store.row("SELECT 1 FROM dictionary LIMIT 1") is not None


def fill_dictionary(store: Database) -> None:
    if not has_dictionary(store):
        store.write_many("INSERT OR REPLACE INTO dictionary VALUES (?, ?, ?)", sorted(english_words()))


def ensure_dictionary(home: Path) -> None:
    """Takes about a second, once in a library's life."""
    with derived.opened(home) as store:
        fill_dictionary(store)


def look_up(home: Path, words: Iterable[str], lang: str) -> dict[str, Word]:
    """For lower-case words. Outside English, every word but a stop word may be a noun."""
    # Pages in every language quote English.
    stops, words = stop_words(lang) | stop_words("en"), set(words)
    found = {word: Word(WordClass.OTHER, 0.0) for word in words if fold(word) in stops or "'" in word}
    words.difference_update(found)
    if lang not in ("en", ""):
        return found | {word: Word(WordClass.NOUN, 0.0) for word in words}
    with derived.opened(home) as store:
        fill_dictionary(store)
        rows = store.rows(
            """SELECT value, zipf, class, seen, nouns, modifiers FROM json_each(?)
               LEFT JOIN dictionary ON dictionary.word = value LEFT JOIN tagged ON tagged.word = value""",
            [json.dumps(list(words))],
        )
    for word, zipf, guess, seen, nouns, modifiers in rows:
        if (zipf or 0) < RARE and any(fold(word) in stop_words(other) for other in MIXED_IN):
            word_class = WordClass.OTHER
        elif (seen or 0) >= SIGHTINGS_TO_TRUST:
            word_class = _verdict(word, seen, nouns, modifiers)
        else:
            word_class = WordClass(guess) if guess else class_by_ending(word)
        found[word] = Word(word_class, zipf or 0.0)
    return found


def _verdict(word: str, seen: int, nouns: int, modifiers: int) -> WordClass:
    if 2 * nouns >= seen:
        return WordClass.NOUN
    if word.endswith("ing"):
        return WordClass.ACTIVITY
    return WordClass.MODIFIER if 2 * (nouns + modifiers) >= seen else WordClass.OTHER
