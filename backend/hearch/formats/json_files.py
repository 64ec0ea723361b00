"""JSON Lines of documents, and whole JSON files: a browser's bookmarks, or a list of sites or documents."""

import io
import json
from collections.abc import Iterator
from typing import Any

from hearch.errors import InputError
from hearch.formats.decoding import decode_with_doubt, doubt_about, wide_encoding
from hearch.formats.entries import Document, Problem, Remark, SiteEntry, site_entry
from hearch.formats.records import read_record
from hearch.page.markup import MAX_PAGE_BYTES


def read_json_lines(content: io.BufferedReader) -> Iterator[Document | SiteEntry | Problem]:
    for number, line in enumerate(_lines(content), 1):
        place = f"line {number}"
        try:
            text, guess = _decoded(line)
            if guess:
                yield Remark(place, doubt_about(guess))
            if text := text.strip().strip("\ufeff\x1a,"):
                yield from read_record(place, _parsed(text))
        except InputError as error:
            yield Problem(place, str(error))


def read_json(text: str) -> Iterator[Document | SiteEntry | Problem]:
    top = _parsed(text)
    for number, item in enumerate(top if isinstance(top, list) else [top], 1):
        place = f"item {number}"
        if isinstance(item, dict) and ("children" in item or "roots" in item):
            yield from _bookmarks(item)
        elif isinstance(item, str):
            yield site_entry(place, item)
        else:
            yield from read_record(place, item)


def _lines(content: io.BufferedReader) -> Iterator[str]:
    """A line past the limit is cut there. Bytes that are not UTF-8 are kept as escapes."""
    codec = wide_encoding(content.peek(4))
    reader = io.TextIOWrapper(content, codec or "utf-8", "replace" if codec else "surrogateescape")
    try:
        while line := reader.readline(MAX_PAGE_BYTES):
            yield line
            while len(line) == MAX_PAGE_BYTES and not line.endswith("\n"):
                line = reader.readline(MAX_PAGE_BYTES)
    finally:
        if not content.closed:
            reader.detach()


def _decoded(line: str) -> tuple[str, str]:
    """The line, and its encoding if that was guessed."""
    if len(line) >= MAX_PAGE_BYTES:
        raise InputError(f"a line may have at most {MAX_PAGE_BYTES // 2**20} MB")
    if line.isascii():
        return line, ""
    text, _, guess = decode_with_doubt(line.encode("utf-8", "surrogateescape"))
    # One line is too little to tell other code pages apart.
    if guess not in ("", "windows-1252"):
        raise InputError("not UTF-8; save the file as UTF-8")
    return text, guess


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        line = f"line {error.lineno}, " if "\n" in text else ""
        raise InputError(f"not JSON ({error.msg} at {line}column {error.colno})") from None
    except (ValueError, RecursionError):
        raise InputError("JSON nested too deeply, or with too long a number") from None


def _bookmarks(tree: dict[str, Any]) -> Iterator[SiteEntry | Problem]:
    """Chrome's Bookmarks file and Firefox's backup."""
    waiting: list[Any] = [tree]
    while waiting:
        node = waiting.pop()
        if isinstance(node, list):
            waiting += reversed(node)
        elif isinstance(node, dict):
            url, title = node.get("url") or node.get("uri"), node.get("name") or node.get("title") or ""
            if isinstance(url, str) and url.startswith("http"):
                yield site_entry("a bookmark", url, title=str(title))
            waiting += reversed(node.values())
