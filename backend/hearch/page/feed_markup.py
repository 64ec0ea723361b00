"""Finds a feed amid what a server wrote around it, and mends the XML of a hand-made one."""

import codecs
import html
import re
from itertools import islice

from hearch.page.encoding import decode, encoding_of
from hearch.page.markup import Element, parse_strict_xml, parse_xml, with_xml_references

ITEM = re.compile(r"<(?:\w+:)?(?:item|entry)[\s>]")

_ROOT = re.compile(
    rb"""<(?:\w{1,20}:)?(?: (?:rss|rdf)(?:\s[^<]*+|>[^<]*+)(?=<)
                          | feed(?:\s[^<]*?xmlns|[^<\w-][^<]*+<(?:\w+:)?(?:title|id|link|entry|updated)\b) )
      | \{\s*+"\w+"\s*:""",
    re.IGNORECASE | re.VERBOSE,
)
_CHANNEL = re.compile(rb"<(?:\w+:)?channel[\s>]", re.IGNORECASE)
_JSON_VERSION = re.compile(rb'"version"\s*:\s*"[^"]{0,20}jsonfeed\.org')
_PAGE = re.compile(rb"<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_FEED_END = re.compile(rb"(?:</(?:\w+:)?(?:rss|feed|rdf)>|[\]\"]\s*\})\s*+(?:<!--.*)?\Z", re.I | re.S)
_QUOTING = (b"pre", b"code", b"textarea", b"xmp", b"script", b"template")
_EDGE_BYTES = 2048
_MOST_FALSE_STARTS = 20
_TEXT_FIELD = re.compile(
    r"(<(title|description|summary|content(?::encoded)?)(?:\s[^<>]*+)?(?<!/)>)"
    r"((?:[^<]++|<(?!/?(?:\2|item|entry)[\s>]))*+)(?:</\2\s*>)"
    # Anywhere else, HTML is a warning that the server printed, or a field's spill.
    r"|</?(?:br|hr|b|i|p|a|div|span|font|table|tr|td|th)(?:[\s/][^<>]*+)?>"
)
_UNCLOSED_FIELD = re.compile(
    r"<(title|link|guid|id|pubDate)(?:\s[^<>]*+)?(?<!/)>(?:<!\[CDATA\[[^\]<]*+\]\]>|[^<\s][^<]*+)"
    r"(?=\s*+<(?:title|link|guid|id|pubDate|description|summary|content|updated|published|author|dc:\w+)[\s>])"
)
_UNQUOTED = re.compile(r"(?<=version)=([\d.]+)")
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)


def feed_start(content: bytes) -> int | None:
    """Where the feed begins, after any warnings or other junk. None for a page that only quotes one."""
    ends_as_feed = _FEED_END.search(content[-_EDGE_BYTES:])
    page = _PAGE.search(content, 0, _EDGE_BYTES)
    end = page.start() if page and not ends_as_feed else len(content)
    for root in islice(_ROOT.finditer(content, 0, end), _MOST_FALSE_STARTS):
        start = root.start()
        proof = _JSON_VERSION if root[0].startswith(b"{") else _CHANNEL
        is_proven = b"feed" in root[0][:26].lower().split()[0] or proof.search(content, start)
        if is_proven and not _is_quoted(content[:start].lower()):
            return start if ends_as_feed or not _PAGE.search(content, 0, start) else None
    return None


def narrowed(content: bytes) -> bytes:
    """UTF-16 as UTF-8, in which markup can be searched for."""
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return decode(content).encode() if is_wide else content


def feed_text(content: bytes, content_type: str) -> str:
    """The feed from its root on, or an empty string if there is none."""
    content = narrowed(content)
    if (start := feed_start(content)) is None:
        return ""
    at = content.rfind(b"<?xml ", 0, start)
    declaration = content[at:start].partition(b">")[0] if at >= 0 else b""
    # A feed's own declaration is more often right than its server's default.
    if b"encoding" in declaration:
        content_type = f"charset={encoding_of(declaration)}"
    return decode(content[start:], content_type)


def parse_mended(text: str) -> Element | None:
    """Each entry is parsed by itself, since libxml2 drops every `&amp;` after a document's first fault."""
    text = _TEXT_FIELD.sub(_mended_field, _UNCLOSED_FIELD.sub(r"\g<0></\1>", text))
    starts = [item.start() for item in ITEM.finditer(_CDATA.sub(lambda data: " " * len(data[0]), text))]
    root = parse_xml(_UNQUOTED.sub(r'="\1"', text[: starts[0]] if starts else text))
    if root is not None:
        items = (parse_xml(text[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=False))
        root.extend(item for item in items if item is not None)
    return root


def _is_quoted(before: bytes) -> bool:
    in_element = any(before.rfind(b"<" + tag) > before.rfind(b"</" + tag) for tag in _QUOTING)
    return in_element or before.rfind(b"<!--") > before.rfind(b"-->") or before.count(b"```") % 2 == 1


def _mended_field(field: re.Match[str]) -> str:
    """HTML that nobody escaped, or a CDATA section that nobody closed, becomes the field's text."""
    start, name, body = field.groups()
    if start is None:
        return ""
    if "<![CDATA[" in body:
        parts = _CDATA.split(body)
        body = html.escape("".join(part if at % 2 else html.unescape(part) for at, part in enumerate(parts)))
    elif "<" in body and parse_strict_xml(f"<a>{with_xml_references(body)}</a>") is None:
        body = body.replace("<", "&lt;")
    return f"{start}{body}</{name}>"
