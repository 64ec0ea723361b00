"""Reads the queries for `hearch batch`, from JSON Lines or a table."""

import csv
import json
import re
from collections.abc import Iterator
from pathlib import Path

from hearch.cli.output import say
from hearch.errors import InputError

MAX_BYTES = 32 * 1024 * 1024

_ID_NAME = re.compile(r"(?:query|q|topic)?[ _-]?id", re.IGNORECASE)
_TEXT_NAME = re.compile(r"text|query(?:[ _-]?text)?|question", re.IGNORECASE)
_NO_QUERY = re.compile(r'[\s,;"\ufeff]*|(?:# |//|```|sep=)[^\t]*\t*')
_AS_FLOAT = re.compile(r"\d{1,15}\.0+|\d(?:\.\d+)?E\+0\d")
_HEADER_LINES = 10
_LINES_A_CELL = 20

_Line = tuple[int, str]
_Row = tuple[int, str, str]


def read_queries(path: Path) -> dict[str, str]:
    """Text by id. A bad row refuses the file, since a run with a query missing would be scored wrongly."""
    from hearch.formats.decoding import decode_with_doubt, doubt_about
    from hearch.page.markup import one_line

    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path} is larger than {MAX_BYTES >> 20} MB")
    source, first_doubt, guess = decode_with_doubt(content)
    if guess:
        say(f"{path} line {first_doubt}: {doubt_about(guess)}")
    numbered = list(enumerate(source.split("\n"), start=1))
    if garbled := next((number for number, line in numbered if "\ufffd" in line), None):
        raise InputError(f"{path}: line {garbled} is not valid text; save the file as UTF-8")
    lines = [(number, line.strip(" \ufeff")) for number, line in numbered if not _NO_QUERY.fullmatch(line)]
    queries: dict[str, str] = {}
    try:
        is_json = bool(lines) and lines[0][1].lstrip().startswith(("{", "["))
        for number, query_id, written in _json_rows(lines) if is_json else _table_rows(lines):
            if not (text := one_line(written)):
                say(f"{path} line {number}: passed over, since its query is empty")
                continue
            if not query_id:
                raise InputError(f"line {number} has no id")
            if queries.setdefault(query_id, text) != text:
                raise InputError(f"line {number} gives the id {query_id[:50]!r} to a second query")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not queries:
        raise InputError(f"{path} holds no queries")
    # A spreadsheet or a data frame has turned 12 into 12.0, which no judgement would match.
    if all(map(_AS_FLOAT.fullmatch, queries)):
        whole = {f"{float(query_id):.0f}": text for query_id, text in queries.items()}
        return whole if len(whole) == len(queries) else queries
    return queries


def _json_rows(lines: list[_Line]) -> Iterator[_Row]:
    for number, line in lines:
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise InputError(f"line {number} is not one JSON object")
        names = list(record)
        columns = _named_columns(names)
        values = [record[names[column]] for column in columns or ()]
        if not values or not all(isinstance(value, str | int | float) for value in values):
            raise InputError(f"line {number} needs _id and text")
        yield number, str(values[0]).strip(), str(values[1])


def _table_rows(lines: list[_Line]) -> Iterator[_Row]:
    has_tabs = _support("\t", lines) > 0 or all("\t" in line for _, line in lines[-2:])
    separator = "\t" if has_tabs else max(",;|", key=lambda mark: _support(mark, lines))
    rows = list(_cells(lines, separator))
    for place, (_, cells) in enumerate(rows[:_HEADER_LINES]):
        if columns := _named_columns(cells):
            # Whatever stands above a header is the table's title.
            for number, row in rows[place + 1 :]:
                if row != cells:
                    yield _row(number, row, columns, separator, is_last=not any(cells[columns[1] + 1 :]))
            return
    for number, cells in rows:
        yield _row(number, cells, (0, 1), separator, is_last=not has_tabs)


def _row(number: int, cells: list[str], columns: tuple[int, int], separator: str, is_last: bool) -> _Row:
    if len(cells) <= max(columns):
        raise InputError(f"line {number} needs an id, a tab and the query")
    # In the last column, a separator that nobody quoted is part of the text.
    text = separator.join(cells[columns[1] :]).rstrip(separator) if is_last else cells[columns[1]]
    return number, cells[columns[0]].strip(), text


def _support(separator: str, lines: list[_Line]) -> int:
    """How many lines begin with something like an id and then this separator."""
    return sum(
        separator in line and not re.search(r"[\s,;|]", line.partition(separator)[0].strip())
        for _, line in lines
    )


def _cells(lines: list[_Line], separator: str) -> Iterator[tuple[int, list[str]]]:
    """A quoted cell may span lines, but a stray quote must not swallow the rows after it."""
    place = 0
    while place < len(lines):
        number, line = lines[place]
        following = (f"{each}\n" for _, each in lines[place : place + _LINES_A_CELL])
        reader = csv.reader(following, delimiter=separator, strict=True)
        try:
            cells, taken = next(reader), reader.line_num
        except csv.Error:
            cells, taken = [], 0
        if not cells or (taken > 1 and any(separator in cell.partition("\n")[2] for cell in cells)):
            cells, taken = line.split(separator), 1
        yield number, cells
        place += taken


def _named_columns(names: list[str]) -> tuple[int, int] | None:
    found = [
        [column for column, name in enumerate(names) if pattern.fullmatch(name.strip())]
        for pattern in (_ID_NAME, _TEXT_NAME)
    ]
    return (found[0][0], found[1][0]) if all(found) else None
