"""Parses HTML and XML forgivingly, within limits, and never loads anything that they refer to."""

import html
import re
from typing import TypeAlias

from lxml import etree

from hearch.errors import InputError

MAX_PAGE_BYTES = 10 * 1024 * 1024
MAX_TAGS = 200_000
MAX_XML_TAGS = 1_000_000
MAX_ATTRIBUTES = 1000
MAX_DEPTH = 2048
"""libxml2's own limit. Old pages that never close `font` go well past its default of 256."""

Element: TypeAlias = etree._Element

# Browsers carry on after these, where libxml2 would leave the rest outside the body.
_EARLY_END = re.compile(rb"</(?:body|html)\s*>", re.IGNORECASE)
# libxml2 takes quadratic time over one tag's attributes. Code is passed over, since `a<b` is no tag.
_CROWDED_TAG = re.compile(
    rb"""<(?: (script|style)[\s>] [^<]*+ (?:<(?!/\1)[^<]*+)*+
            | (?=[a-z][^<]{%d})
              ((?:[\s/]*+ [^\s<>/=]++ (?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s<>]*+))?+){%d}) )"""
    % (2 * MAX_ATTRIBUTES, MAX_ATTRIBUTES + 2),
    re.IGNORECASE | re.VERBOSE,
)
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\r\f"))
_REFERENCE = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!lt;|gt;|amp;|quot;)(?:#\d{1,7};|#x[0-9a-fA-F]{1,6};|\w{1,32};)?"
    r"|<(?![A-Za-z_/!?])",
    re.DOTALL,
)
_TERMINAL_CODE = re.compile(
    r"(?:\x1b\[|\x9b(?=[\d?]))[0-?]{0,40}[@-~]|(?:\x1b\]|\x9d)[^\a\x1b\x9c\n<]{0,300}(?:\a|\x1b\\|\x9c)"
)
# A C1 code nearly always stands for the Windows-1252 character of its number, such as a curly quote.
_CONTROLS = {code: bytes([code]).decode("cp1252", "ignore") for code in range(0x80, 0xA0)} | dict.fromkeys(
    (*_CONTROL_BYTES, 0x7F, *range(0x202A, 0x202F), *range(0x2066, 0x206A), 0xFEFF), ""
)
_XML_DECLARATION = re.compile(r"<\?xml\s[^>]{0,200}>")


def check_size(content: bytes, limit: int, what: str) -> None:
    if len(content) > limit:
        raise InputError(f"{what} may have at most {limit // 2**20} MB")


def parse_html(text: str) -> Element:
    content = _EARLY_END.sub(b"", _clean_bytes(text))
    _check_tags(content, MAX_TAGS)
    parser = etree.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True, collect_ids=False
    )
    root = etree.fromstring(content, parser) if content.strip() else None
    if any("depth" in error.message for error in parser.error_log.filter_from_fatals()):
        raise InputError(f"a page may nest its elements at most {MAX_DEPTH:,} deep")
    return etree.Element("html") if root is None else root


def parse_xml(text: str) -> Element | None:
    """Mends what hand-made XML gets wrong: text before the declaration, HTML entities, a bare `&` or `<`."""
    declaration = _XML_DECLARATION.search(text, 0, 2048)
    return _parse_xml(with_xml_references(text[declaration.end() :] if declaration else text))[0]


def parse_strict_xml(text: str) -> Element | None:
    """None unless it is well-formed, apart from undeclared prefixes and whatever follows its end."""
    root, faults = _parse_xml(text)
    return root if faults <= {"ERR_DOCUMENT_END"} else None


def with_xml_references(text: str) -> str:
    return _REFERENCE.sub(lambda match: match[1] or html.escape(html.unescape(match[0])), text)


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def text_of(element: Element) -> str:
    return squeeze(etree.tostring(element, method="text", encoding="unicode", with_tail=False))


def squeeze(text: str) -> str:
    return " ".join(text.split())


def one_line(text: str) -> str:
    """A title or a name, without the codes that steer a terminal or turn the text around."""
    return squeeze(text if text.isprintable() else _TERMINAL_CODE.sub("", text).translate(_CONTROLS))


def storable(text: str) -> str:
    """Without control characters and the halves of surrogate pairs, both of which JSON can spell."""
    return _clean_bytes(text).decode()


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _parse_xml(text: str) -> tuple[Element | None, set[str]]:
    """What could be recovered, and the names of the faults."""
    content = _clean_bytes(text)
    _check_tags(content, MAX_XML_TAGS)
    parser = etree.XMLParser(
        recover=True, resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError:
        root = None
    return root, {fault.type_name for fault in parser.error_log.filter_from_fatals()}


def _check_tags(content: bytes, limit: int) -> None:
    if content.count(b"<") - content.count(b"</") > limit:
        raise InputError(f"a document may have at most {limit:,} tags")
    if any(match[2] for match in _CROWDED_TAG.finditer(content)):
        raise InputError(f"a tag may have at most {MAX_ATTRIBUTES:,} attributes")


def _clean_bytes(text: str) -> bytes:
    if "\x1b" in text:
        text = _TERMINAL_CODE.sub("", text)
    return text.encode("utf-8", "replace").translate(None, _CONTROL_BYTES)
