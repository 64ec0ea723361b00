"""One word, many spellings: what else a page may have written for the words of a query.

A variant counts for the word that it stands for, but a page that has nothing better keeps only part of its
score. The index itself files e-mail under email too; all else is found here, from the query's side.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from hearch.index.conditions import Alternatives
from hearch.rank.dictionary import dictionary
from hearch.rank.terms import Lexicon, Terms
from hearch.text import words
from hearch.text.characters import is_kana, other_forms
from hearch.text.stems import COMPOUNDING, ENGLISH, pair_term, stem, term

_Variant = tuple[int, str, Alternatives]
"""A column, another spelling, and its terms."""

_MAX_COMPOUNDED_WORDS = 6
_MAX_COMPOUNDS = 40
_SHORTEST_PART = 3
_SAFE_PART = 4
"""A shorter word turns up inside others by chance, so the rest of these must be a word too."""
_SAFE_STEM = 5
_LONGEST_ENDING = 2
_LINKS = ("", "s", "n", "e", "en", "es")
_VOWELS = frozenset("aeiouy")
_SURELY_ENGLISH_USES = 1_000_000


def with_variants(lexicon: Lexicon, terms: Terms, text: str, completions: Sequence[str] = ()) -> Terms:
    """`completions` are other ends for the last word."""
    found = [*_joined(lexicon, terms, text), *_characters(lexicon, terms), *_compounds(lexicon, terms)]
    found += [(terms.sequence[-1], word, lexicon.alternatives(word)) for word in completions]
    if not found:
        return terms
    exact = {each for alternatives in terms.alternatives for each in alternatives}
    held = lexicon.term_frequencies([each for _, _, own in found for each in own if each not in exact])
    added = {(each, column): spelling for column, spelling, own in found for each in own if held.get(each)}
    alternatives, frequencies = list(terms.alternatives), list(terms.frequencies)
    for each, column in added:
        alternatives[column] += (each,)
        frequencies[column] += held[each]
    return replace(
        terms,
        alternatives=tuple(alternatives),
        frequencies=tuple(frequencies),
        counted=terms.counted + tuple((each, column) for each, column in added if terms.is_key[column]),
        variants={each: spelling for (each, _), spelling in added.items()},
    )


def parts_of(lexicon: Lexicon, word: str) -> list[str]:
    """The two words of a compound that no page has, such as Fahrrad and Kette; or else the word itself."""
    stemmers = _compounding(lexicon, word) if len(word) >= 2 * _SAFE_PART else []
    if not stemmers or lexicon.frequencies([word])[0]:
        return [word]
    splits = [
        (word[:cut], word[cut + len(link) :])
        for cut in range(_SAFE_PART, len(word) - _SAFE_PART + 1)
        for link in _LINKS
        if word.startswith(link, cut) and len(word) - cut - len(link) >= _SAFE_PART
    ]
    # German pages have English words too, and a slip such as "somethink" is for spelling to mend.
    choices = [
        (split, [term(part, stemmer) for part in split])
        for split in splits
        if not all(map(_is_english, split))
        for stemmer in stemmers
    ]
    held = lexicon.term_frequencies([each for _, own in choices for each in own])
    pages, best = max(((min(held[each] for each in own), split) for split, own in choices), default=(0, ()))
    return list(best) if pages and not lexicon.reader.words_with(word, 1) else [word]


def _joined(lexicon: Lexicon, terms: Terms, text: str) -> Iterator[_Variant]:
    """A query for e-mail finds email."""
    for joined in dict.fromkeys(words.joined_forms(text)):
        for start in range(len(terms.typed)):
            end = start + 1
            while end < len(terms.typed) and joined.startswith("".join(terms.typed[start : end + 1])):
                end += 1
            if end - start > 1 and "".join(terms.typed[start:end]) == joined:
                yield from (
                    (column, joined, lexicon.alternatives(joined)) for column in terms.sequence[start:end]
                )


def _characters(lexicon: Lexicon, terms: Terms) -> list[_Variant]:
    """Each kana is common in both scripts, so it has a variant only within a pair that some page has."""
    forms = [other_forms(word) if words.is_unspaced(word) else [] for word in terms.words]
    if not any(forms):
        return []
    pairs = [
        (column, one, other, pair_term(term(one, ENGLISH), term(other, ENGLISH)))
        for column, (first, second) in enumerate(terms.pairs, start=len(terms.words))
        for one, other in islice(
            product(*([terms.words[each], *forms[each]] for each in (first, second))), 1, None
        )
        # A word does not change its script halfway.
        if not (is_kana(one) and is_kana(other)) or (one, other) == (forms[first][0], forms[second][0])
    ]
    held = lexicon.term_frequencies([each for *_, each in pairs])
    found: list[_Variant] = [
        (column, one + other, (each,)) for column, one, other, each in pairs if held[each]
    ]
    paired = "".join(spelling for _, spelling, _ in found)
    return found + [
        (column, "", (term(form, ENGLISH),)) if terms.pairs else (column, form, (term(form, ENGLISH),))
        for column, own in enumerate(forms)
        for form in own
        if not is_kana(form) or form in paired
    ]


def _compounds(lexicon: Lexicon, terms: Terms) -> Iterator[_Variant]:
    """A query for Kuchen finds Apfelkuchen, on pages in the languages that write compounds so."""
    wanted = (
        (column, word, stemmers)
        for column, word in enumerate(terms.words)
        if terms.has_content
        and terms.is_key[column]
        and (stemmers := _compounding(lexicon, word, terms.language))
    )
    for column, word, stemmers in islice(wanted, _MAX_COMPOUNDED_WORDS):
        shared = stem(word, terms.language if terms.language in stemmers else stemmers[0])
        part = shared if len(shared) >= _SAFE_STEM and word.startswith(shared) else word
        for compound in lexicon.reader.words_with(part, _MAX_COMPOUNDS):
            if _is_compound_of(lexicon, compound, part):
                yield column, compound, tuple(term(compound, stemmer) for stemmer in stemmers)


def _compounding(lexicon: Lexicon, word: str, language: str = "") -> list[str]:
    """The library's stemmers under which the word may be part of a compound."""
    stemmers = [stemmer for stemmer in lexicon.stemmers if stemmer in COMPOUNDING]
    if not stemmers or len(word) < _SHORTEST_PART or not word.isalpha() or words.is_unspaced(word):
        return []
    return stemmers if language in COMPOUNDING or not _is_english(word) else []


def _is_english(word: str) -> bool:
    return dictionary().uses(word) >= _SURELY_ENGLISH_USES


def _is_compound_of(lexicon: Lexicon, compound: str, part: str) -> bool:
    before, _, after = compound.partition(part)
    others = [before] * bool(before) + [after] * (len(after) > _LONGEST_ENDING)
    if not others or any(len(each) < _SHORTEST_PART or _VOWELS.isdisjoint(each) for each in others):
        return False
    return len(part) >= _SAFE_PART or all(lexicon.frequencies(others))
