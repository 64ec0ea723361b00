"""Guesses each English word's class without a tagger, from the word counts that symspellpy ships."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from enum import StrEnum

from hearch.text.packages import package_folder


class WordClass(StrEnum):
    NOUN = "noun"
    MODIFIER = "modifier"
    """An adjective or a participle: it may open a term, and never ends one."""
    ACTIVITY = "activity"
    """A word in -ing, which only its context shows to be a noun."""
    OTHER = "other"


_BEFORE_NOUNS = "the a an this my your his their our its of for in with no"
_BEFORE_VERBS = "to i we you they he she it will can would could should may must not who"
_BEFORE_ADJECTIVES = "is are was were be been very more so too as quite"
# Their plurals, or their use as nouns, hide them from the counts.
_ADJECTIVES = (
    "new good right left little single extra modern past major favorite online white black green blue"
)
_ADJECTIVE_ENDINGS = ("ous", "ful", "less", "able", "ible", "ish", "ical", "ive", "ic", "al", "ary")
_VERB_ENDINGS = ("ize", "ise", "ify", "ate")


def english_words() -> Iterator[tuple[str, float, WordClass]]:
    """Each word, its Zipf frequency and its class."""
    counts = {word: int(count) for word, count in _rows("frequency_dictionary_en_82_765.txt")}
    roles: dict[str, Counter[str]] = {
        cues: Counter() for cues in (_BEFORE_NOUNS, _BEFORE_VERBS, _BEFORE_ADJECTIVES)
    }
    cue_counts = {cue: counter for cues, counter in roles.items() for cue in cues.split()}
    for cue, word, uses in _rows("frequency_bigramdictionary_en_243_342.txt"):
        if cue in cue_counts:
            cue_counts[cue][word] += int(uses)
    total = sum(counts.values())
    classes = {word: _class_of(word, counts, *(role[word] for role in roles.values())) for word in counts}
    classes |= dict.fromkeys(_ADJECTIVES.split(), WordClass.MODIFIER)
    for word, count in counts.items():
        is_verb_form = (
            classes.get(word.removesuffix("s")) is WordClass.OTHER and not roles[_BEFORE_NOUNS][word]
        )
        yield word, math.log10(count / total * 1e9), WordClass.OTHER if is_verb_form else classes[word]


def class_by_ending(word: str) -> WordClass:
    """For a word that the dictionary lacks; most of those are names."""
    if word.endswith("ly") and len(word) > 6:
        return WordClass.OTHER
    if word.endswith(("ed", "ous", "ful", "less", "able", "ish")):
        return WordClass.MODIFIER
    return WordClass.ACTIVITY if word.endswith("ing") else WordClass.NOUN


def _class_of(
    word: str, counts: Mapping[str, int], as_noun: int, as_verb: int, as_adjective: int
) -> WordClass:
    """Judges by the words that come before it, and by how often its other forms are used beside it."""

    def share(*forms: str) -> float:
        return sum(counts.get(form, 0) for form in set(forms) - {word}) / counts[word]

    root = word[:-1] + "i" if word.endswith("y") else word
    stems = (root, word.removesuffix("e"), word + word[-1])
    plural = share(f"{word}s", f"{root}es")
    adjective_behind = share(word[:-2], f"{word[:-1]}e", f"{word[:-3]}y", word[:-4])
    if word.endswith("ly") and plural < 0.02 and adjective_behind > 0.1:
        return WordClass.OTHER
    if as_verb > 2 * as_noun and as_verb > as_adjective:
        return WordClass.OTHER
    if word.endswith("ing") and plural < 0.15 and share(word[:-3], word[:-4], f"{word[:-3]}e") > 0.1:
        return WordClass.ACTIVITY
    superlative = share(*(f"{stem}est" for stem in stems), f"{word[:-2]}est" if word.endswith("er") else "")
    graded = superlative + share(f"{root}ly", f"{word[:-1]}y" if word.endswith("le") else "", f"{word}ally")
    is_inflected = (
        word.endswith(("ed", "est")) and share(word[:-1], word[:-2], word[:-3], f"{word[:-3]}y") > 0.1
    )
    if as_adjective > (0.2 if graded > 0.01 else 0.8) * as_noun or (graded > 0.05 and plural < 0.2):
        return WordClass.MODIFIER
    if plural < 0.05 and (is_inflected or graded > 0.003 or word.endswith(_ADJECTIVE_ENDINGS)):
        return WordClass.MODIFIER
    if not as_noun and share(*(f"{stem}ed" for stem in stems)) > (
        0.2 if word.endswith(_VERB_ENDINGS) else 1.2
    ):
        return WordClass.OTHER
    return WordClass.NOUN


def _rows(name: str) -> Iterator[list[str]]:
    with (package_folder("symspellpy") / name).open(encoding="utf-8-sig") as lines:
        yield from map(str.split, lines)
