"""Sentence boundaries and text length for any script, cheap enough for the search path."""

import re

_UNSPACED = re.compile(r"[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff]+")
_UNSPACED_PUNCTUATION = re.compile(r"[\u3000-\u303f\uff01-\uff0f\uff1a-\uff1f]")
# Chinese says in about 1.6 characters what English says in a word, and Japanese in about 2.4.
CHARACTERS_A_WORD = 2

_ENDING = re.compile(
    r"""[\n.!?…。！？｡।॥؟۔]
        (?: (?<=\n)
          | (?<=[。！？｡।॥؟۔]) [。！？!?」』）”’)]*
          | (?<![.!?]{2}) [.!?]*+ ["'”’»)\]]* (?=\s|$)
          | (?<=[\u3040-\u9fff][!?]) [!?]* )
        \s*""",
    re.VERBOSE,
)
_ABBREVIATION = re.compile(
    r"(?<![\w'’])(?:[A-Z]|Mrs?|Ms|Dra?|Sra?|Prof|St|Mt|Jr|Fig|Vol|Nr|vs|cf|ca|pp?|bzw|e\.g|i\.e)$"
)
_LONGEST_ABBREVIATION = 4


def sentence_spans(text: str) -> list[tuple[int, int]]:
    """The start and end of each sentence, without the space around it. A line break always ends one."""
    spans, start = [], len(text) - len(text.lstrip())
    for ending in _ENDING.finditer(text, start):
        if not _is_false_ending(text, ending):
            spans.append((start, start + len(text[start : ending.end()].rstrip())))
            start = ending.end()
    if rest := text[start:].rstrip():
        spans.append((start, start + len(rest)))
    return spans


def count_words(text: str) -> int:
    """Length in words. Scripts written without spaces count by their characters."""
    if text.isascii() or not _UNSPACED.search(text):
        return len(text.split())
    spaced = _UNSPACED_PUNCTUATION.sub(" ", _UNSPACED.sub(" ", text))
    characters = sum(map(len, _UNSPACED.findall(text)))
    return len(spaced.split()) + -(-characters // CHARACTERS_A_WORD)


def _is_false_ending(text: str, ending: re.Match[str]) -> bool:
    mark, stop = ending[0], ending.start()
    if mark[0] not in ".!?…" or "\n" in mark:
        return False
    if text[ending.end() : ending.end() + 1].islower() and mark[:2] != ". ":
        return True
    return mark[0] == "." and bool(_ABBREVIATION.search(text, max(0, stop - _LONGEST_ABBREVIATION), stop))
