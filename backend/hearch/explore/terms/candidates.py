"""The noun phrases of some pages, and how much each looks like the name of a subject."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hearch.explore.terms import lexicon
from hearch.explore.terms.dictionary import WordClass
from hearch.explore.terms.lexicon import Word
from hearch.explore.terms.phrases import runs_in

MAX_WORDS = 3

# Zipf frequencies: "thing" and "camera" are above 5, "antenna" is 4.3, "tofu" 3.4.
EVERYDAY = 5.6
SPECIALIST = 4.0
COMMON_NOUN = 4.6
EVERYDAY_MODIFIER = 5.1
COMMON_MODIFIER = 4.1
COMMON_ACTIVITY = 4.2

LONE_WORD = 0.7
LOOSE_PHRASE = 0.35
NESTED_SHARE = 0.75
"""A phrase that so often has one same word before it is only the tail of a longer one."""

_NUMBER = Word(WordClass.OTHER, EVERYDAY)


@dataclass(slots=True)
class Candidate:
    words: tuple[Word, ...]
    counts: Counter[int] = field(default_factory=Counter)
    """By the text's place among those read."""
    titled: set[int] = field(default_factory=set)
    spellings: Counter[str] = field(default_factory=Counter)
    """Counted inside sentences, where capitals mean a name."""
    whole: int = 0
    """Occurrences that are not part of a longer phrase."""

    @property
    def spelling(self) -> str:
        """As it is mostly written inside sentences; elsewhere, a lone word's capital says nothing."""
        text, inside = self.spellings.most_common(1)[0]
        is_plain = text.lower() in self.spellings or (text.istitle() and " " not in text and self.zipf > 0)
        return text.lower() if is_plain and not inside else text

    @property
    def zipf(self) -> float:
        """Of its rarest word."""
        return min(word.zipf for word in self.words)

    @property
    def is_name(self) -> bool:
        return self.spellings.total() > 1 and not any(word.islower() for word in self.spelling.split())

    @property
    def is_distinctive(self) -> bool:
        return self.is_name or 0 < self.zipf < SPECIALIST

    def termhood(self) -> float:
        """From 0 to 1. Rare words and compounds name subjects; "stir", "tiny screen" and "San" do not."""
        is_dwelt_on = max(self.counts.values()) > 1 or (self.titled and len(self.words) < MAX_WORDS)
        if 2 * self.whole <= self.counts.total() or not is_dwelt_on:
            return 0.0
        rarity = min(max(EVERYDAY - self.zipf, 0.0) / (EVERYDAY - SPECIALIST), 1.0)
        if len(self.words) > 1:
            return (1 + rarity) / 2 * (1.0 if self.is_name else self.firmness())
        is_mere_verb = self.words[0].word_class is WordClass.ACTIVITY and (
            not self.titled or not 0 < self.zipf <= COMMON_ACTIVITY
        )
        return 0.0 if self.zipf > COMMON_NOUN or is_mere_verb else LONE_WORD * (1 + 2 * rarity) / 3

    def firmness(self) -> float:
        """Whether the first word is part of the term, as in "vegetable garden", or a remark about it."""
        first, written = self.words[0], self.spelling.partition(" ")[0]
        if first.word_class is WordClass.NOUN:
            return 1.0
        if first.zipf > EVERYDAY_MODIFIER or written.lower().endswith(("er", "est")):
            return 0.0
        is_verb_form = written.endswith(("ed", "ing")) and "-" not in written
        return LOOSE_PHRASE if is_verb_form or first.zipf > COMMON_MODIFIER else 1.0


def candidates_in(home: Path, texts: Sequence[tuple[str, str]], lang: str) -> dict[str, Candidate]:
    """From pairs of a title and a text, by the phrase in lower case."""
    runs = [(runs_in(title), runs_in(text)) for title, text in texts]
    written = {word for both in runs for part in both for run in part for word in run}
    known = lexicon.look_up(home, {word.lower() for word in written}, lang)
    usable = {word: known[word.lower()] for word in written if _is_usable(word, known[word.lower()])}
    found: dict[str, Candidate] = {}
    for place, both in enumerate(runs):
        for is_title, part in zip((True, False), both, strict=True):
            for phrase, is_whole, is_inside in (each for run in part for each in _phrases(run, usable)):
                text = " ".join(phrase)
                if (candidate := found.get(text.lower())) is None:
                    candidate = found[text.lower()] = Candidate(tuple(usable.get(w, _NUMBER) for w in phrase))
                candidate.counts[place] += 1
                candidate.whole += is_whole
                candidate.spellings[text] += is_inside and not is_title
                if is_title and is_whole:
                    candidate.titled.add(place)
    for text, longer in found.items():
        tail = found.get(text.partition(" ")[2])
        if tail and longer.counts.total() >= max(NESTED_SHARE * tail.counts.total(), 2) and longer.firmness():
            tail.whole = 0
    return found


def _is_usable(written: str, word: Word) -> bool:
    is_measure = written[0].isdigit() and written.upper() not in ("2D", "3D")
    return word.word_class is not WordClass.OTHER and len(written) > 1 and not is_measure


def _phrases(run: list[str], usable: Mapping[str, Word]) -> Iterator[tuple[list[str], bool, bool]]:
    """Each phrase that ends in a noun, whether it stands free, and whether it is inside a sentence."""
    classes = [usable[word].word_class if word in usable else None for word in run]
    binds = [each is WordClass.NOUN or word[0].isdigit() for word, each in zip(run, classes, strict=True)]
    # So does the "and" of "black and white film".
    binds = [
        is_bound or (run[place] == "and" and set(classes[place - 1 : place + 2 : 2]) == {WordClass.MODIFIER})
        for place, is_bound in enumerate(binds)
    ] + [False]
    is_prose = sum(map(str.islower, run)) > 1  # Headings And Links Are Often Written Like This.
    first = 0
    for last, word_class in enumerate(classes):
        if word_class in (WordClass.NOUN, WordClass.ACTIVITY) or (last > first and _is_model(run, last)):
            for start in range(max(first, last - MAX_WORDS + 1), last + bool(word_class)):
                yield run[start : last + 1], not (binds[start - 1] or binds[last + 1]), start > 0 and is_prose
        if word_class is None:
            first = last + 1


def _is_model(run: list[str], place: int) -> bool:
    """A number after a name, as in "Amiga 500", but neither a year nor a part or a day."""
    word = run[place]
    is_year = len(word) == 4 and word.startswith(("19", "20"))
    return (
        word.isdecimal() and len(word) <= 4 and not is_year and run[place - 1][0].isupper() and int(word) > 31
    )
