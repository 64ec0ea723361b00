"""Whether a post reads well alone: a person's own prose, and no changelog, link dump or stub."""

import re

from hearch.page.model import Depth, Page
from hearch.text.sentences import count_words

CHARACTERS_READ = 12_000
PARAGRAPH_WORDS = 20
PROSE_SHARE = 0.6
"""Of its characters, in paragraphs of sentences. Lists, tables and code are the rest."""
FIRST_PERSON_SHARE = 0.008
"""Of its words. News, papers and announcements stay well below."""
ADDRESS_SHARE = 0.01

_ONE_OF_A_SERIES = re.compile(
    r"""change\s?log | release | announc | \bv?\d+\.\d+ | \blinks?\b | link\s?(?:dump|fest|log) | round-?up
    | digest | newsletter | week\s?notes? | \b(?:week|month|dai)ly\b | \bupdates?\b | \breport\b | \brecap\b
    | \b(?:week|day|issue|episode|ep|vol|no)\.?\s*\#?\d | \#\d | \b(?:this|last)\s(?:week|month)\b | \bgsoc\b
    | \b(?:part|pt)\.?\s*(?!1\b|i\b|one\b)(?:\d+|[ivx]+|two|three|four|five)\b | \bbookmarks\b | \bhiring\b
    | \b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?,?\s(?:\d\d?\w*,?\s)?20\d\d
    | \d{4}-\d\d-\d\d | ^(?:about|now|uses|home|contact|privacy)(?:\sme|\spolicy)?\s*(?:$|[|–—·-])
    | 周刊 | 周报 | 週報 | 月报 | 更新 | リリース | \benlaces\b""",
    re.IGNORECASE | re.VERBOSE,
)
_FIRST_PERSON = {
    "en": re.compile(r"\b(?:I|[Mm]y|me|myself)\b"),
    "es": re.compile(r"\b(?:yo|mis?|mí|me|he)\b", re.IGNORECASE),
    "zh": re.compile("我(?!们|們)"),
}
"""The paper's other languages often leave the pronoun out."""
_SENTENCE_END = re.compile(r"[.!?:…。！？।][\"'”’»)\]」*_]*\s*$")
_CUT_SHORT = re.compile(r"(?:…|\.\.\.|read more|continue reading)\W*$", re.IGNORECASE)
_ADDRESS = re.compile(r"https?://")
_CODE = re.compile(r"[{}<>=\\$|`_]")
_CODE_SHARE = 0.01


def reads_alone(page: Page) -> bool:
    """A page that is not held in full is judged by its title and its opening."""
    if not page.title or _ONE_OF_A_SERIES.search(page.title):
        return False
    text = page.text[:CHARACTERS_READ]
    words, first_person = max(count_words(text), 1), _FIRST_PERSON.get(page.lang)
    if first_person and len(first_person.findall(text)) < FIRST_PERSON_SHARE * words:
        return False
    if len(_ADDRESS.findall(text)) > ADDRESS_SHARE * words or len(_CODE.findall(text)) > _CODE_SHARE * len(
        text
    ):
        return False
    if page.depth is not Depth.FULL:
        return True
    prose = sum(
        len(line)
        for line in text.splitlines()
        if count_words(line) >= PARAGRAPH_WORDS and _SENTENCE_END.search(line[-12:])
    )
    return prose >= PROSE_SHARE * len(text) and not _CUT_SHORT.search(page.text[-40:])
