"""Reads the queries for `hearch batch`, from JSON Lines or a table."""

import csv
import json
import re
from collections.abc import Iterator
from pathlib import Path

from hearch.errors import InputError

MAX_BYTES = 32 * 1024 * 1024

_ID_NAME = re.compile(r"(?:query|q|topic)?[ _-]?id", re.IGNORECASE)
_TEXT_NAME = re.compile(r"text|query(?:[ _-]?text)?|question", re.IGNORECASE)
_HEADER_LINES = 10

_Line = tuple[int, str]
_Row = tuple[int, str, str]


def read_queries(path: Path) -> dict[str, str]:
    """Text by id. A bad row refuses the file, since a run with a query missing would be scored wrongly."""
    from hearch.crawl.transfer.formats import decode_file

    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path} is larger than {MAX_BYTES >> 20} MB")
    numbered = enumerate(decode_file(content).split("\n"), start=1)
    lines = [(number, line.strip(" \ufeff")) for number, line in numbered if line.strip(' \t,;"\ufeff\xa0')]
    queries: dict[str, str] = {}
    try:
        is_json = bool(lines) and lines[0][1].lstrip().startswith(("{", "["))
        for number, query_id, text in _json_rows(lines) if is_json else _table_rows(lines):
            if not query_id:
                raise InputError(f"line {number} has no id")
            if queries.setdefault(query_id, text) != text:
                raise InputError(f"line {number} gives the id {query_id[:50]!r} to a second query")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not queries:
        raise InputError(f"{path} holds no queries")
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
        yield number, str(values[0]).strip(), str(values[1]).strip()


def _table_rows(lines: list[_Line]) -> Iterator[_Row]:
    lines = [(number, line) for number, line in lines if not line.startswith("sep=")]
    has_tabs = any("\t" in line for _, line in lines)
    separator = "\t" if has_tabs else max(",;|", key=lambda mark: _support(mark, lines))
    rows = [(number, _cells(line, separator)) for number, line in lines]
    for place, (_, cells) in enumerate(rows[:_HEADER_LINES]):
        if columns := _named_columns(cells):
            # Whatever stands above a header is the table's title.
            for number, row in rows[place + 1 :]:
                if row != cells:
                    yield _row(number, row, columns, separator, is_last=not any(cells[columns[1] + 1 :]))
            return
    for number, cells in rows:
        if not cells[0].startswith("#") or any(cells[1:]):
            yield _row(number, cells, (0, 1), separator, is_last=not has_tabs)


def _row(number: int, cells: list[str], columns: tuple[int, int], separator: str, is_last: bool) -> _Row:
    if len(cells) <= max(columns):
        raise InputError(f"line {number} needs an id, a tab and the query")
    # In the last column, a separator that nobody quoted is part of the text.
    text = separator.join(cells[columns[1] :]).rstrip(separator) if is_last else cells[columns[1]]
    return number, cells[columns[0]].strip(), text.strip()


def _support(separator: str, lines: list[_Line]) -> int:
    """How many lines begin with something like an id and then this separator."""
    return sum(
        separator in line and not re.search(r"[\s,;|]", line.partition(separator)[0].strip())
        for _, line in lines
    )


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, strict=True))
    except csv.Error:
        return line.split(separator)


def _named_columns(names: list[str]) -> tuple[int, int] | None:
    found = [
        [column for column, name in enumerate(names) if pattern.fullmatch(name.strip())]
        for pattern in (_ID_NAME, _TEXT_NAME)
    ]
    return (found[0][0], found[1][0]) if all(found) else None
