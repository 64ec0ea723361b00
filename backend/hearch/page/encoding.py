"""Bytes to text in a browser's order: byte-order mark, HTTP header, the page's own word, then a guess."""

import codecs
import re

import webencodings

_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16le", codecs.BOM_UTF16_BE: "utf-16be"}
_DEFAULT = "windows-1252"
# Browsers read these labels with a larger table than Python's codec of the same name.
_CODECS = {
    "gbk": "gb18030",
    "big5": "big5hkscs",
    "shift_jis": "cp932",
    "euc-jp": "euc_jis_2004",
    "euc-kr": "cp949",
    "iso-2022-jp": "iso2022_jp_ext",
}
_IN_PAGE_MEANING = {"utf-16le": "utf-8", "utf-16be": "utf-8", "x-user-defined": _DEFAULT}
_GUESSES = (
    *("shift_jis", "euc-jp", "gbk", "big5", "euc-kr", "windows-1251", "koi8-r"),
    *("windows-1253", "windows-1255", "windows-1256", _DEFAULT),
)

_DECLARATION_BYTES = 256 * 1024
_GUESS_BYTES = 16 * 1024
_MARKUP = re.compile(
    rb"""<!(?=--).*?(?:-->|\Z)
       | <(?:(meta)(?=[\s/])|/?[a-z][^\s>]*+) ((?:=\s*+(?:"[^"]*+"?|'[^']*+'?)|[^>])*+) (>?)
       | <[!/?][^>]*+""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_ATTRIBUTE = re.compile(rb"""([^\s/=]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_CHARSET = re.compile(rb"""charset\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s;"'][^\s;]*))""", re.IGNORECASE)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)""")
_KANA = re.compile("[\u3041-\u3093\u30a1-\u30f6]")
_LEAST_KANA_SHARE = 0.3
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_HIGH_STRETCH = re.compile(rb"[\x80-\xff][^<>\n]*")


def decode(content: bytes, content_type: str = "") -> str:
    name = encoding_of(content, content_type)
    standard = None if name in _CODECS else webencodings.lookup(name)
    codec = standard.codec_info if standard else codecs.lookup(_CODECS[name])
    return codec.decode(content, "replace")[0].removeprefix("\ufeff")


def encoding_of(content: bytes, content_type: str = "") -> str:
    """The encoding's name in the WHATWG Encoding Standard."""
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    declared = _charset_in(content_type.encode("ascii", "replace")) or _declared_in_page(content)
    if content.isascii():
        return declared or ("iso-2022-jp" if b"\x1b$B" in content else _DEFAULT)
    # Unlike a browser, overrule a declaration that the bytes disprove: no reader is here to mend it.
    if _is_utf8(content, strictly=declared not in ("", "utf-8")):
        return "utf-8"
    return declared if declared not in ("", "utf-8") else _guess(content)


def _named(label: bytes) -> str:
    encoding = webencodings.lookup(label.decode("latin-1"))
    return encoding.name if encoding and encoding.name != "replacement" else ""


def _charset_in(content_type: bytes) -> str:
    match = _CHARSET.search(content_type)
    return _named(b"".join(match.groups(b""))) if match else ""


def _declared_in_page(content: bytes) -> str:
    xml = _XML_DECLARATION.match(content)
    name = _declared_by_meta(content[:_DECLARATION_BYTES]) or (_named(xml[1]) if xml else "")
    return _IN_PAGE_MEANING.get(name, name)


def _declared_by_meta(start: bytes) -> str:
    last_mention = start.lower().rfind(b"charset")
    for markup in _MARKUP.finditer(start):
        if markup.start() > last_mention:
            break
        if markup[1] and markup[3]:
            pairs = reversed(_ATTRIBUTE.findall(markup[2].lower()))
            attributes = {name: b"".join(values) for name, *values in pairs}
            name = _named(attributes.get(b"charset", b""))
            if not name and attributes.get(b"http-equiv") == b"content-type":
                name = _charset_in(attributes.get(b"content", b""))
            if name:
                return name
    return ""


def _is_utf8(content: bytes, *, strictly: bool) -> bool:
    """Unless `strictly`, a few broken characters, as from a summary cut at a byte, are forgiven."""
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        text = content.decode("utf-8", "replace")
        return not strictly and 2 * text.count("\ufffd") <= _beyond_ascii(text)
    return True


def _beyond_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))


def _reads_as_japanese(text: str) -> bool:
    """No other encoding yields much kana when it is misread, and a stray bad byte does not hide that."""
    return len(_KANA.findall(text)) > _LEAST_KANA_SHARE * _beyond_ascii(text) + text.count("\ufffd")


def _guess(content: bytes) -> str:
    # Only the stretches beyond ASCII are judged, so that a long head of scripts cannot mislead.
    stretches = b"\n".join(_HIGH_STRETCH.findall(content))
    sample = stretches[:_GUESS_BYTES] + stretches[_GUESS_BYTES:].partition(b"\n")[0]
    for name in ("shift_jis", "euc-jp"):
        if _reads_as_japanese(sample.decode(_CODECS[name], "replace")):
            return name
    runs = _HIGH_RUN.findall(sample)
    if sum(map(len, runs)) < 1.5 * len(runs):
        return _DEFAULT  # Lone accented letters among plain ones.

    from charset_normalizer import from_bytes

    names = {codecs.lookup(_CODECS.get(name, name)).name: name for name in _GUESSES}
    best = from_bytes(sample, cp_isolation=list(names), preemptive_behaviour=False).best()
    return names.get(codecs.lookup(best.encoding).name, _DEFAULT) if best else _DEFAULT
