"""Stretches of a page's text that can be read alone."""

from hearch.text.sentences import count_words, sentence_spans

MAX_CHARACTERS = 50_000
"""Exploring reads no further into a page."""


def passages_of(text: str, words: int) -> list[str]:
    """Runs of whole sentences, each ended as soon as it has so many words."""
    passages: list[str] = []
    length = words
    for start, end in sentence_spans(text[:MAX_CHARACTERS]):
        sentence = text[start:end]
        if length >= words:
            passages.append(sentence)
            length = 0
        else:
            passages[-1] += f" {sentence}"
        length += count_words(sentence)
    return passages
