"""The noun phrases, names and tags by which a page may be known."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from hearch.explore.terms.dictionary import WordClass
from hearch.explore.terms.lexicon import BREAK, SENTENCE_END, Token, key_of, token_of
from hearch.explore.terms.phrases import runs_in
from hearch.explore.terms.tokenizing import Tokenize
from hearch.page.markup import words
from hearch.page.model import Page
from hearch.text.stopwords import stop_words

MAX_WORDS = 3
MAX_CHARACTERS = 40
CHARACTERS_READ = 3000
MENTIONS_A_PAGE = 32

# Zipf frequencies: "thing" and "camera" are above 5, "antenna" is 4.3, "tofu" 3.4.
EVERYDAY = 5.6
SPECIALIST = 4.0

_TITLE_USES = 3
_BAG_USES = 3
"""How often a brief page must use a word of its unordered rest."""
_MAX_HAN = 4

_NOUN, _MODIFIER, _ACTIVITY, _OTHER = WordClass.NOUN, WordClass.MODIFIER, WordClass.ACTIVITY, WordClass.OTHER


# These remark on a subject, and are no part of its name.
_REMARKS = words("""
    new old good better best bad worse worst great nice cool big bigger biggest small smaller large larger
    little tiny huge simple easy quick favorite favourite different similar recent latest current previous
    entire main actual important interesting amazing awesome beautiful perfect possible particular specific
    certain typical usual original single multiple extra final second lot lots bit couple kind sort using
    making getting having going doing taking looking trying adding creating called based like today
    yesterday tomorrow thing things stuff way ways use ok okay inside following
    means people""")
_BEFORE_VERBS = words("i we you they he she will can would could should must not am was were been are")
_AFTER_VERBS = words("the a an my your our their his her its it this that these them me us to up out some")
# Without a dictionary, a noun shows by its neighbour.
_BEFORE_NOUNS = {"es": words("el la los las un una unos unas de del al mi mis su sus en con sobre")}
_AFTER_NOUNS = {"hi": words("का की के में से को पर ने और")}

_Phrase = tuple[Sequence[Token], bool, bool]
"""Its tokens, whether it stands free of other nouns, and whether it is inside a sentence."""


@dataclass(slots=True)
class Mention:
    """One phrase on one page."""

    key: str
    spelling: str
    zipf: float = 0.0
    """Of its rarest word."""
    uses: int = 0
    is_titled: bool = False
    """A tag counts as the title does."""
    is_whole: bool = False
    """It stands free at least once, which the "San" of "San Diego" never does."""
    is_name: bool | None = None
    """None until it is seen inside a sentence, where capitals mean something."""

    def weight(self) -> float:
        rarity = min(max(EVERYDAY - self.zipf, 0.2) / (EVERYDAY - SPECIALIST), 1.0)
        rarity = (1 + rarity) / 2 if " " in self.spelling else rarity
        return rarity * math.sqrt(self.uses + _TITLE_USES * self.is_titled)


def phrase_key(text: str, lang: str) -> str:
    """The key that a mention of this very phrase would have."""
    return "".join(key_of(word, lang) for run in runs_in(text) for word in run)


def mentions_of(page: Page, tokenize: Tokenize) -> list[Mention]:
    """The weightiest first."""
    lang, text = page.lang or "en", page.text[:CHARACTERS_READ].removeprefix(page.title)
    title, body = tokenize("\n".join((page.title, *page.tags)), lang), tokenize(text, lang)
    found = _chinese(title, body) if lang == "zh" else _spaced(title, body, lang)
    for word, uses in Counter(page.rest.split()).items():
        if uses >= _BAG_USES and lang != "zh" and (token := token_of(word, lang)).word_class is _NOUN:
            mention = found.setdefault(token.key, Mention(token.key, word, token.zipf, is_whole=True))
            mention.uses += uses
    whole = [each for each in found.values() if each.is_whole and len(each.spelling) <= MAX_CHARACTERS]
    return sorted(whole, key=lambda each: -each.weight())[:MENTIONS_A_PAGE]


def _spaced(title: list[Token], body: list[Token], lang: str) -> dict[str, Mention]:
    found: dict[str, Mention] = {}
    for tokens in (body, title):
        for phrase, is_whole, is_inside in _english(tokens) if lang == "en" else _foreign(tokens, lang):
            key = "".join([token.key for token in phrase])
            mention = found.get(key)
            if mention is None:
                mention = found[key] = Mention(key, _written(phrase), min([token.zipf for token in phrase]))
            if tokens is title:
                mention.is_titled |= is_whole or mention.is_whole
            else:
                mention.uses += 1
                if is_inside and mention.is_name is not False:
                    mention.spelling = _written(phrase)
                    mention.is_name = not any(token.text.islower() for token in phrase)
            mention.is_whole |= is_whole
    return found


def _written(phrase: Sequence[Token]) -> str:
    return " ".join([token.text for token in phrase])


def _english(tokens: list[Token]) -> Iterator[_Phrase]:
    """Modifiers and nouns that end in a noun."""
    for sentence in _sentences(tokens):
        is_prose = sum([token.text.islower() for token in sentence]) > 2  # Headings Are Written Like This.
        classes = [_class_in(sentence, place, is_prose) for place in range(len(sentence))] + [_OTHER]
        first = 0
        for last, word_class in enumerate(classes):
            if word_class is _OTHER:
                first = last + 1
            elif word_class is not _MODIFIER:
                before = sentence[first - 1].key if first else ""
                after = sentence[last + 1].key if last + 1 < len(sentence) else ""
                is_verb = (first == last and before in _BEFORE_VERBS) or (
                    word_class is _ACTIVITY and (classes[last + 1] is not _OTHER or after in _AFTER_VERBS)
                )
                ends = not is_verb and classes[last + 1] is not _NOUN
                for start in range(max(first, last - MAX_WORDS + 1), last + 1):
                    is_whole = ends and classes[start - 1] is not _NOUN
                    yield sentence[start : last + 1], is_whole, is_prose and start > 0


def _class_in(sentence: list[Token], place: int, is_prose: bool) -> WordClass:
    token = sentence[place]
    if token.zipf and place and is_prose and token.text.istitle() and sentence[place - 1] is not BREAK:
        neighbours = (*sentence[place + 1 : place + 2], *sentence[max(place - 1, 1) : place])
        if token.word_class is _MODIFIER or any(
            each.text.istitle() and each.text != "I" for each in neighbours
        ):
            return _NOUN  # As in "New York" and "Harry Potter".
    return _OTHER if token.word_class is _OTHER or token.text.lower() in _REMARKS else token.word_class


def _foreign(tokens: list[Token], lang: str) -> Iterator[_Phrase]:
    """Runs of words between stop words, and Spanish ones joined by "de"."""
    tokens = [SENTENCE_END, *tokens, SENTENCE_END, SENTENCE_END]
    for is_other, group in groupby(range(len(tokens)), lambda place: tokens[place].word_class is _OTHER):
        if is_other:
            continue
        places = list(group)
        first, end = places[0], places[-1] + 1
        spans = {(place, place + 1) for place in places} | {(first, end)}
        if lang in _BEFORE_NOUNS:
            is_linked = end == first + 1 and tokens[end].key == "de" and tokens[end + 1].word_class is _NOUN
            spans = {(first, first + 1), (first, end + 2 if is_linked else min(end, first + 2))}
            spans = spans if tokens[first - 1].key in _BEFORE_NOUNS[lang] else set()
        elif lang in _AFTER_NOUNS:
            spans = {(end - 1, end), (max(first, end - 2), end)}
            spans = spans if tokens[end].key in _AFTER_NOUNS[lang] else set()
        for start, stop in sorted(spans):
            if stop - start <= MAX_WORDS:
                yield tokens[start:stop], True, tokens[start - 1] is not SENTENCE_END


def _chinese(title: list[Token], body: list[Token]) -> dict[str, Mention]:
    """Characters make a word when they come between different neighbours on both sides (accessor variety)."""
    latin = ([token if token.text.isascii() else SENTENCE_END for token in part] for part in (title, body))
    found = _spaced(next(latin), next(latin), "zh")
    neighbours: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
    for token in (*title, *body):
        for piece in (
            () if token.text.isascii() else re.split("[的了是在和也就都我你他她这那吗呢吧]", token.text)
        ):
            for start in range(len(piece) - 1):
                for end in range(start + 2, min(start + _MAX_HAN, len(piece)) + 1):
                    neighbours[piece[start:end]].append((piece[start - 1 : start], piece[end : end + 1]))
    heading, stops = _written(title), stop_words("zh")
    for word, around in neighbours.items():
        is_titled = word in heading
        if (
            (len(around) > 1 or is_titled)
            and word not in stops
            and all(map(_varies, zip(*around, strict=True)))
        ):
            found[word] = Mention(word, word, 0.0, len(around) - is_titled, is_titled, is_whole=True)
    return found


def _varies(characters: tuple[str, ...]) -> bool:
    return characters[0] == "" or len(set(characters)) > 1


def _sentences(tokens: list[Token]) -> Iterator[list[Token]]:
    return (list(group) for is_end, group in groupby(tokens, lambda each: each is SENTENCE_END) if not is_end)
