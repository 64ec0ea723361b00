"""Who wrote a page, and when."""

import re
from collections.abc import Iterator
from urllib.parse import urlsplit

from hearch.page.dates import find_date
from hearch.page.head import Head, name_in
from hearch.page.layout import Block, Layout
from hearch.page.markup import Element, text_of

_DATE_METAS = (
    *("article:published_time", "datepublished", "og:published_time", "date", "pubdate", "publishdate"),
    *("dc.date.issued", "dc.date", "dcterms.created", "dcterms.date", "citation_publication_date"),
)
_AUTHOR_METAS = ("author", "article:author", "dc.creator", "citation_author")
_AUTHOR_CLASS = re.compile(r"(?:^|[\s_-])(?:author|byline|fn)(?:[-_]*(?:name|link))?(?:\s|$)", re.IGNORECASE)
_BY = re.compile(r"^(?:(?:posted|written|published) )?(?:by|von|por|par|author|autor|作者|文)[\s:：/]+", re.I)
_NOT_A_NAME = re.compile(r"https?:|@|\d{2}|^admin$", re.IGNORECASE)
_LONGEST_NAME = 60
_LONGEST_DATE_LINE = 120
_BLOCKS_AROUND = 6


def read_date(head: Head, layout: Layout, main: list[Block], url: str) -> str:
    return next(filter(None, map(find_date, _date_texts(head, layout, main, url))), "")


def read_author(head: Head, layout: Layout, main: list[Block]) -> str:
    names = (_BY.sub("", text).strip(" ,|") for text in _author_texts(head, layout, main))
    return next(
        (name for name in names if 1 < len(name) <= _LONGEST_NAME and not _NOT_A_NAME.search(name)), ""
    )


def _date_texts(head: Head, layout: Layout, main: list[Block], url: str) -> Iterator[str]:
    """The surest first."""
    yield from map(head.meta, _DATE_METAS)
    yield from (name_in(thing.get("datePublished")) for thing in head.things)
    near = _around_the_ends(layout, main)
    yield from (time.get("datetime", "") for time in _elements(near, "time"))
    yield urlsplit(url).path
    yield from (block.text for block in near if len(block.text) < _LONGEST_DATE_LINE)
    yield head.meta("article:modified_time", "datemodified")


def _author_texts(head: Head, layout: Layout, main: list[Block]) -> Iterator[str]:
    yield from (name_in(thing.get("author")) for thing in head.things)
    yield from map(head.meta, _AUTHOR_METAS)
    near = _around_the_ends(layout, main)
    for element in _elements(near, "a", "span", "p", "div"):
        if _AUTHOR_CLASS.search(" ".join(element.get(name, "") for name in ("class", "rel", "itemprop"))):
            yield text_of(element)
    yield from (block.text for block in near if _BY.match(block.text) and block.text.count(" ") <= 4)


def _around_the_ends(layout: Layout, main: list[Block]) -> list[Block]:
    """A byline stands just before or after the text; dates elsewhere belong to comments or other posts."""
    if not main:
        return layout.blocks[: 2 * _BLOCKS_AROUND]
    start, end = layout.blocks.index(main[0]), layout.blocks.index(main[-1])
    order = [at for step in range(_BLOCKS_AROUND) for at in (start + step, start - step - 1)]
    order += range(end, end + _BLOCKS_AROUND // 2)
    return [layout.blocks[at] for at in order if 0 <= at < len(layout.blocks)]


def _elements(blocks: list[Block], *tags: str) -> Iterator[Element]:
    for box in dict.fromkeys(block.box for block in blocks):
        if box.end - box.start <= _BLOCKS_AROUND:
            yield from box.element.iter(*tags)
