"""Tells the entries of a feed that hold a whole post from those that only announce one."""

import re
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from hearch.page.model import Depth, Page

_MORE = re.compile(
    r"""(?: \[\ ?(?:…|\.\.\.)\ ?\] | \((?:…|\.\.\.|more\W*)\)\Z
      | (?:^|(?<=[.…!?。\]])\W*?) (?: (?:continue|keep)\ reading
        | read\ (?:more|on\b|(?:the\ )?(?:rest|full|whole))
        | weiterlesen | mehr\ lesen | lire\ la\ suite | continuer\ la\ lecture | leer\ más
        | (?:seguir|sigue|continuar)\ leyendo | leia\ mais | continu\w+\ (?:lendo|a\ l\w+) | leggi\ tutto
        | lees\ (?:meer|verder) | läs\ mer | czytaj\ (?:dalej|więcej) | читать\ (?:далее|дальше) )
      | 続きを(?:読む|みる|見る) | [阅閱][读讀](?:全文|更多) | [继繼][续續][阅閱][读讀] | 查看全文 | 더\ ?보기
    ) .{0,120} \Z""",
    re.IGNORECASE | re.VERBOSE | re.MULTILINE,
)
# What WordPress's plugins add to every entry, and which ends with the site's name in any language.
_CREDIT = re.compile(
    r"\n.{0,300}(?:appeared first|first appeared|erschien zuerst|apparu en premier|primero en).{0,100}\Z"
)
_ELLIPSIS = ("…", "...", "…»", "… »", "… →")
_SENTENCE_ENDS = tuple(".!?)\"'”’»。！？」।")
_TAIL = 500
_LONG_WORDS = 250
_SEVERAL_PARAGRAPHS, _SEVERAL_PARAGRAPHS_WORDS = 3, 130
_LEAST_ALIKE = 3
_LENGTH_SPREAD = 0.15


class Excerpt(NamedTuple):
    page: Page
    is_content: bool
    """Whether the text is from a field meant for the whole post, or has no title that it could sum up."""


def depths_of(entries: Sequence[Excerpt]) -> list[Depth]:
    """A short text may be a short post or a summary; the habit of its feed tells which."""
    pages = [entry.page for entry in entries if entry.page.text]
    tails = {page.url: _CREDIT.sub("", page.text[-_TAIL:]) for page in pages}
    cut = {url for url, tail in tails.items() if _MORE.search(tail[-_TAIL // 3 :])}
    trailing = {url for url, tail in tails.items() if tail.endswith(_ELLIPSIS)}
    if 3 * len(trailing) > len(pages):
        cut |= trailing
    cut |= _cut_at_one_length([page for page in pages if not tails[page.url].endswith(_SENTENCE_ENDS)], pages)
    gives_whole_posts = 3 * sum(_is_long(page) and page.url not in cut for page in pages) >= len(pages)
    return [
        Depth.FULL
        if page.text and page.url not in cut and (is_content or gives_whole_posts)
        else Depth.LISTED
        for page, is_content in entries
    ]


def _is_long(page: Page) -> bool:
    has_paragraphs = page.text.count("\n") + 1 >= _SEVERAL_PARAGRAPHS
    return page.words >= (_SEVERAL_PARAGRAPHS_WORDS if has_paragraphs else _LONG_WORDS)


def _cut_at_one_length(unfinished: list[Page], pages: list[Page]) -> set[str]:
    if len(unfinished) < _LEAST_ALIKE:
        return set()
    usual = median(len(page.text) for page in unfinished)
    alike = {page.url for page in unfinished if abs(len(page.text) - usual) <= _LENGTH_SPREAD * usual}
    is_ceiling = max(len(page.text) for page in pages) <= (1 + 2 * _LENGTH_SPREAD) * usual
    return alike if is_ceiling and len(alike) >= max(_LEAST_ALIKE, len(pages) / 2) else set()
