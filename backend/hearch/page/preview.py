"""A page for reading: its article alone, as HTML that runs nothing and loads nothing."""

import html
import re
from collections.abc import Callable, Iterable

import nh3
from lxml import etree

from hearch.page.encoding import decode
from hearch.page.head import read_head
from hearch.page.layout import HEADINGS, plain_text
from hearch.page.markup import parse_html, words
from hearch.page.urls import absolute

# readability takes seconds over more, and the stored text serves as well there.
MAX_PREVIEW_BYTES = 1024 * 1024

_TAGS = HEADINGS | words(
    """a abbr b blockquote br caption cite code dd del div dl dt em figcaption figure hr i ins kbd li ol p pre
    q rp rt ruby s small strong sub sup table tbody td tfoot th thead tr ul"""
)
_ATTRIBUTES = {
    "*": set(),
    "a": {"href"},
    "ol": {"start"},
    "td": {"colspan", "rowspan"},
    "th": {"colspan", "rowspan"},
}
_LEAST_SHARE_OF_TEXT = 0.6
# Enough for what nh3 writes: it always quotes attributes with `"`.
_TAG = re.compile(r"""(<(?:"[^"]*"|[^">])*+>)""")

FindSpans = Callable[[str], Iterable[tuple[int, int]]]


def preview_html(content: bytes, content_type: str, url: str) -> str:
    """Empty when readability finds no article. Pictures give way to their descriptions."""
    from readability import Document
    from readability.readability import Unparseable

    if len(content) > MAX_PREVIEW_BYTES:
        return ""
    root = parse_html(decode(content, content_type))
    base = read_head(root, url).base
    for image in root.iter("img"):
        description = image.get("alt", "").strip()
        image.tag, image.text = "small", f"[{description}]" if description else ""
    try:
        article = Document(etree.tostring(root, method="html", encoding="unicode")).summary(html_partial=True)
    except Unparseable:
        return ""

    def with_whole_address(_tag: str, attribute: str, value: str) -> str | None:
        return absolute(value or "about:blank", base) if attribute == "href" else value

    return nh3.clean(
        article,
        tags=set(_TAGS),
        attributes=_ATTRIBUTES,
        attribute_filter=with_whole_address,
        url_schemes={"http", "https"},
    ).strip()


def cleaned_markup(content: bytes, content_type: str) -> bytes:
    """All that `preview_html` needs of a page, in UTF-8: no scripts, styles, menus or forms."""
    return nh3.clean(
        decode(content, content_type),
        tags={*_TAGS, "article", "main", "section", "img"},
        clean_content_tags={
            "script",
            "style",
            "svg",
            "nav",
            "footer",
            "aside",
            "select",
            "noscript",
            "title",
        },
        attributes={**_ATTRIBUTES, "img": {"alt"}, "div": {"id", "class"}},
        link_rel=None,
    ).encode()


def fuller_of(article: str, text: str) -> str:
    """The article, unless it lacks much of the page's main text, as it does for short posts and threads."""
    if article and len(plain_text(article)) >= _LEAST_SHARE_OF_TEXT * len(text):
        return article
    return "".join(f"<p>{html.escape(line)}</p>" for line in text.splitlines())


def with_marks(clean_html: str, find: FindSpans) -> str:
    """Wraps in `mark` the spans that `find` gives for each stretch of text between tags."""
    pieces = _TAG.split(clean_html)
    pieces[::2] = [_marked(html.unescape(text), find) for text in pieces[::2]]
    return "".join(pieces)


def _marked(text: str, find: FindSpans) -> str:
    pieces, done = [], 0
    for start, end in find(text) if text.strip() else ():
        pieces.append(
            f"{html.escape(text[done:start])}<mark>{html.escape(text[max(start, done) : end])}</mark>"
        )
        done = max(done, end)
    return "".join(pieces) + html.escape(text[done:])
