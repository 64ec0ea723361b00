"""Text to tokens: by spaCy in the background, and by a pattern where a request cannot wait for spaCy."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from hearch.explore.terms import tagger
from hearch.explore.terms.dictionary import WordClass
from hearch.explore.terms.lexicon import BREAK, SENTENCE_END, Token, key_of, token_of
from hearch.explore.terms.phrases import is_word, prose_of, runs_in
from hearch.text.words import UNSPACED_LANGUAGES

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

Tokenize = Callable[[str, str], list[Token]]
"""From a text and its language."""

_MAX_VOCABULARY = 60_000
"""spaCy remembers every word that it has met, so a pipeline is made anew after so many."""
_MAX_PIPELINES = 5
_LONGEST_WITHOUT_STOP_WORD = 12
"""A longer sentence with none is a table, a menu or code."""


def plain_tokens(text: str, lang: str) -> list[Token]:
    """It cannot tell a comma from a full stop."""
    return [
        token for run in runs_in(text) for token in (*(token_of(word, lang) for word in run), SENTENCE_END)
    ]


class SpacyTokenizer:
    """With the English model, it also knows each word's class in its sentence, and the noun chunks."""

    def __init__(self, model: str = "") -> None:
        self._model = model
        self._pipelines: dict[str, tuple[Language, dict[int, Token]]] = {}

    def __call__(self, text: str, lang: str) -> list[Token]:
        if lang in UNSPACED_LANGUAGES:  # spaCy cuts these only with dictionaries of 200 MB.
            return plain_tokens(text, lang)
        nlp, known = self._pipelines.pop(lang) if lang in self._pipelines else (self._pipeline(lang), {})
        if len(known) < _MAX_VOCABULARY:
            self._pipelines = dict([*self._pipelines.items(), (lang, (nlp, known))][-_MAX_PIPELINES:])
        sentences = _sentences(nlp(prose_of(text)), lang, known)
        return [token for sentence in sentences for token in (*sentence, SENTENCE_END)]

    def _pipeline(self, lang: str) -> "Language":
        import spacy
        from spacy.pipeline import Sentencizer

        try:
            nlp = tagger.load(self._model) if self._model and lang == "en" else spacy.blank(lang)
        except ImportError:  # A language that spaCy lacks.
            nlp = spacy.blank("xx")
        # "wood-fired" stays one word.
        nlp.tokenizer.infix_finditer = None  # type: ignore[union-attr]
        nlp.tokenizer.max_cache_size = _MAX_VOCABULARY  # type: ignore[union-attr]
        if not nlp.has_pipe("parser"):
            nlp.add_pipe("sentencizer", config={"punct_chars": [*Sentencizer.default_punct_chars, "\n"]})
        return nlp


def _sentences(document: "Doc", lang: str, known: dict[int, Token]) -> Iterator[list[Token]]:
    """It reads arrays, which is several times faster than going through spaCy's own tokens."""
    forms, starts, stops = document.to_array(["ORTH", "SENT_START", "IS_STOP"]).T.tolist()
    for form in set(forms).difference(known):
        written = document.vocab.strings[form]
        known[form] = token_of(written, lang) if is_word(written) else BREAK
    tokens = [known[form] for form in forms]
    if tokens and document.has_annotation("POS"):
        tokens = list(_tagged(document, tokens, lang))
    firsts = [place for place, starts_one in enumerate(starts) if starts_one == 1 and place]
    for first, end in pairwise([0, *firsts, len(tokens)]):
        if end - first <= _LONGEST_WITHOUT_STOP_WORD or any(stops[first:end]):
            yield tokens[first:end]


def _tagged(document: "Doc", tokens: list[Token], lang: str) -> Iterator[Token]:
    """A modifier counts only inside a noun chunk."""
    chunks = document.noun_chunks if document.has_annotation("DEP") else [document[:]]
    chunked = {place for chunk in chunks for place in range(chunk.start, chunk.end)}
    for word, token in zip(document, tokens, strict=True):
        if token is BREAK or word.is_stop or not word.text[0].isalpha() or len(word) < 2:
            yield token
        elif word.pos_ in ("NOUN", "PROPN"):
            yield token._replace(key=key_of(word.text, lang), word_class=WordClass.NOUN)
        elif word.i in chunked and (word.pos_ == "ADJ" or word.tag_ in ("VBN", "VBG")):
            yield token._replace(key=key_of(word.text, lang), word_class=WordClass.MODIFIER)
        else:
            yield token._replace(word_class=WordClass.OTHER)
