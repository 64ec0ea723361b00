"""Opens a file that a user gave, and tells from its content what it is."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import IO, TYPE_CHECKING, cast

from hearch.errors import InputError
from hearch.page.encoding import decode

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

MAX_EXPANSION = 200
"""How many times its own size a gzipped file may unpack to, beyond a first 64 MB."""

_FREE_EXPANSION_BYTES = 64 * 1024 * 1024
_SNIFFED_BYTES = 64 * 1024
_OTHER_FILES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Office file; save it as CSV",
    b"%PDF": "a PDF",
    b"SQLite format": "a database; export its bookmarks as HTML",
    b"mozLz40": "a packed Firefox backup; export the bookmarks as HTML",
    b"bplist": "Safari's own file; export the bookmarks as HTML",
}
_WIDE_ENCODINGS = {
    re.compile(b"\xff\xfe\0\0|\0\0\xfe\xff"): "utf-32",
    re.compile(b"\xff\xfe|\xfe\xff"): "utf-16",
    re.compile(b"(?:[^\0]\0){2}"): "utf-16-le",
    re.compile(b"(?:\0[^\0]){2}"): "utf-16-be",
}
_NOT_TEXT = re.compile("[\0-\x08\ufffd]")
_BINARY_SHARE = 0.1
_DOCUMENT_LINE = re.compile(r'^[ \t]*\{.*"(?:_id|text|title|url)"\s*:', re.MULTILINE | re.IGNORECASE)


class Format(StrEnum):
    OPML = "OPML"
    BOOKMARKS = "bookmarks"
    TABLE = "list"
    JSON = "JSON"
    JSON_LINES = "JSON Lines"
    WARC = "WARC"


class _Gunzipped(io.RawIOBase):
    def __init__(self, packed: IO[bytes]) -> None:
        self._packed = packed
        self._is_damaged = False
        self._unpacked = gzip.GzipFile(fileobj=packed, mode="rb")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        if self._is_damaged:
            raise InputError("the gzip data is damaged or cut short")
        try:
            count = self._unpacked.readinto1(buffer)
        except (EOFError, zlib.error, gzip.BadGzipFile):
            # Raising at once would make the caller's buffer drop the good bytes before the damage.
            self._is_damaged = True
            return 0
        if self._unpacked.tell() > _FREE_EXPANSION_BYTES + MAX_EXPANSION * self._packed.tell():
            raise InputError(f"a gzipped file may unpack to at most {MAX_EXPANSION} times its size")
        return count


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedReader]:
    """The file, seekable even if it is a pipe. Any failure to read it names it."""
    try:
        with path.open("rb") as file:
            yield file if file.seekable() else in_memory(file.read())
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def in_memory(content: bytes) -> io.BufferedReader:
    return cast(io.BufferedReader, io.BufferedReader(io.BytesIO(content)))


def open_content(file: io.BufferedReader) -> tuple[Format, io.BufferedReader]:
    """The format of a seekable file, and its content with any gzip undone."""
    start = b""
    try:
        content = _from_start(file)
        while len(start) < _SNIFFED_BYTES and (line := content.readline(_SNIFFED_BYTES)):
            start += line
    except InputError:
        if not start:
            raise
    return format_of(start), _from_start(file)


def format_of(start: bytes) -> Format:
    if start.lstrip().startswith(b"WARC/"):
        return Format.WARC
    for magic, description in _OTHER_FILES.items():
        if start.startswith(magic):
            raise InputError(f"this is {description}")
    text = start[:_SNIFFED_BYTES].decode(wide_encoding(start) or "utf-8-sig", "replace").lstrip()
    if "\0" in text and len(_NOT_TEXT.findall(text)) > _BINARY_SHARE * len(text):
        raise InputError("this is not OPML, bookmarks, CSV, a list of addresses, WARC or JSON Lines")
    if re.search(r"<(?:opml|outline)[\s>]", text, re.IGNORECASE) and not text.startswith(("{", "[")):
        return Format.OPML
    if re.match(r"<(?!https?:)", text):
        return Format.BOOKMARKS
    if re.match(r'\[\s*[{"\]]|\{\s*[\r\n]|\{.{0,400}(?:"roots"\s*:|"root_{4})', text):
        return Format.JSON
    return Format.JSON_LINES if text.startswith("{") or _DOCUMENT_LINE.search(text) else Format.TABLE


def wide_encoding(start: bytes) -> str:
    """The codec of a file saved as UTF-16 or UTF-32, or else an empty string."""
    return next((codec for mark, codec in _WIDE_ENCODINGS.items() if mark.match(start)), "")


def decode_file(content: bytes) -> str:
    """The text, with every kind of line ending turned into a newline."""
    codec = wide_encoding(content)
    text = codecs.decode(content, codec, "replace") if codec else decode(content)
    return re.sub(r"\r{1,2}\n|\r", "\n", text).replace("\0", "").rstrip("\x1a")


def _from_start(file: io.BufferedReader) -> io.BufferedReader:
    file.seek(0)
    is_packed = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    return io.BufferedReader(_Gunzipped(file)) if is_packed else file
