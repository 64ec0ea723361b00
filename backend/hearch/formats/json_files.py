"""JSON Lines of documents, and whole JSON files: a browser's bookmarks, or a list of sites or documents."""

import io
import json
from collections.abc import Iterator
from typing import Any

from hearch.errors import InputError
from hearch.formats.detection import wide_encoding
from hearch.formats.entries import Document, Problem, SiteEntry, site_entry
from hearch.page.encoding import decode, encoding_of
from hearch.page.markup import MAX_PAGE_BYTES, storable
from hearch.page.reader import page_from_text
from hearch.page.urls import typed_address

MAX_ID_CHARACTERS = 2048


def read_json_lines(content: io.BufferedReader) -> Iterator[Document | SiteEntry | Problem]:
    for number, line in enumerate(_lines(content), 1):
        place = f"line {number}"
        try:
            if text := _decoded(line).strip().strip("\ufeff\x1a"):
                yield _record(place, _parsed(text))
        except InputError as error:
            yield Problem(place, str(error))


def read_json(text: str) -> Iterator[Document | SiteEntry | Problem]:
    top = _parsed(text)
    for number, item in enumerate(top if isinstance(top, list) else [top], 1):
        place = f"item {number}"
        if isinstance(item, dict) and ("children" in item or "roots" in item):
            yield from _bookmarks(item)
            continue
        try:
            yield site_entry(place, item) if isinstance(item, str) else _record(place, item)
        except InputError as error:
            yield Problem(place, str(error))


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


def _decoded(line: str) -> str:
    if len(line) >= MAX_PAGE_BYTES:
        raise InputError(f"a line may have at most {MAX_PAGE_BYTES // 2**20} MB")
    if line.isascii():
        return line
    content = line.encode("utf-8", "surrogateescape")
    # One line is too little to tell other code pages apart.
    if encoding_of(content) not in ("utf-8", "windows-1252"):
        raise InputError("not UTF-8; save the file as UTF-8")
    return decode(content)


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        line = f"line {error.lineno}, " if "\n" in text else ""
        raise InputError(f"not JSON ({error.msg} at {line}column {error.colno})") from None
    except (ValueError, RecursionError):
        raise InputError("JSON nested too deeply, or with too long a number") from None


def _record(place: str, record: Any) -> Document | SiteEntry | Problem:
    """An address with no `text` names a site to crawl; anything else is a document."""
    if not isinstance(record, dict):
        raise InputError("not a JSON object")
    fields = {name.strip().lower(): value for name, value in record.items()}
    url, title, external_id = (_text(fields, name).strip() for name in ("url", "title", "_id"))
    if not url and not external_id:
        external_id = _text(fields, "id").strip()
    if not url and not external_id:
        raise InputError('a document needs "_id" or "url"')
    if "text" not in fields and not external_id:
        return site_entry(place, url, _text(fields, "feed"), title)
    if "text" not in fields and not title:
        raise InputError('a document needs "text" or "title"')
    if len(external_id) > MAX_ID_CHARACTERS:
        raise InputError(f'"_id" may have at most {MAX_ID_CHARACTERS} characters')
    page = page_from_text(url and typed_address(url), title, _text(fields, "text"), _text(fields, "lang"))
    return Document(page, external_id)


def _text(fields: dict[str, Any], name: str) -> str:
    value = fields.get(name)
    if isinstance(value, dict | list | bool):
        raise InputError(f'"{name}" must be text')
    return "" if value is None else storable(str(value))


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
