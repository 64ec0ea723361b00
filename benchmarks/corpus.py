"""A made-up library of any size, from the paragraphs of real sites, in the paper's proportions."""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator

from hearch.page.model import Page, PageKind
from hearch.page.urls import site_of
from hearch.text.sentences import count_words

PAPER_PAGES = 157_402
PAPER_SITES = 4_120
MEAN_WORDS = 470
LANGUAGES = {"en": 94.1, "es": 2.2, "ja": 1.2, "zh": 1.5, "hi": 1.0}

_LENGTH_SPREAD = 0.8
_WORDS_A_COINAGE = 25
_SYLLABLES = [first + vowel for first in "bcdfghklmnprstvz" for vowel in "aeiou"]


class Corpus:
    def __init__(self, real_pages: Iterable[Page], seed: int = 0) -> None:
        self._chance = random.Random(seed)
        # A made-up site draws on one real site, so that its pages share a subject as real ones do.
        self._titles: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._paragraphs: dict[tuple[str, str], list[tuple[str, int]]] = defaultdict(list)
        for page in real_pages:
            usable = [(line, n) for line in page.text.splitlines() if 8 <= (n := count_words(line)) <= 250]
            if page.kind is PageKind.POST and page.lang in LANGUAGES and page.title and usable:
                self._titles[page.lang, site_of(page.url)].append(page.title)
                self._paragraphs[page.lang, site_of(page.url)] += usable

    def pages(self, count: int, host: str = "site") -> Iterator[Page]:
        sources = [self._source() for _ in range(max(count * PAPER_SITES // PAPER_PAGES, 1))]
        for number in range(count):
            site = number % len(sources) if number < len(sources) else self._chance.randrange(len(sources))
            yield self._page(f"https://{host}{site}.example/{number}", sources[site])

    def queries(self, count: int) -> list[str]:
        """Distinct runs of one to five words, half from titles and half from paragraphs."""
        found: dict[str, None] = {}
        while len(found) < count:
            source, length = self._source(), self._chance.choice([1, 2, 2, 2, 3, 3, 3, 4, 4, 5])
            title, (paragraph, _) = (
                self._chance.choice(self._titles[source]),
                self._chance.choice(self._paragraphs[source]),
            )
            text = title if len(found) % 2 else paragraph
            units = "".join(
                each if each.isalnum() or "\u0900" <= each < "\u0964" else " " for each in text.lower()
            ).split()
            start = self._chance.randrange(max(len(units) - length, 0) + 1)
            if query := " ".join(
                unit[:6] if unit[0] > "\u2e80" else unit for unit in units[start : start + length]
            ):
                found[query] = None
        return list(found)

    def _source(self) -> tuple[str, str]:
        lang = self._chance.choices(list(LANGUAGES), list(LANGUAGES.values()))[0]
        sources = [source for source in self._titles if source[0] == lang]
        return self._chance.choices(sources, [len(self._titles[source]) for source in sources])[0]

    def _page(self, url: str, source: tuple[str, str]) -> Page:
        chance, words = self._chance, 0
        lines: list[str] = []
        length = chance.lognormvariate(math.log(MEAN_WORDS) - _LENGTH_SPREAD**2 / 2, _LENGTH_SPREAD)
        while not lines or words < length - _WORDS_A_COINAGE:
            paragraph, count = chance.choice(self._paragraphs[source])
            coinages = [self.coinage() for _ in range(int(count / _WORDS_A_COINAGE + chance.random()))]
            lines.append(" ".join([paragraph, *coinages]))
            words += count + len(coinages)
        title, penalty = (
            f"{chance.choice(self._titles[source])} {self.coinage()}",
            chance.choice([0, 0, 0, 2.5, 7.5]),
        )
        return Page(url, title, "\n".join(lines), source[0], words=words, penalty=penalty)

    def coinage(self) -> str:
        """A word from an endless Zipf distribution, so that the vocabulary never stops growing."""
        rank, word = int(20_000 * self._chance.paretovariate(0.6)) % 10**15, ""
        while rank:
            rank, syllable = divmod(rank, len(_SYLLABLES))
            word += _SYLLABLES[syllable]
        return word
