"""Who wrote a page, and when."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import lru_cache
from urllib.parse import urlsplit

from lxml import etree

from hearch.page.dates import find_date, without_dates
from hearch.page.head import Head, listed, name_in
from hearch.page.layout import HEADINGS, Block, Box, Layout
from hearch.page.markup import Element, squeeze, text_of
from hearch.page.names import credited_in, names_in

_DATE_METAS = (
    *("article:published_time", "datepublished", "og:published_time", "og:article:published_time"),
    *("article:published", "published_time", "parsely-pub-date", "sailthru.date", "pubdate", "publishdate"),
    *("publish-date", "publish_date", "date", "dc.date.issued", "dcterms.issued", "dc.date.created"),
    *(
        "dcterms.created",
        "dc.date",
        "dcterms.date",
        "citation_publication_date",
        "citation_date",
        "datecreated",
    ),
)
_CHANGE_METAS = (
    "article:modified_time",
    "datemodified",
    "og:updated_time",
    "dcterms.modified",
    "last-modified",
)
_AUTHOR_METAS = (
    *("citation_author", "parsely-author", "sailthru.author", "article:author", "author", "dc.creator"),
    *("dcterms.creator", "byl"),
)
_AUTHOR_MARK = re.compile(r"author(?!it|iz)|autor|auteur|byline|writer|redakteur|username|(?<!\S)fn\b", re.I)
_LABEL_MARK = re.compile(r"prep|label|avatar|bio\b|desc|date|time|role|job|social", re.IGNORECASE)
_DATE_MARK = re.compile(r"date|datum|publish|posted|fecha|time\b", re.IGNORECASE)
_CHANGE = re.compile(r"updat|modif|edited|aktualis|geändert|actualiz|mis à jour|更新|追記", re.IGNORECASE)
_OTHERS = re.compile(
    r"comment(?!ary|s-open)|kommentar|related|recent|popular|recommend|widget_|caption|credit"
)
_STATE_CLASS = re.compile(r"(?<!\S)(?:has|no|with|tag|category)-\S*")
# datePublished, published_at, pubDate and the like. A start that has no case is found much faster.
_SCRIPT_DATE = re.compile(
    r"""ub(?i:lished_?(?:at|date|time)?|(?:lish|lication)?_?date)\\?["']?\s*:\s*\\?["']([^"']+)"""
)
_UTC_NIGHT = re.compile(r"T(?!00:00:00)(?:0[0-7]|1[4-9]|2)[\d:.]*(?:Z|\+00:?00)")
_LONGEST_CREDIT = len("Ein Interview von ")
_DATELINE = 40
_LONGEST_LINE = 160
_LONGEST_DATE_LINE = 60
_BLOCKS_AROUND = 9
_LEVELS_UP = 5


def read_date(head: Head, layout: Layout, main: list[Block], url: str, title: str = "") -> str:
    written = next(filter(find_date, _stated_dates(head)), "")
    stated = find_date(written)
    if stated and (stated in url.replace("/", "-") or not _UTC_NIGHT.search(written)):
        return stated
    near = _around_the_ends(layout, main, title)
    shown = _first_date(_shown_dates(near, url, head.lang), head.lang)
    # A time in UTC may be a day off the writer's own date.
    if stated and (not shown or abs(date.fromisoformat(stated) - date.fromisoformat(shown)).days > 1):
        return stated
    return shown or _first_date(_remote_dates(head, layout, near), head.lang)


def read_author(head: Head, layout: Layout, main: list[Block], title: str = "") -> str:
    """A person if the page names one, or else whoever it calls its author."""
    site = _letters(f"{head.meta('og:site_name')} {urlsplit(head.base).netloc}")
    fallback = ""
    for names in filter(None, _authors(head, layout, main, title)):
        if _letters(names) not in site:
            return names
        fallback = fallback or names
    return fallback


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _first_date(texts: Iterator[str], lang: str) -> str:
    return next(filter(None, (find_date(text, lang) for text in texts if text)), "")


def _stated_dates(head: Head) -> Iterator[str]:
    yield from map(head.meta, _DATE_METAS[:2])
    yield from (name_in(thing.get("datePublished")) for thing in head.things)
    yield from map(head.meta, _DATE_METAS[2:])


def _shown_dates(near: list[Block], url: str, lang: str) -> Iterator[str]:
    """The surest first."""
    for element in _elements(near, _is_publication_date):
        yield from (element.get(name, "") for name in ("datetime", "content", "title"))
        if len(text := text_of(element)) < _LONGEST_LINE and not _CHANGE.search(text):
            yield text
    yield urlsplit(url).path
    yield from (block.text for block in near if _is_date_line(block, lang) and not _CHANGE.match(block.text))


def _remote_dates(head: Head, layout: Layout, near: list[Block]) -> Iterator[str]:
    """A date that stands elsewhere counts only if the page has no other, which a list of posts would."""
    scripts = _root(layout).iter("script")
    yield _only({find_date(text) for script in scripts for text in _SCRIPT_DATE.findall(script.text or "")})
    yield from map(head.meta, _CHANGE_METAS)
    yield from (name_in(thing.get(key)) for thing in head.things for key in ("dateCreated", "dateModified"))
    titled = _elements(near, lambda element: element.tag in ("time", "abbr", "span"))
    yield from (element.get("datetime") or element.get("title", "") for element in titled)
    for block in near:
        day = find_date(block.text if len(block.text) < _LONGEST_LINE else block.text[:_DATELINE], head.lang)
        yield day if day and _is_own(block.box) else ""
    lines = (block for block in layout.blocks if len(block.text) < 2 * _LONGEST_DATE_LINE)
    dated = ((block, find_date(block.text, head.lang)) for block in lines)
    # Some pages show a clock.
    yield _only({day for block, day in dated if day and _is_own(block.box)} - {date.today().isoformat()})


def _root(layout: Layout) -> Element:
    return layout.boxes[-1].element if layout.boxes else etree.Element("html")


def _only(found: set[str]) -> str:
    found.discard("")
    return found.pop() if len(found) == 1 else ""


def _is_date_line(block: Block, lang: str) -> bool:
    text = block.text
    is_sentence = len(text) > _LONGEST_DATE_LINE and text.endswith((".", "!", "?", "。", ":"))
    return (
        len(text) < _LONGEST_LINE and not is_sentence and bool(find_date(text, lang)) and _is_own(block.box)
    )


def _is_publication_date(element: Element) -> bool:
    marks = _marks(element)
    is_date = element.tag == "time" or _DATE_MARK.search(marks)
    return bool(is_date) and not (_CHANGE.search(marks) and "publish" not in marks)


def _authors(head: Head, layout: Layout, main: list[Block], title: str) -> Iterator[str]:
    """The surest first. A meta tag often holds the owner or the designer of the whole site."""
    yield from _linked_data_authors(head)
    near = _around_the_ends(layout, main, title)
    lines = [block for block in near if len(block.text) < _LONGEST_LINE and block.text != title]
    yield from _marked_authors(near)
    dated = [block for block in lines if _is_date_line(block, head.lang)]
    yield from (credited_in(block.text) for block in dated)
    for name in _AUTHOR_METAS:
        yield _joined(head.metas.get(name, []))
    if credited_in(f"{head.meta('twitter:label1')} Name"):
        yield names_in(head.meta("twitter:data1"), is_stated=True)
    for block in lines:
        if block.box.tag not in HEADINGS and (names := credited_in(block.text)) and _is_own(block.box):
            is_credit = block.text.find(names.partition(",")[0]) <= _LONGEST_CREDIT
            yield names if is_credit and not block.text.endswith(".") else ""
    for block in dated:
        names = names_in(without_dates(block.text))
        yield (
            names
            if " " in names.partition(",")[0] and names.istitle() and names not in title and not block.linked
            else ""
        )
    linked = {up for link in _root(layout).iterfind(".//a[@rel='author']") for up in link.iterancestors()}
    boxes = (
        box for box in layout.boxes if box.element in linked or _marks_author(box.element.get("class", ""))
    )
    yield _only(set(_marked_authors([layout.blocks[box.start] for box in boxes])))


def _linked_data_authors(head: Head) -> Iterator[str]:
    by_id = {thing["@id"]: thing for thing in head.things if isinstance(thing.get("@id"), str)}
    for thing in head.things:
        people = listed(thing.get("author"))
        referred = (by_id.get(str(one.get("@id")), one) if isinstance(one, dict) else one for one in people)
        yield _joined([name_in(one) for one in (*people, *referred)])


def _joined(stated: list[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, (names_in(text, is_stated=True) for text in stated))))


def _marked_authors(blocks: list[Block]) -> Iterator[str]:
    for element in _elements(blocks, _is_author):
        if not any(map(_is_author, element.iterdescendants("a", "span", "div", "p"))):
            text = squeeze(" ".join(map(str, element.itertext())))
            if len(text) < _LONGEST_LINE:
                yield credited_in(text) or names_in(without_dates(text))


def _is_author(element: Element) -> bool:
    is_marked = _marks_author(_marks(element)) or "/author/" in element.get("href", "")
    return is_marked and bool(text_of(element))


@lru_cache(maxsize=4096)
def _marks_author(marks: str) -> bool:
    return bool(_AUTHOR_MARK.search(marks) and not _LABEL_MARK.search(marks))


def _marks(element: Element) -> str:
    return f"{element.get('class', '')} {element.get('rel', '')} {element.get('itemprop', '')}"


def _around_the_ends(layout: Layout, main: list[Block], title: str) -> list[Block]:
    """A byline stands by the headline or at either end of the text, and the nearest comes first."""
    if not main:
        return layout.blocks[: 2 * _BLOCKS_AROUND]
    start, end = layout.blocks.index(main[0]), layout.blocks.index(main[-1])
    headlines = (block for block in layout.blocks[:end] if block.text == title and block.box.tag in HEADINGS)
    headline = next((block.box.start for block in headlines), start)
    order = [at for step in range(_BLOCKS_AROUND // 2) for at in (headline + step, headline - step // 2 - 1)]
    order += [at for step in range(_BLOCKS_AROUND) for at in (start + step, start - step - 1)]
    order += [at for step in range(_BLOCKS_AROUND) for at in (end + step, end - step // 2)]
    return [layout.blocks[at] for at in dict.fromkeys(order) if 0 <= at < len(layout.blocks)]


def _is_own(box: Box | None) -> bool:
    """Whether it is not part of a comment, a caption or another post's teaser."""
    for _ in range(_LEVELS_UP):
        if box is None or box.tag in ("main", "body"):
            break
        element = box.element
        names = f"{element.get('class', '')} {element.get('id', '')}" if element.keys() else ""
        if box.tag == "article":
            return not names.lstrip().startswith(("comment", "div-comment"))
        if box.tag in ("nav", "figcaption", "blockquote", "pre") or (names and _names_others(names)):
            return False
        box = box.parent
    return True


@lru_cache(maxsize=1024)
def _names_others(names: str) -> bool:
    return bool(_OTHERS.search(_STATE_CLASS.sub("", names.lower())))


def _elements(blocks: list[Block], is_wanted: Callable[[Element], bool]) -> Iterator[Element]:
    """Among those of the post's own blocks, and of the small boxes around them."""
    seen: set[Element] = set()
    for block in blocks:
        for box in (block.box, block.box.parent):
            if box is None or box.end - box.start > _BLOCKS_AROUND // 2 or box.element in seen:
                continue
            fresh = [element for element in box.element.iter() if element not in seen]
            seen.update(fresh)
            wanted = [one for one in fresh if (one.keys() or one.tag == "time") and is_wanted(one)]
            if wanted and _is_own(block.box):
                yield from wanted
