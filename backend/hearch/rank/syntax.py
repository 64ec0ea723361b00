"""Query text to a tree. Nothing is a syntax error: what cannot be read as an operator is read as words."""

import re
from dataclasses import dataclass
from datetime import date

from hearch.text import words

MAX_DEPTH = 16
MAX_CLAUSES = 64

_LEXEME = re.compile(
    r"""(?P<minus>-(?=[^\W\d]|["(]))?
        (?:(?P<field>(?i:site|lang|intitle|before|after)):(?=[^\s()]))?
        (?:"(?P<quoted>[^"]*)"|(?P<bare>[()]|[^\s()"]+))""",
    re.VERBOSE,
)
_PLAIN_MARKS = str.maketrans("“”„＂«»（）：", '""""""():')
_DATE = re.compile(r"(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?")
_LANGUAGE = re.compile(r"([a-z]{2,3})(?:[-_]\w+)?")
_OPERATORS = {"AND": "AND", "OR": "OR", "|": "OR", "NOT": "NOT", "(": "(", ")": ")"}


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    is_quoted: bool = False
    in_title: bool = False


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    value: str
    """A date is YYYYMMDD."""


@dataclass(frozen=True, slots=True)
class Group:
    operator: str
    """AND, OR, NOT, or empty for parts that merely stand side by side."""
    parts: tuple["Node", ...]


Node = Text | Field | Group


class _BrokenError(Exception):
    pass


def parse(query: str) -> Group:
    """The parts that stand side by side at the top."""
    lexemes = [each for match in _LEXEME.finditer(query.translate(_PLAIN_MARKS)) for each in _lexemes(match)]
    if sum(not _is_plain(each) for each in lexemes) > MAX_CLAUSES:
        return plain(query)
    try:
        return _Parser(lexemes).whole()
    except _BrokenError:
        nodes = [Text(each) if isinstance(each, str) else each for each in lexemes if each not in ("(", ")")]
        return Group("", tuple(nodes))


def plain(query: str) -> Group:
    return Group("", (Text(query),))


def _is_plain(lexeme: Node | str) -> bool:
    return isinstance(lexeme, Text) and not lexeme.is_quoted and not lexeme.in_title


def _lexemes(match: re.Match[str]) -> list[Node | str]:
    name, bare = (match["field"] or "").lower(), match["bare"]
    if not name and bare in _OPERATORS:
        return ["NOT", _OPERATORS[bare]] if match["minus"] else [_OPERATORS[bare]]
    value = bare or match["quoted"]
    node: Node = Text(value, is_quoted=not bare, in_title=name == "intitle")
    if name and name != "intitle":
        node = _field(name, value.strip()) or Text(f"{name} {value}")
    if isinstance(node, Text) and not words.split(node.text):
        return []
    return [Group("NOT", (node,)) if match["minus"] else node]


def _field(name: str, value: str) -> Field | None:
    if name == "site":
        return Field(name, value) if words.split(value) else None
    if name == "lang":
        language = _LANGUAGE.fullmatch(value.lower())
        return Field(name, language[1]) if language else None
    parts = _DATE.fullmatch(value)
    try:
        day = date(*(int(part or 1) for part in parts.groups())) if parts else None
    except ValueError:
        return None
    return Field(name, day.isoformat().replace("-", "")) if day else None


class _Parser:
    """From loosest to tightest: standing side by side, OR, AND, NOT."""

    def __init__(self, lexemes: list[Node | str]) -> None:
        self._waiting = lexemes[::-1]

    def whole(self) -> Group:
        parts = self._sequence(0)
        if self._waiting:
            raise _BrokenError
        return parts

    def _sequence(self, depth: int) -> Group:
        parts = []
        while self._waiting and self._waiting[-1] != ")":
            parts.append(self._chain("OR", depth))
        return Group("", tuple(parts))

    def _chain(self, operator: str, depth: int) -> Node:
        parts: list[Node] = []
        while not parts or self._take(operator):
            parts.append(self._chain("AND", depth) if operator == "OR" else self._single(depth))
        return parts[0] if len(parts) == 1 else Group(operator, tuple(parts))

    def _single(self, depth: int) -> Node:
        if depth > MAX_DEPTH or not self._waiting:
            raise _BrokenError
        if self._take("NOT"):
            return Group("NOT", (self._single(depth + 1),))
        if self._take("("):
            inner = self._sequence(depth + 1)
            if not self._take(")") or not inner.parts:
                raise _BrokenError
            return inner
        lexeme = self._waiting.pop()
        if isinstance(lexeme, str):
            raise _BrokenError
        return lexeme

    def _take(self, operator: str) -> bool:
        is_next = bool(self._waiting) and self._waiting[-1] == operator
        if is_next:
            self._waiting.pop()
        return is_next
