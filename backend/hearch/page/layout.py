"""A page as a reader sees it: a run of text blocks, and the nested boxes that hold them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from operator import attrgetter
from urllib.parse import urlsplit

from lxml import etree

from hearch.page.markup import Element, parse_html, squeeze, words

HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})

_BOXES = HEADINGS | words(
    """address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption
    figure footer form header hgroup hr html li main menu nav ol p pre section summary table tr ul
    xmp"""
)
_UNSEEN = words(
    """annotation annotation-xml audio canvas datalist iframe noembed noframes rp rt script select style
    svg template textarea title video"""
)
_CONTROLS = frozenset({"button", "noscript"})
_MAYBE_UNSEEN = _UNSEEN | _CONTROLS | {"label"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_HIDING_CLASS = re.compile(
    r"(?<!\S)(?:sr-only|screen-reader-text|visually-?hidden|headerlink|mw-editsection|katex-html"
    r"|line-?nos?|gutter|lnt?|rouge-gutter)(?!\S)"
)
_INVISIBLE = re.compile("[\u00ad\u200b\ufeff\ue000-\uf8ff]")
_WIDE = re.compile("[\u3040-\u9fff\uac00-\ud7af]+")
_LEAST_PARAGRAPHS = 3
_SIZE = attrgetter("size")
_BREAK = "\0"
_LINE_END = "\u2029"
_BOX_EDGE = re.compile(rf"<(?=/?(?:br|{'|'.join(sorted(_BOXES))})[\s/>])", re.IGNORECASE)
_CELL_START = re.compile(r"<t(?=[dh][\s>])", re.IGNORECASE)
_PREFORMATTED = re.compile(r"<pre[\s>].*?(?:</pre|\Z)", re.IGNORECASE | re.DOTALL)
_CLASS_NAMES = re.compile(r"""class=["']?([^"'>]*)""")


@dataclass(slots=True, eq=False)
class Box:
    """A block-level element. It holds the blocks from `start` up to `end`."""

    element: Element
    tag: str
    parent: "Box | None"
    start: int
    end: int = 0
    hidden: bool = False

    def holds(self, other: "Box") -> bool:
        return self.start <= other.start and other.end <= self.end


@dataclass(slots=True, eq=False)
class Block:
    text: str
    box: Box
    size: int
    """Characters, with a Chinese, Japanese or Korean one counted as three."""
    linked: int
    """How much of the size is the text of links."""
    leads_inward: bool
    """Whether it links to another page of the same site."""
    preformatted: bool


@dataclass(slots=True)
class Layout:
    blocks: list[Block] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    """Those that hold any text, each after all that it contains."""
    depth: int = 0
    """How deep the boxes nest."""


def lay_out(root: Element, url: str = "") -> Layout:
    return _Walk(root, urlsplit(url).netloc.removeprefix("www.")).run()


def plain_text(html: str) -> str:
    """All the text of a piece of HTML, one paragraph a line. Feeds need it faster than `lay_out` walks."""
    if "<" not in html and "&" not in html and html.isprintable():
        return squeeze(html)
    html = _PREFORMATTED.sub(lambda code: code[0].replace("\n", _LINE_END), html)
    root = parse_html(_CELL_START.sub(" <t", _BOX_EDGE.sub(f"{_LINE_END}<", html)))
    etree.strip_elements(root, *_UNSEEN, *_CONTROLS, with_tail=False)
    for element in list(root.iter("a", "span", "div", "td", "pre")) if _may_hide(html) else ():
        if _is_unseen(element, str(element.tag), element.tag in _BOXES):
            element.clear(keep_tail=True)
    text = etree.tostring(root, method="text", encoding="unicode")
    return "\n".join(filter(None, map(squeeze, _INVISIBLE.sub("", text).split(_LINE_END))))


def size_of(blocks: Iterable[Block]) -> int:
    return sum(map(_SIZE, blocks))


def _size(text: str) -> int:
    return len(text) if text.isascii() else len(text) + 2 * sum(map(len, _WIDE.findall(text)))


def _is_hidden(element: Element) -> bool:
    style = element.get("style")
    return element.get("hidden") is not None or bool(style and _HIDING_STYLE.search(style))


def _may_hide(html: str) -> bool:
    names = " ".join(set(_CLASS_NAMES.findall(html)))
    return bool(
        _HIDING_CLASS.search(names) or (("none" in html or "hidden" in html) and _HIDING_STYLE.search(html))
    )


def _is_unseen(element: Element, tag: str, is_box: bool) -> bool:
    if tag in _UNSEEN:
        return True
    if tag == "label":
        # Recipes and packing lists give each item a box to tick.
        return next(element.iterancestors("li"), None) is None
    if tag in _CONTROLS:
        # A heading may be the button of a folded section, and some forums serve all their posts in noscript.
        parent = element.getparent()
        is_heading = parent is not None and parent.tag in HEADINGS
        return not is_heading and (tag != "noscript" or not _has_paragraphs(element))
    names = element.get("class")
    return bool(names and _names_hide(names)) or (not is_box and _is_hidden(element))


@lru_cache(maxsize=4096)
def _names_hide(names: str) -> bool:
    return bool(_HIDING_CLASS.search(names))


def _has_paragraphs(element: Element) -> bool:
    return len(list(islice(element.iter("p"), _LEAST_PARAGRAPHS))) == _LEAST_PARAGRAPHS


def _is_layout_cell(cell: Element) -> bool:
    """The cells of a table of data share their row's line; those that lay out a page are boxes."""
    return (
        len(cell) > 0 and next(cell.iterdescendants("p", "br", "div", "table", "ul", "pre"), None) is not None
    )


class _Walk:
    def __init__(self, root: Element, host: str) -> None:
        self._root = root
        self._host = host
        self._leads_inward = False
        self._layout = Layout()
        self._box = Box(root, "", None, 0)
        self._pieces: list[str] = []
        self._link_pieces: list[str] = []
        self._link: Element | None = None
        self._preformatted = 0
        self._depth = 0

    def run(self) -> Layout:
        walk = etree.iterwalk(self._root, events=("start", "end"))
        for event, element in walk:
            if event == "end":
                if element is self._link:
                    self._link = None
                elif element is self._box.element:
                    self._leave_box()
                text = element.tail
            elif self._enter(element):
                text = element.text
            else:
                walk.skip_subtree()
                continue
            if text and (self._pieces or not text.isspace()):
                self._pieces.append(text)
                if self._link is not None:
                    self._add_link_text(self._link, text)
        return self._layout

    def _enter(self, element: Element) -> bool:
        tag = str(element.tag)
        is_cell = tag == "td" or tag == "th"
        is_box = tag in _BOXES or (is_cell and _is_layout_cell(element))
        has_attributes = bool(element.keys())
        if (
            (has_attributes or tag in _MAYBE_UNSEEN)
            and element is not self._root
            and _is_unseen(element, tag, is_box)
        ):
            return False
        if is_box:
            if self._pieces:
                self._end_block()
            self._box = Box(
                element, tag, self._box, len(self._layout.blocks), 0, has_attributes and _is_hidden(element)
            )
            self._preformatted += tag == "pre"
            self._depth += 1
        elif tag == "a" and element.get("href") is not None:
            self._link = element
        elif tag == "br" and self._pieces:
            self._break_line()
        elif is_cell and self._pieces:
            self._pieces.append(" ")
        return True

    def _leave_box(self) -> None:
        box = self._box
        if box.parent:
            if self._pieces:
                self._end_block()
            self._preformatted -= box.tag == "pre"
            box.end = len(self._layout.blocks)
            if box.end > box.start:
                self._layout.boxes.append(box)
                if self._depth > self._layout.depth:
                    self._layout.depth = self._depth
            self._depth -= 1
            self._box = box.parent

    def _add_link_text(self, link: Element, text: str) -> None:
        href = link.get("href", "")
        if href.startswith("#") and self._box.tag in HEADINGS:
            return  # A heading's link to itself.
        self._link_pieces.append(text)
        self._leads_inward |= "//" not in href[:8] or self._host in href

    def _break_line(self) -> None:
        """Two breaks in a row end a paragraph."""
        if _BREAK in self._pieces[-2:] and not self._pieces[-1].strip(_BREAK).strip():
            self._end_block()
        else:
            self._pieces.append(_BREAK)

    def _end_block(self) -> None:
        text = "".join(self._pieces)
        if not text.isascii():
            text = _INVISIBLE.sub("", text)
        if self._preformatted:
            text = text.replace("\n", _BREAK)
        text = "\n".join(filter(None, map(squeeze, text.split(_BREAK)))) if _BREAK in text else squeeze(text)
        if text:
            size = _size(text)
            linked = min(size, _size(squeeze(" ".join(self._link_pieces)))) if self._link_pieces else 0
            self._layout.blocks.append(
                Block(text, self._box, size, linked, self._leads_inward, self._preformatted > 0)
            )
        self._pieces, self._link_pieces, self._leads_inward = [], [], False
