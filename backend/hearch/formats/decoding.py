"""The text of a file that a user gave, and the doubts about it."""

import codecs
import re

from hearch.page.encoding import decode, encoding_of

_WIDE_ENCODINGS = {
    re.compile(b"\xff\xfe\0\0|\0\0\xfe\xff"): "utf-32",
    re.compile(b"\xff\xfe|\xfe\xff"): "utf-16",
    re.compile(b"(?:[^\0]\0){2}"): "utf-16-le",
    re.compile(b"(?:\0[^\0]){2}"): "utf-16-be",
}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WELL_READ = re.compile("[^\0-\x7f\udc80-\udcff]")
_DECLARED = re.compile(rb"""(?:<\?xml[^>]*encoding|<meta[^>]*charset)=["']?(?!["']|utf)""", re.IGNORECASE)
_DECLARATION_BYTES = 1024


def wide_encoding(start: bytes) -> str:
    """The codec of a file saved as UTF-16 or UTF-32, or else an empty string."""
    return next((codec for mark, codec in _WIDE_ENCODINGS.items() if mark.match(start)), "")


def decode_with_doubt(content: bytes) -> tuple[str, int, str]:
    """The text and, if its encoding had to be guessed, the first line that this affects and the guess."""
    codec = wide_encoding(content)
    text = _with_newlines(
        codecs.decode(content, codec or "utf-8-sig", "replace" if codec else "surrogateescape")
    )
    stray = _STRAY_BYTE.search(text)
    if stray is None:
        return text, 0, ""
    line = text.count("\n", 0, stray.start()) + 1
    if _DECLARED.search(content, 0, _DECLARATION_BYTES):
        return _with_newlines(decode(content)), 0, ""
    guess = encoding_of(content)
    if guess == "utf-8" or (guess == "windows-1252" and _WELL_READ.search(text)):
        mended = _STRAY_BYTE.sub(lambda byte: decode(bytes([ord(byte[0]) & 0xFF])), text)
        return mended, line, "windows-1252"
    return _with_newlines(decode(content)), line, guess


def doubt_about(guess: str) -> str:
    return f"bytes that are not UTF-8 were read as {guess}; if letters look wrong, save the file as UTF-8"


def _with_newlines(text: str) -> str:
    return re.sub(r"\r{1,2}\n|\r", "\n", text).replace("\0", "").rstrip("\x1a")
