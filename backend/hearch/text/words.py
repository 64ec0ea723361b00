"""Where the words of a text are, and the folded form under which each is compared."""

import re
import unicodedata
from functools import lru_cache

import regex

MAX_WORD_LENGTH = 64

UNSPACED_LANGUAGES = frozenset({"zh", "ja", "ko", "th", "lo", "km", "my"})

# These scripts do not mark words with spaces (Korean glues its particles on), so each character is a word.
_UNSPACED = (
    r"[[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}ーｰ]&&[\p{L}\p{Nl}]]"
)
_LETTER = rf"[[\p{{L}}\p{{N}}]--{_UNSPACED}]"
_INVISIBLE = "\u00ad\u200c\u200d\u2060"
_WORD = regex.compile(
    rf"""{_UNSPACED}[\p{{M}}ﾞﾟ\u1160-\u11ff]*
    | [A-Za-zＡ-Ｚａ-ｚ](?:[+＋]{{2}}|[\#＃♯](?!{_LETTER}))          # C++, F#
    | [A-Za-zＡ-Ｚａ-ｚ][-‐‑－]\d+(?!{_LETTER})                       # C-41
    | {_LETTER}(?:[{_LETTER}\p{{M}}]+|[{_INVISIBLE}]+(?={_LETTER}))*+
      (?:['’](?i:s|t|d|m|ll|re|ve)(?!{_LETTER}))?""",
    regex.VERBOSE | regex.V1,
)
_WORD_START = regex.compile(rf"(?<!{_LETTER}[\p{{M}}{_INVISIBLE}]*){_LETTER}", regex.V1)
_JOINED = regex.compile(
    rf"(?<![{_LETTER}\p{{M}}.‐‑-])(?=\p{{L}}){_LETTER}++(?:[-‐‑'’.]{_LETTER}++)++", regex.V1
)
_JOINING_MARK = re.compile(r"[-‐‑'’.]\w")
_DOTTED_NAME = re.compile(r"\w+\.(?!com$|org$)\w{1,3}|(?:\w\.)+\w", re.IGNORECASE)
_MAX_JOINED_PARTS = 3
_STARTS_UNSPACED = regex.compile(_UNSPACED, regex.V1)
_CLITIC = re.compile(r"['’](?:s|d|m|ll|re|ve)$")
# Latin and Greek accents, Arabic and Hebrew vowel points, and the nukta. The breve of й makes another letter.
_OPTIONAL_MARKS = re.compile(
    "(?<!и)\u0306|[\u0300-\u0305\u0307-\u036f\u0591-\u05c7\u064b-\u0652\u0640\u093c\ufe00-\ufe0f]"
)
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ı": "i", "♯": "#", "\u0901": "\u0902"}
    | dict.fromkeys(f"-‐‑'’ {_INVISIBLE}", "")
)


def split(text: str) -> list[str]:
    """The words as they are written."""
    return _WORD.findall(text)


def spans(text: str) -> list[tuple[int, int]]:
    return [match.span() for match in _WORD.finditer(text)]


def word_at(text: str, start: int) -> str:
    """The spaced word that begins just there, or an empty string."""
    match = _WORD_START.match(text, start) and _WORD.match(text, start)
    return match[0] if match else ""


def fold(word: str) -> str:
    """Without case, accents, width or a possessive ending."""
    if word.isascii() and word.isalnum():
        return word[:MAX_WORD_LENGTH].lower()
    return _fold_slowly(word[:MAX_WORD_LENGTH])


def words(text: str) -> list[str]:
    return [fold(word) for word in split(text)]


def runs(text: str) -> list[list[str]]:
    """The folded words, each in a list of its own, except that unspaced characters in a row share one."""
    found: list[list[str]] = []
    open_at = -1
    for match in _WORD.finditer(text):
        is_character = is_unspaced(match[0])
        if not is_character or match.start() != open_at:
            found.append([])
        found[-1].append(fold(match[0]))
        open_at = match.end() if is_character else -1
    return found


def joined_forms(text: str) -> list[str]:
    """Words that a mark ties together, folded and without it: email, obrien, nodejs and usa."""
    marked = " ".join(piece for piece in text.split() if not piece.isalnum() and _JOINING_MARK.search(piece))
    return [joined for written in _JOINED.findall(marked) if (joined := _joined_form(written))]


@lru_cache(maxsize=8192)
def _joined_form(written: str) -> str:
    parts = words(written)
    is_one_word = _DOTTED_NAME.fullmatch(written) if "." in written else len(parts) <= _MAX_JOINED_PARTS
    return "".join(parts) if is_one_word and len(parts) > 1 else ""


def is_unspaced(word: str) -> bool:
    return not word.isascii() and _STARTS_UNSPACED.match(word) is not None


@lru_cache(maxsize=8192)
def _fold_slowly(word: str) -> str:
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", word).casefold())
    bare = _OPTIONAL_MARKS.sub("", _CLITIC.sub("", decomposed)).translate(_PLAIN_LETTERS)
    return unicodedata.normalize("NFC", bare) or word
