"""Lists of sites in any of the formats that people keep them in."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain

from hearch.errors import InputError
from hearch.formats.decoding import decode_with_doubt, doubt_about
from hearch.formats.detection import Format, format_of
from hearch.formats.entries import Document, Problem, Remark, SiteEntry
from hearch.formats.json_files import read_json
from hearch.formats.outlines import read_bookmarks, read_opml
from hearch.formats.tables import read_table, rows_of
from hearch.page.markup import check_size

MAX_LIST_BYTES = 64 * 1024 * 1024
MAX_LIST_LINES = 2_000_000

_READERS: dict[Format, Callable[[str], Iterator[SiteEntry | Document | Problem]]] = {
    Format.OPML: read_opml,
    Format.BOOKMARKS: read_bookmarks,
    Format.TABLE: read_table,
    Format.JSON: read_json,
}
_HOST = re.compile(r"(?:https?://)?(?:www\.(?=.*\.))?((?:[a-z0-9_-]{1,63}\.){1,10}[a-z][a-z0-9-]{1,62})/?")


@dataclass(frozen=True, slots=True)
class SiteList:
    entries: tuple[SiteEntry, ...]
    problems: tuple[str, ...]
    """One line for each row that was left out or is in doubt."""


def read_site_list(content: bytes, name: str = "") -> SiteList:
    """Tells the format from the content. `name` only labels the problems."""
    rows = list(read_rows(content))
    entries = dict.fromkeys(row for row in rows if isinstance(row, SiteEntry))
    problems = (f"{name} {row}".lstrip() for row in rows if isinstance(row, Problem))
    return SiteList(tuple(entries), tuple(problems))


def read_rows(content: bytes) -> Iterator[SiteEntry | Document | Problem]:
    form = format_of(content)
    if form not in _READERS:
        raise InputError(f"this is {form}, not a list of sites")
    text, remarks = _text_of_list(content)
    return chain(_READERS[form](text), remarks)


def read_ranked_hosts(content: bytes) -> list[str]:
    """Hosts without www, in the list's order: one a line, or in a table beside their rank."""
    hosts: dict[str, None] = {}
    for _, cells in rows_of(_text_of_list(content)[0].lower()):
        words = (word for cell in cells for word in cell.split())
        if host := next(filter(None, map(_HOST.fullmatch, words)), None):
            hosts[host[1]] = None
    return list(hosts)


def _text_of_list(content: bytes) -> tuple[str, list[Remark]]:
    check_size(content, MAX_LIST_BYTES, "a list")
    text, line, guess = decode_with_doubt(content)
    if text.count("\n") > MAX_LIST_LINES:
        raise InputError(f"a list may have at most {MAX_LIST_LINES:,} lines")
    return text, [Remark(f"line {line}", doubt_about(guess))] if guess else []
