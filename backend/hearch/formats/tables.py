"""CSV with any common separator, and plain lists, which are tables of one column."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from hearch.formats.entries import Problem, SiteEntry, site_entry

_SNIFFED_LINES = 50
_MOST_LINES_A_ROW = 50
_ADDRESS = re.compile(
    r"""(?:https?|feed)://\S+ | (?:[\w-]{1,63}\.){1,10}(?:[^\W\d_]{2,24}|xn--\w+)\.?(?::\d+)?(?:[/?#]\S*)?""",
    re.IGNORECASE | re.VERBOSE,
)
_ADDRESS_IN_TEXT = re.compile(r"""https?://[^\s<>"]+""", re.IGNORECASE)
_BULLET = re.compile(r"^(?:[-*•]|\d+[.)])\s+")
_COMMENT = re.compile(r"(?:^|\s)#(?:\s.*)?$|^#.*")
_FEED_HEADING = re.compile(r"feed|rss|atom|xml", re.IGNORECASE)
_URL_HEADING = re.compile(r"url|address|link|href|domain|host|home|^(?:web ?)?site$|^blog$", re.IGNORECASE)
_TITLE_HEADING = re.compile(r"title|name", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class _Columns:
    """Where a header row puts each field, if there is one."""

    url: int | None = None
    feed: int | None = None
    title: int | None = None


def read_table(text: str) -> Iterator[SiteEntry | Problem]:
    columns, has_begun = _Columns(), False
    before_data: list[Problem] = []
    for number, cells in rows_of(text):
        row = _entry(f"line {number}", cells, columns)
        if has_begun or isinstance(row, SiteEntry):
            yield from before_data
            before_data, has_begun = [], True
            yield row
        elif (header := _header(cells)) is not None:
            # Whatever stands above a header is the table's title.
            columns, before_data = header, []
        else:
            before_data.append(row)
    yield from before_data


def rows_of(text: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row that is neither blank nor a comment, with the number of its first line."""
    lines = text.split("\n")
    separator = _separator(lines)
    number = 0
    while number < len(lines):
        first, line = number + 1, lines[number].strip(" \ufeff\u200b")
        number += 1
        if separator and '"' in line:
            cells, extra_lines = _quoted_cells(lines, first - 1, separator)
            number += extra_lines
        else:
            cells = line.split(separator) if separator else [line]
        cells = [cell.strip().strip("\"'") for cell in cells]
        if any(cells) and not cells[0].startswith(("#", "sep=")):
            yield first, cells


def _separator(lines: list[str]) -> str:
    """The one that stands beside an address in the most rows; none for a plain list."""
    sample = [line[:4096] for line in lines[: 20 * _SNIFFED_LINES] if "." in line and line[0] != "#"]
    sample = sample[:_SNIFFED_LINES]

    def support(separator: str) -> int:
        rows = (line.split(separator) for line in sample if separator in line)
        return sum(any(_ADDRESS.fullmatch(cell.strip().strip('"')) for cell in row) for row in rows)

    best = max("\t,;|", key=support)
    return best if 2 * support(best) >= len(sample) > 0 else ""


def _quoted_cells(lines: list[str], index: int, separator: str) -> tuple[list[str], int]:
    """A row and how many more lines it takes. A quote that is never closed must not swallow later rows."""
    following = (f"{line}\n" for line in lines[index : index + _MOST_LINES_A_ROW])
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num - 1
    except csv.Error:
        return lines[index].split(separator), 0


def _header(cells: list[str]) -> _Columns | None:
    def first(heading: re.Pattern[str], *taken: int | None) -> int | None:
        matches = (n for n, cell in enumerate(cells) if len(cell) < 30 and heading.search(cell))
        return next((n for n in matches if n not in taken), None)

    feed = first(_FEED_HEADING)
    title = first(_TITLE_HEADING, feed)
    if feed is not None and _TITLE_HEADING.search(cells[feed]):
        title, feed = feed, first(_FEED_HEADING, feed)
    url = first(re.compile("url", re.IGNORECASE), feed)
    url = first(_URL_HEADING, feed) if url is None else url
    return None if url is None and feed is None else _Columns(url, feed, title)


def _entry(place: str, cells: list[str], columns: _Columns) -> SiteEntry | Problem:
    def cell(index: int | None) -> str:
        return cells[index] if index is not None and index < len(cells) else ""

    url, feed, title = cell(columns.url), cell(columns.feed), cell(columns.title)
    others = [text for text in cells if text and not text.isdigit() and not _ADDRESS.fullmatch(text)]
    if not _ADDRESS.fullmatch(url or feed):
        # No header, or a separator inside a title has shifted the cells.
        addresses = _addresses_in(cells)
        if not addresses:
            return Problem(place, f"no web address in {(url or ' '.join(cells))[:100]!r}")
        url, feed = addresses[0], next((text for text in addresses[1:] if _FEED_HEADING.search(text)), "")
    if not title and len(cells) > 1 and others:
        title = others[0]
    return site_entry(place, url, feed, title)


def _addresses_in(cells: list[str]) -> list[str]:
    """Addresses with a scheme are preferred, since a title such as Node.js looks like a bare host."""
    bare = [_COMMENT.sub("", _BULLET.sub("", cell)).strip("<> ") for cell in cells]
    whole = [cell for cell in bare if _ADDRESS.fullmatch(cell)]
    if with_scheme := [cell for cell in whole if "://" in cell]:
        return with_scheme
    return whole or [_without_punctuation(found) for found in _ADDRESS_IN_TEXT.findall(" ".join(bare))]


def _without_punctuation(address: str) -> str:
    address = address.rstrip(".,;:")
    return address if "(" in address else address.partition(")")[0]
