"""The stretch of a page that best shows why it was found, and the matching words in it."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache, reduce
from itertools import islice

import numpy as np

from hearch.index.arrays import Array
from hearch.page.model import Page
from hearch.text import stems, words
from hearch.text.stopwords import stop_words

Span = tuple[int, int]

SNIPPET_LENGTH = 220
_UNSPACED_LENGTH = 110
_MAX_SEARCHED = 200_000
_MAX_FINDS = 40
_MAX_NEEDLES = 12
_SENTENCE_START = re.compile(r"(?:[.!?।]['\"”’)]?\s|[。！？\n])\s*")
_SPELLED_UMLAUT = re.compile("(?<=[aou])e")
_MARKS = "-‐‑'’."
_LETTER = r"[^\W\u0e00-\U0010ffff]"
_TIED_WORDS = re.compile(rf"(?<!{_LETTER}){_LETTER}+(?:[{_MARKS}]{_LETTER}+)+")
_FOLDED_RANGES = (range(0x41, 0x530), range(0x1E00, 0x2000), range(0xFF01, 0xFF5F))


class Highlighter:
    """For the plain words of one query, and perhaps how much each of them, folded, matters."""

    def __init__(self, text: str, weights: dict[str, float] | None = None) -> None:
        self._typed, self._weights = words.words(text), weights or {}
        self._by_stemmer: dict[str, tuple[set[str], dict[str, float]]] = {}
        runs = ["".join(run) for run in words.runs(text) if words.is_unspaced(run[0])]
        # Only in plain Latin words does the second letter always stay as it is written.
        self._initials = {
            word[0]
            for word in self._typed
            if not ((word.isascii() and word.isalpha()) or words.is_unspaced(word))
        }
        # A single character of a longer word would light up all over the page.
        self._characters = {run[start : start + 2] for run in runs for start in range(max(len(run) - 1, 1))}

    def spans(self, text: str, lang: str) -> list[Span]:
        stemmer = stems.stemmer_of(lang)
        wanted, found = self._wanted(stemmer)[0], []
        folded = _fold_in_place(text)
        for characters in self._characters:
            found += [(start, start + len(characters)) for start in _finds(folded, characters, len(text))]
        for beginning in {stem[:2] for stem in wanted if stem.isalpha() and stem.isascii()} | self._initials:
            for start in _finds(folded, beginning, len(text)):
                if (word := words.word_at(text, start)) and _stem(word, stemmer) in wanted:
                    found.append((start, start + len(word)))
        found += [
            tied.span()
            for tied in _TIED_WORDS.finditer(folded)
            if any(_stem(joined, stemmer) in wanted for joined in words.joined_forms(tied[0]))
        ]
        return _joined(sorted(found))

    def page_snippet(self, page: Page) -> tuple[str, list[Span]]:
        """Only ever the page's own sentences, so it is empty for a page of which just the title is held."""
        return self.snippet(page.text.removeprefix(f"{page.title}\n"), page.lang)

    def snippet(self, text: str, lang: str) -> tuple[str, list[Span]]:
        length = _UNSPACED_LENGTH if lang in words.UNSPACED_LANGUAGES else SNIPPET_LENGTH
        first, last = self._best_stretch(text, lang, length)
        start = _start_before(text, first, max(last - length, first - length // 2, 0))
        end = _end_before(text, start + length, last)
        is_cut = start > 0 and not _SENTENCE_START.search(text, max(start - 3, 0), start)
        shown = "… " * is_cut + " ".join(text[start:end].split()) + " …" * bool(text[end : end + 100].strip())
        return shown, self.spans(shown, lang)

    def _best_stretch(self, text: str, lang: str, length: int) -> Span:
        """Stems are sought as plain strings, which is much faster than splitting the page into words."""
        needles = self._wanted(stems.stemmer_of(lang))[1]
        folded = _fold_in_place(text[:_MAX_SEARCHED])
        finds = self._places(folded, needles)
        if not finds:
            needles = {other: weight for needle, weight in needles.items() for other in _respellings(needle)}
            finds = self._places(folded, needles)
        finds.sort()
        best, best_value, end = (0, 0), 0.0, 0
        for number, (start, _, _) in enumerate(finds):
            while end < len(finds) and (end <= number or finds[end][1] - start <= length * 3 // 4):
                end += 1
            inside = {needle for _, _, needle in finds[number:end]}
            value = sum(needles[needle] for needle in sorted(inside)) * (1 + 0.02 * min(end - number, 4))
            if value > best_value:
                best, best_value = (start, finds[end - 1][1]), value
        return best

    def _places(self, folded: str, needles: Iterable[str]) -> list[tuple[int, int, str]]:
        return [(start, end, needle) for needle in needles for start, end in self._spans_of(folded, needle)]

    def _spans_of(self, folded: str, needle: str) -> list[Span]:
        if needle in self._characters:
            return [(start, start + len(needle)) for start in _finds(folded, needle, _MAX_FINDS)]
        found = list(islice(_word_pattern(needle).finditer(folded), _MAX_FINDS))
        # Its pattern takes longer to compile than the page does to check.
        if not found and needle in reduce(lambda text, mark: text.replace(mark, ""), _MARKS, folded):
            found = list(islice(_tied_pattern(needle).finditer(folded), _MAX_FINDS))
        return [match.span() for match in found]

    def _wanted(self, stemmer: str) -> tuple[set[str], dict[str, float]]:
        """The stems to mark, and the strings that their words begin with, by weight."""
        if stemmer not in self._by_stemmer:
            spaced = [word for word in dict.fromkeys(self._typed) if not words.is_unspaced(word)]
            key = [word for word in spaced if not _is_stop_word(word, stemmer)]
            key = key if key or self._characters else spaced
            needles = {_needle(word, stemmer): self._weights.get(word, 1.0) for word in key}
            needles |= {each: self._weights.get(each, 1.0) for each in sorted(self._characters)}
            heaviest = sorted(needles, key=needles.__getitem__, reverse=True)[:_MAX_NEEDLES]
            self._by_stemmer[stemmer] = (
                {_stem(word, stemmer) for word in key},
                {n: needles[n] for n in heaviest},
            )
        return self._by_stemmer[stemmer]


def _is_stop_word(word: str, stemmer: str) -> bool:
    return word in stop_words(stems.stemmer_for(word, stemmer))


@lru_cache(maxsize=8192)
def _stem(written: str, stemmer: str) -> str:
    word = words.fold(written)
    return stems.stem(word, stems.stemmer_for(word, stemmer))


def _needle(word: str, stemmer: str) -> str:
    shared = _stem(word, stemmer)
    while not word.startswith(shared):
        shared = shared[:-1]
    return shared if len(shared) >= max(3, len(word) // 2) else word


def _respellings(needle: str) -> list[str]:
    """With an umlaut spelled out, or no longer spelled out, or with ß."""
    vowels = [place + 1 for place, letter in enumerate(needle) if letter in "aou"]
    longer = [f"{needle[:end]}e{needle[end:]}" for end in vowels]
    return [*longer, _SPELLED_UMLAUT.sub("", needle), needle.replace("ss", "ß")]


def _word_pattern(needle: str) -> re.Pattern[str]:
    """A short needle must be the whole word, or nearly. The literal comes first, which `re` finds quickly."""
    return re.compile(_word_start(needle) + _word_end(needle))


def _tied_pattern(needle: str) -> re.Pattern[str]:
    """Finds email as e-mail, and c41 as C-41."""
    rest = "".join(f"[{_MARKS}]?{re.escape(letter)}" for letter in needle[1:])
    return re.compile(_word_start(needle[0]) + rest + _word_end(needle))


def _word_start(letters: str) -> str:
    literal = re.escape(letters)
    return f"{literal}(?<![a-z0-9\u0430-\u044f\u0900-\u0963]{literal})"


def _word_end(needle: str) -> str:
    return f"(?![a-z]{{{(1, 1, 2, 4, 5, 64)[min(len(needle), 5)]}}})"


def _finds(text: str, needle: str, limit: int) -> Iterable[int]:
    start = -1
    for _ in range(limit):
        if (start := text.find(needle, start + 1)) < 0:
            return
        yield start


def _start_before(text: str, first: int, earliest: int) -> int:
    """The start of the sentence if that is near enough, or else of a word."""
    if starts := [match.end() for match in _SENTENCE_START.finditer(text, max(earliest - 1, 0), first)]:
        return starts[-1]
    if earliest == 0:
        return 0
    earliest = (earliest + first) // 2
    return text.find(" ", earliest, first) + 1 or earliest


def _end_before(text: str, latest: int, last: int) -> int:
    if latest >= len(text):
        return len(text)
    space = max(text.rfind(mark, max(last, latest - 30), latest + 1) for mark in " \n")
    return space if space > 0 else latest


def _joined(spans: list[Span]) -> list[Span]:
    """Matches that touch or overlap become one."""
    merged: list[Span] = []
    for start, end in spans:
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def _fold_in_place(text: str) -> str:
    """Folds the letters that stay one character, so that offsets hold."""
    if text.isascii():
        return text.lower()
    codes = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32)
    return (codes + _fold_steps().take(codes, mode="clip")).tobytes().decode("utf-32-le")


@cache
def _fold_steps() -> Array:
    steps = np.zeros(1 << 16, np.int32)
    for code in (code for each in _FOLDED_RANGES for code in each):
        if chr(code).isalnum() and len(folded := words.fold(chr(code))) == 1:
            steps[code] = ord(folded) - code
    return steps.view(np.uint32)
