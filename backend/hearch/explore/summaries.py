"""Extractive summaries: the sentences of a page that share most with the rest of it."""

import math
from collections import Counter

from hearch.explore.llm.untrusted import one_line
from hearch.explore.passages import passages_of
from hearch.page.model import Page
from hearch.text import words
from hearch.text.sentences import count_words
from hearch.text.stopwords import stop_words

SUMMARY_WORDS = 30
MAX_CHARACTERS = 300

_CHARACTERS_READ = 1200
_SHORTEST_SENTENCE = 6
_TITLE_COUNT = 3
_LATE_DISCOUNT = 0.05


def summarise(page: Page) -> str:
    sentences = list(dict.fromkeys(passages_of(page.text[:_CHARACTERS_READ], 1)))
    if len(page.text) > _CHARACTERS_READ and len(sentences) > 1:
        sentences.pop()  # It was cut short.
    stops = stop_words(page.lang)
    vocabularies = [set(words.split(sentence.lower())) - stops for sentence in sentences]
    counts = Counter(word for vocabulary in vocabularies for word in vocabulary)
    counts.update(dict.fromkeys(words.split(page.title.lower()), _TITLE_COUNT))

    def worth(place: int) -> tuple[bool, float]:
        shared = sum(math.log(counts[word]) for word in vocabularies[place])
        centrality = shared / math.sqrt(len(vocabularies[place]) + 1) / (1 + _LATE_DISCOUNT * place)
        return count_words(sentences[place]) >= _SHORTEST_SENTENCE and sentences[
            place
        ] != page.title, centrality

    chosen, length = [], 0
    for place in sorted(range(len(sentences)), key=worth, reverse=True):
        if length >= SUMMARY_WORDS:
            break
        chosen.append(place)
        length += count_words(sentences[place])
    return one_line(" ".join(sentences[place] for place in sorted(chosen)), MAX_CHARACTERS)
