"""Whether the user can be expected to read a page that their query found."""

from hearch.index.conditions import AmongPages, InLanguage, OnSites
from hearch.rank.dictionary import dictionary
from hearch.rank.query import Query
from hearch.rank.terms import Terms
from hearch.text.stems import ENGLISH, stemmer_for, stemmer_of
from hearch.text.stopwords import stop_words
from hearch.text.words import UNSPACED_LANGUAGES, is_unspaced

_ABBREVIATION = 3
"""The dictionary lacks "pi", "usb" and their like."""


def is_foreign(lang: str, query: Query, own: str) -> bool:
    """Not in the user's own language nor the query's, and not asked for by language or site."""
    is_asked_for = any(isinstance(each, InLanguage | OnSites | AmongPages) for each in query.requirements)
    return not (lang in ("", own) or is_asked_for or not query.terms.words or _is_in(query.terms, lang, own))


def _is_in(terms: Terms, lang: str, own: str) -> bool:
    if lang in UNSPACED_LANGUAGES:
        # Han characters alone are taken for the user's language, if that is written with them.
        has_kana = any("ぁ" <= word[0] <= "ヿ" for word in terms.words)
        is_open = lang == "ja" if has_kana else own not in UNSPACED_LANGUAGES
        return is_open and any(map(is_unspaced, terms.words))
    stemmer = stemmer_of(lang)
    in_its_script = [word for word in terms.words if stemmer_for(word, stemmer) == stemmer]
    if not all(word.isascii() for word in in_its_script):
        return True
    if stemmer == ENGLISH:
        return terms.is_english
    # A small library makes a word seem to be in the language of whichever page has it.
    return not (terms.is_english or all(_could_be_english(word, lang) for word in in_its_script))


def _could_be_english(word: str, other: str) -> bool:
    if word in stop_words(other):
        return word in stop_words(ENGLISH)
    return len(word) <= _ABBREVIATION or dictionary().uses(word) > 0
