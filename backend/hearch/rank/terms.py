"""The words of a query as weighted terms of this library."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress, pairwise

import numpy as np

from hearch.index import bm25
from hearch.index.arrays import Array
from hearch.index.conditions import Alternatives
from hearch.index.protocol import Reader, Statistics
from hearch.rank.weights import Weights
from hearch.text.stems import ENGLISH, PLAIN, UNSPACED, pair_term, stemmer_for, stemmer_of, term
from hearch.text.stopwords import stop_words
from hearch.text.words import UNSPACED_LANGUAGES, is_unspaced

MAX_WORDS = 400
"""Later words of a query play no part in the score."""

# For guessing a query's language: the share of pages that hold a stop word, and an unseen word.
_STOP_WORD_SHARE = 0.3
_UNSEEN_SHARE = 1e-4
# How likely a title or an opening is to have a word that the whole page has.
_IN_TITLE = 0.1
_IN_OPENING = 0.3


@dataclass(frozen=True, slots=True)
class Terms:
    """One column for each distinct stem, and then one for each pair of neighbouring characters."""

    typed: tuple[str, ...]
    words: tuple[str, ...]
    """For each column, the first of its forms that was typed."""
    sequence: tuple[int, ...]
    """The column of each word as typed."""
    pairs: tuple[tuple[int, int], ...]
    alternatives: tuple[Alternatives, ...]
    frequencies: tuple[int, ...]
    weights: Array
    """They sum to 1, so that scores can be compared between queries."""
    is_key: Array
    """False for stop words, unless there is nothing else."""
    has_content: bool
    """False when all the words are stop words."""
    is_english: bool
    counted: tuple[tuple[int, int], ...] = ()
    """Each term of a key column that some page holds, and that column."""
    variants: Mapping[int, str] = field(default_factory=dict)
    """Those of the alternatives that are other spellings, and how these are written."""
    language: str = ENGLISH
    """The likeliest stemmer."""

    def counted_columns(self) -> Array:
        """Takes counts by `counted` term to counts by column."""
        return np.eye(len(self.alternatives))[[column for _, column in self.counted]]

    def weights_by_spelling(self) -> dict[str, float]:
        spellings = [*self.words, *(self.words[first] + self.words[second] for first, second in self.pairs)]
        weights = self.weights.tolist()
        others = {
            self.variants[each]: weight
            for own, weight in zip(self.alternatives, weights, strict=True)
            for each in own
            if each in self.variants
        }
        return others | dict(zip(spellings, weights, strict=True))


class Lexicon:
    """Turns words into terms for one view of the index."""

    def __init__(self, reader: Reader, weights: Weights) -> None:
        self.reader, self._weights = reader, weights
        self._pages = _pages_by_stemmer(reader.statistics)
        self.stemmers = tuple(sorted(self._pages.keys() - {UNSPACED} | {ENGLISH}))
        self._held_shares = {is_key: _held_share(reader.statistics, is_key) for is_key in (False, True)}
        self._frequencies: dict[int, int] = {}

    def alternatives(self, *forms: str) -> Alternatives:
        return tuple({each: None for word in forms for each in _terms_of(word, self.stemmers)})

    def frequencies(self, words: Sequence[str]) -> list[int]:
        self.prefetch(words)
        return [sum(map(self._frequencies.__getitem__, self.alternatives(word))) for word in words]

    def term_frequencies(self, terms: Sequence[int]) -> dict[int, int]:
        self.prefetch((), terms)
        return {each: self._frequencies[each] for each in terms}

    def prefetch(self, words: Sequence[str], pairs: Sequence[int] = ()) -> None:
        """Asks the index once for all that is not yet known."""
        wanted = {each for word in words for each in _terms_of(word, self.stemmers)}.union(pairs)
        if missing := list(wanted - self._frequencies.keys()):
            self._frequencies.update(zip(missing, self.reader.frequencies(missing), strict=True))

    def terms(self, runs: Sequence[Sequence[str]]) -> Terms:
        typed = [word for run in runs for word in run][:MAX_WORDS]
        self.prefetch(typed)
        language = self._likeliest_language(list(dict.fromkeys(typed)))
        own_terms = [_terms_of(word, self.stemmers)[self.stemmers.index(language)] for word in typed]
        forms: dict[int, list[str]] = {}
        for word, own in zip(typed, own_terms, strict=True):
            forms.setdefault(own, []).append(word)
        columns = {own: column for column, own in enumerate(forms)}
        words, sequence = tuple(each[0] for each in forms.values()), tuple(columns[own] for own in own_terms)
        is_character = [is_unspaced(word) for word in words]
        is_joined = [place > 0 for run in runs for place in range(len(run))][1:]
        pairs = tuple(dict.fromkeys(compress(pairwise(sequence), is_joined)))
        alternatives = [self.alternatives(*each) for each in forms.values()]
        pair_terms = [pair_term(alternatives[a][0], alternatives[b][0]) for a, b in pairs]
        alternatives += [(each,) for each in pair_terms]
        self.prefetch((), pair_terms)
        frequencies = [sum(map(self._frequencies.__getitem__, each)) for each in alternatives]

        homes = [stemmer_for(word, language) for word in words]
        is_key = [
            not stop_words(home).issuperset(each) for each, home in zip(forms.values(), homes, strict=True)
        ]
        has_content = any(is_key)
        is_key = is_key if has_content else [True] * len(words)
        repeats, weights = Counter(sequence), []
        for column, (word, home, own) in enumerate(zip(words, homes, forms, strict=True)):
            at_home = self._frequencies[own]
            share = self._weights.lone_character if is_character[column] else 1.0
            share *= repeats[column] if is_key[column] else self._weights.stop_word
            home = home if word.isalpha() else language
            weights.append(share * self._idf(frequencies[column], at_home, home, is_key[column]))
        weights += [
            self._weights.character_pair * self._idf(n, n, UNSPACED) for n in frequencies[len(words) :]
        ]
        is_key_column = np.array(is_key + [True] * len(pairs), bool)
        return Terms(
            typed=tuple(typed),
            words=words,
            sequence=sequence,
            pairs=pairs,
            alternatives=tuple(alternatives),
            frequencies=tuple(frequencies),
            weights=np.array(weights) / (sum(weights) or 1),
            is_key=is_key_column,
            has_content=has_content,
            is_english=2 * homes.count(ENGLISH) > len(homes) - homes.count(PLAIN) * (language == ENGLISH),
            language=language,
            counted=tuple(
                (each, column)
                for column in is_key_column.nonzero()[0].tolist()
                for each in alternatives[column]
                if self._frequencies[each]
            ),
        )

    def _idf(self, frequency: int, at_home: int, home: str, is_key: bool = True) -> float:
        """A word is not rare just because its language is, or because many pages are held in part."""
        held = self._held_shares[is_key]
        overall = bm25.idf(frequency, self.reader.statistics.pages * held)
        pages = self._pages[home]
        return min(overall, bm25.idf(at_home, pages * held)) if 0 < at_home <= pages else overall

    def _likeliest_language(self, words: Sequence[str]) -> str:
        """Chooses the stop words and no more: every word is still looked up in every language."""

        def likelihood(stemmer: str) -> float:
            pages, place = self._pages[stemmer], self.stemmers.index(stemmer)
            total = math.log(pages + 1)
            for word in words:
                if stemmer_for(word, stemmer) == stemmer and word.isalpha():
                    share = self._frequencies[_terms_of(word, self.stemmers)[place]] / (pages + 1)
                    total += math.log1p(
                        max(share, _STOP_WORD_SHARE * (word in stop_words(stemmer))) / _UNSEEN_SHARE
                    )
            return total

        return max(self.stemmers, key=likelihood) if len(self.stemmers) > 1 else ENGLISH


@lru_cache(maxsize=4096)
def _terms_of(word: str, stemmers: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(term(word, stemmer) for stemmer in stemmers)


def _pages_by_stemmer(statistics: Statistics) -> Counter[str]:
    pages: Counter[str] = Counter()
    for lang, count in statistics.languages.items():
        pages[stemmer_of(lang)] += count
        if lang in UNSPACED_LANGUAGES:
            pages[UNSPACED] += count
    return pages


def _held_share(statistics: Statistics, is_key: bool) -> float:
    """Of the pages that use a word, how many can show it. A brief page drops its later stop words."""
    lost = statistics.listed * (1 - _IN_TITLE) + (not is_key) * statistics.brief * (1 - _IN_OPENING)
    return 1 - lost / max(statistics.pages, 1)
