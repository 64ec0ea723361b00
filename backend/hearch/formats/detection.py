"""Opens a file that a user gave, and tells from its content what it is."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import IO, TYPE_CHECKING, cast

from hearch.errors import InputError
from hearch.formats.decoding import wide_encoding

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

MAX_EXPANSION = 200
"""How many times its own size a gzipped file or a WACZ may unpack to, beyond a first 64 MB."""

_FREE_EXPANSION_BYTES = 64 * 1024 * 1024
_SNIFFED_BYTES = 64 * 1024
_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
# zipfile raises RuntimeError for a password or an unknown method.
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError, ValueError)
_OTHER_FILES = {
    _ZIP: "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Office file; save it as CSV",
    b"%PDF": "a PDF",
    b"SQLite format": "a database; export its bookmarks as HTML",
    b"mozLz40": "a packed Firefox backup; export the bookmarks as HTML",
    b"bplist": "Safari's own file; export the bookmarks as HTML",
}
_WACZ_MEMBER = re.compile(r"archive/.*\.warc(?:\.gz)?")
_NOT_TEXT = re.compile("[\0-\x08\ufffd]")
_BINARY_SHARE = 0.1
_DOCUMENT_LINE = re.compile(r'^[ \t]*\{.*"(?:_id|text|title|url|href)"\s*:', re.MULTILINE | re.IGNORECASE)


class Format(StrEnum):
    OPML = "OPML"
    BOOKMARKS = "bookmarks"
    TABLE = "list"
    JSON = "JSON"
    JSON_LINES = "JSON Lines"
    WARC = "WARC"


class _Unpacked(io.RawIOBase):
    """The streams that a packed file holds, one after another."""

    def __init__(self, streams: Iterator[io.BufferedIOBase], packed: IO[bytes], packing: str) -> None:
        self._streams = streams
        self._stream: io.BufferedIOBase | None = io.BytesIO()
        self._packing = packing
        self._allowance = _FREE_EXPANSION_BYTES + MAX_EXPANSION * packed.seek(0, io.SEEK_END)
        self._is_damaged = False
        packed.seek(0)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        if self._is_damaged:
            raise InputError(f"the {self._packing} data is damaged or cut short")
        count = 0
        try:
            while self._stream is not None and not (count := self._stream.readinto1(buffer)):
                self._stream = next(self._streams, None)
        except _DAMAGE:
            # Raising at once would make the caller's buffer drop the good bytes before the damage.
            self._is_damaged = True
        self._allowance -= count
        if self._allowance < 0:
            raise InputError(f"a packed file may unpack to at most {MAX_EXPANSION} times its size")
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
    """The format of a seekable file, and its content with any gzip or WACZ undone."""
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


def _from_start(file: io.BufferedReader) -> io.BufferedReader:
    file.seek(0)
    start = file.read(len(_ZIP))
    file.seek(0)
    if start.startswith(_GZIP):
        return io.BufferedReader(_Unpacked(iter([gzip.GzipFile(fileobj=file, mode="rb")]), file, "gzip"))
    if start == _ZIP and (archives := _archives_in_wacz(file)):
        return io.BufferedReader(_Unpacked(archives, file, "WACZ"))
    file.seek(0)
    return file


def _archives_in_wacz(file: IO[bytes]) -> Iterator[io.BufferedIOBase] | None:
    """A WACZ is a zip file of WARCs, each opened when its turn comes."""
    try:
        wacz = zipfile.ZipFile(file)
    except _DAMAGE:
        raise InputError("the zip file is damaged or cut short") from None

    def unpacked(name: str) -> io.BufferedIOBase:
        member = cast(zipfile.ZipExtFile, wacz.open(name))
        return gzip.GzipFile(fileobj=member, mode="rb") if member.peek().startswith(_GZIP) else member

    names = sorted(filter(_WACZ_MEMBER.fullmatch, wacz.namelist()))
    return map(unpacked, names) if names else None
