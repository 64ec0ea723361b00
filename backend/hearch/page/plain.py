"""Plain text and Markdown: a title, a date and an author, and paragraphs that were wrapped by hand."""

import re
from typing import NamedTuple

from hearch.page.dates import find_date

_FIELD = re.compile(r"(\w[\w-]*)\s*[:=]\s*(.*)")
_FRONT_MATTER = re.compile(r"(---|\+\+\+)\n(\w[\w-]*\s*[:=].*?)\n\1\n", re.DOTALL)
_HEADER = re.compile(r"(?:[\w-]+: .*\n){2,}\n")
_RULE = re.compile(r"^[ \t]*(?:[-=~*_#+|][ \t]*){3,}$|^```.*", re.MULTILINE)
_HEADING = re.compile(r"^[ \t]*(#{1,6}|={1,6})[ \t]+(.*)", re.MULTILINE)
_LINK = re.compile(r"!?\[([^\[\]]{0,300})\]\([^()\s]{0,2000}\)")
_EMPHASIS = re.compile(r"(?<![\w*])(\*\*?|__|`)(?=\S)([^*`\n]{1,300})(?<=\S)\1(?![\w*])")
_QUOTE_MARK = re.compile(r"^(?:> ?)+", re.MULTILINE)
_ITEM = re.compile(r"[-*+•] |\d{1,3}[.)] |\|")
_BYLINE = re.compile(r"(?:by|author:) +(\D{2,60}?)(?:[,(]|$)", re.IGNORECASE)
_UNSPACED = re.compile("[\u3000-\u9fff\uff00-\uffef]")
_NARROWEST, _WIDEST = 50, 130
_SLACK = 8
_LONGEST_TITLE = 120
_OPENING_LINES = 3
_LONGEST_DATE_LINE = 60


class PlainText(NamedTuple):
    title: str
    text: str
    author: str
    published: str
    headings: tuple[str, ...]


def read_plain(source: str) -> PlainText:
    fields, source = _header("\n".join(source.lstrip().splitlines()) + "\n")
    source = _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", _QUOTE_MARK.sub("", _RULE.sub("", source))))
    headings = tuple(text.rstrip("#= ") for _, text in _HEADING.findall(source))
    lines = unwrapped(_HEADING.sub(lambda heading: f"\n{heading[2].rstrip('#= ')}\n", source)).split("\n")
    worded = next((at for at, line in enumerate(lines) if any(map(str.isalpha, line))), 0)
    title = fields.get("title") or fields.get("subject") or lines[worded].strip("|*# ")
    if len(lines) > 1 and title == lines[worded].strip("|*# ") and len(title) <= _LONGEST_TITLE:
        lines = lines[worded + 1 :] or lines
    opening = [line for line in lines[:_OPENING_LINES] if len(line) <= _LONGEST_DATE_LINE]
    bylines = (byline[1].strip() for line in opening if (byline := _BYLINE.match(line)))
    return PlainText(
        title=shortened(title, _LONGEST_TITLE),
        text="\n".join(lines),
        author=fields.get("author") or next(bylines, ""),
        published=next(filter(None, map(find_date, (fields.get("date", ""), *opening))), ""),
        headings=headings,
    )


def unwrapped(text: str) -> str:
    """One paragraph a line. A line runs on if the next one's first word would not have fitted on it."""
    lines = [line.strip() for line in text.splitlines()]
    widths = sorted(map(_width, filter(None, lines)))
    margin = widths[len(widths) * 9 // 10] if widths else 0
    pieces, room = [], margin
    for line in lines:
        is_unspaced = bool(_UNSPACED.match(line))
        word = line[:1] if is_unspaced else line.partition(" ")[0]
        if _NARROWEST <= margin <= _WIDEST and line and room < len(word) + _SLACK and not _ITEM.match(line):
            pieces.append(line if is_unspaced else f" {line}")
        elif line:
            pieces.append(f"\n{line}")
        room = margin - _width(line)
    return "".join(pieces).strip()


def shortened(text: str, limit: int) -> str:
    """A title made of a text's first words."""
    if len(text) <= limit:
        return text
    whole_words = text[: limit + 1].rpartition(" ")[0]
    return whole_words if 2 * len(whole_words) > limit else text[:limit]


def _width(line: str) -> int:
    return len(line) if line.isascii() else len(line) + len(_UNSPACED.findall(line))


def _header(source: str) -> tuple[dict[str, str], str]:
    """The fields of Markdown's front matter or of a mail's header, and the text after them."""
    header = _FRONT_MATTER.match(source) or _HEADER.match(source)
    pairs = filter(None, map(_FIELD.match, header[0].split("\n") if header else ()))
    fields = {pair[1].lower(): pair[2].strip("\"' ") for pair in pairs}
    is_header = header and (header.re is _FRONT_MATTER or "title" in fields or "subject" in fields)
    return (fields, source[header.end() :]) if header and is_header else ({}, source)
