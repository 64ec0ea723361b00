"""A page's own title, told apart from its site's name."""

import html
import re
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from hearch.page.head import Head, name_in
from hearch.page.layout import HEADINGS, Block, Layout
from hearch.page.markup import squeeze, text_of
from hearch.page.model import Link
from hearch.page.urls import site_root, url_key
from hearch.text.sentences import count_words

_SEPARATOR = re.compile(
    r" (?:[-–—•@«»‹›<>~/\\:#*♥❤☆★⋆_]{1,3}) | ?[|｜·] ?|(?<=[\u3040-\u9fff]) ?(?:_|——|－) ?"
)
_SITE_HEADING = re.compile(r"(?:site|navbar|masthead|header)[-_]*(?:name|brand)|site[-_]*title|logo", re.I)
_POST_HEADING = re.compile(r"(?:post|entry|article)[-_]*(?:title|head)|p-name|headline", re.IGNORECASE)
_PLACEHOLDERS = frozenset({"", "untitled", "untitleddocument", "document", "home", "index", "post", "blog"})
_NOT_A_LETTER = re.compile(r"[\W_]+")
_LONGEST_STATED = 1000
_LONGEST_HEADING = 200
_LONGEST_FIRST_LINE = 80
_FIRST_FEW = 4
_LEAST_TELLING_LETTERS = 6
_OPENING_SIZE = 60
_LEAST_HEADLINE_WORDS = 3
_ALIKE, _AKIN, _UNLIKE = 0.7, 0.3, 0.25


class Titles(NamedTuple):
    page: str
    site: str


def read_titles(head: Head, layout: Layout, main: list[Block], links: tuple[Link, ...], url: str) -> Titles:
    """A page takes its site's name only when it has no title of its own."""
    things = (thing for thing in head.things if thing.get("@type") == "WebSite")
    site_name = head.meta("og:site_name", "application-name") or next(map(name_in, things), "")
    headings = [block for block in layout.blocks if block.box.tag in HEADINGS]
    site_keys = _site_keys(site_name, headings, links, url) | {_key(head.meta("author"))}
    own = [
        block
        for block in headings
        if len(block.text) < _LONGEST_HEADING and _key(block.text) not in site_keys
    ]
    is_front = url_key(url) == url_key(site_root(url))
    social = squeeze(html.unescape(head.meta("og:title", "twitter:title")))
    for stated in (head.title, social):
        title, rest = _split(stated[:_LONGEST_STATED].strip(" |-–·"), site_keys, own, _key(social), url)
        site_name = site_name or rest
        if _key(title) not in site_keys and _key(title) not in _PLACEHOLDERS:
            if not is_front and (headline := _headline(title, head, own, layout, main, url)):
                return Titles(headline, site_name)
            better = "" if is_front else _contradicting_heading(title, rest, own, url)
            return Titles(better or title, site_name or (title if better else ""))
    if is_front and _key(head.title) not in _PLACEHOLDERS:
        return Titles(site_name or head.title, site_name or head.title)
    first_line = main[0].text.partition("\n")[0][:_LONGEST_FIRST_LINE] if main else ""
    return Titles(_heading_above(own, layout, main) or first_line or head.title or site_name, site_name)


def _key(text: str) -> str:
    return _NOT_A_LETTER.sub("", text.casefold()) or text


def _site_keys(site_name: str, headings: list[Block], links: tuple[Link, ...], url: str) -> set[str]:
    """Every form of the site's name: as stated, as its host, and as the link to its front page."""
    host = urlsplit(url).netloc.removeprefix("www.")
    root = site_root(url)
    fronts = (root, f"{root}index.html", root.replace("https:", "http:", 1))
    names = [site_name, host, f"www.{host}", host.partition(".")[0]]
    names += [link.text for link in links if link.url in fronts]
    names += [block.text for block in headings[:_FIRST_FEW] if _SITE_HEADING.search(_names_of(block))]
    return set(map(_key, names))


def _names_of(heading: Block) -> str:
    return " ".join(heading.box.element.get(name, "") for name in ("class", "itemprop"))


def _split(stated: str, site_keys: set[str], headings: list[Block], social_key: str, url: str) -> Titles:
    """Cuts the site's name off either end. What else the page says of itself shows which end."""
    heading_keys = {_key(block.text) for block in headings}
    if _key(stated) in heading_keys:
        return Titles(stated, "")
    # A trail such as "Site » Archive » Post".
    trail, _, last = stated.rpartition(" » ")
    if trail and _key(last) in heading_keys:
        return Titles(last, trail.partition(" » ")[0])
    separators = list(_SEPARATOR.finditer(stated))
    cuts = [Titles(stated[: cut.start()], stated[cut.end() :]) for cut in separators]
    readings = [*reversed(cuts), *(Titles(right, left) for left, right in cuts)]
    name, _, rest = stated.partition(": ")
    opening, _, ending = stated.rpartition(": ")
    by_colon = (Titles(rest, name), Titles(opening, ending))
    named = [titles for titles in (*readings, *by_colon) if all(titles) and _key(titles.site) in site_keys]
    headed = [titles for titles in readings if _key(titles.page) in heading_keys]
    social = [
        titles for titles in readings if _key(titles.page) == social_key and social_key not in site_keys
    ]
    # A dash may be the author's own, but a bar is nearly always the theme's.
    barred = cuts[-1:] if separators and separators[-1][0].strip() in ("|", "｜", "·") else []
    path = unquote(urlsplit(url).path)
    if headed and headed[0] not in cuts and not _is_surely_the_post(headed[0].page, headings, path):
        # The heading that ends the title may as well be the site's name. Unless the address tells, keep both.
        headed, barred = [titles for titles in cuts if _is_named_by(titles.page, path)], []
    host = urlsplit(url).netloc.rpartition(".")[0]
    hosted = [titles for titles in cuts[-1:] if _share(host.removeprefix("www."), titles.site) > _ALIKE]
    both = [titles for titles in named if titles in headed]
    return next(iter(both + social + named + headed + barred + hosted), Titles(stated, ""))


def _headline(
    title: str, head: Head, headings: list[Block], layout: Layout, main: list[Block], url: str
) -> str:
    """What the reader sees above the text, where the title is that with additions, or written for engines."""
    stated = [head.meta("og:title"), head.meta("twitter:title")]
    stated += [name_in(thing.get("headline")) for thing in head.things]
    stated_keys = {_key(html.unescape(text)) for text in stated if text} - {_key(head.title)}
    above = _above_the_text(headings, layout, main)
    if any(_key(block.text) == _key(title) for block in headings):
        return ""
    tops = [block for block in above if block.box.tag == "h1" or _POST_HEADING.search(_names_of(block))]
    for block in (*tops, *above):
        if _key(block.text) in stated_keys:
            return _without_date(block)
    path = unquote(urlsplit(url).path)
    for block in tops:
        text = _without_date(block)
        if _key(title) in _key(text) and (_SEPARATOR.search(text) or "\n" in block.text):
            continue  # A trail or a kicker stands in the heading.
        is_part = _key(text) in _key(head.title)
        is_akin = _share(text, title) > _AKIN or _share(title, text) > _ALIKE or _is_named_by(text, path)
        is_most = 2 * len(text) > len(title) or _is_named_by(text, path)
        if count_words(text) >= _LEAST_HEADLINE_WORDS and is_akin and (is_most or not is_part):
            return text
    return ""


def _is_surely_the_post(title: str, headings: list[Block], path: str) -> bool:
    heading = next(block for block in headings if _key(block.text) == _key(title))
    in_article = next(heading.box.element.iterancestors("article", "main"), None) is not None
    is_marked = bool(_POST_HEADING.search(_names_of(heading)))
    return heading.box.tag != "h1" or in_article or is_marked or _is_named_by(title, path)


def _contradicting_heading(title: str, site_name: str, headings: list[Block], url: str) -> str:
    """The heading that names the post, where the title is one that every page of the site may carry."""
    marked = [block for block in headings if _POST_HEADING.search(_names_of(block))]
    slug = unquote(urlsplit(url).path)
    if _share(title, slug) > _UNLIKE or any(_key(block.text) == _key(title) for block in marked):
        return ""
    addressed = [block for block in headings[:_FIRST_FEW] if _is_named_by(block.text, slug)]
    if site_name:
        # With the site's name accounted for, a headline that is neither it nor the title is the post's.
        is_shown = any(_share(title, block.text) > _ALIKE for block in headings)
        headlines = [block for block in headings if block.box.tag == "h1" and "title" in _names_of(block)]
        marked = [block for block in headlines if not is_shown and _share(site_name, block.text) < _UNLIKE]
    for block in addressed + (marked if len(marked) == 1 else []):
        if _share(block.text, title) < _UNLIKE:
            return _without_date(block)
    return ""


def _is_named_by(heading: str, path: str) -> bool:
    last = re.sub(r"\.\w+$", "", path.removesuffix("index.html").rstrip("/").rpartition("/")[2])
    is_telling = min(len(_key(heading)), len(_key(last))) >= _LEAST_TELLING_LETTERS
    return is_telling and max(_share(heading, last), _share(last, heading)) > _ALIKE


def _without_date(heading: Block) -> str:
    text = squeeze(heading.text)
    for part in heading.box.element.iterdescendants("time", "span", "small"):
        if part.tag == "time" or "date" in part.get("class", ""):
            text = text.replace(text_of(part), "").strip() or text
    return text


def _share(part: str, whole: str) -> float:
    """How much of one text is found in another, by runs of three letters."""
    part, whole = _key(part), _key(whole)
    runs = {part[at : at + 3] for at in range(max(1, len(part) - 2))}
    return sum(run in whole for run in runs) / len(runs)


def _above_the_text(headings: list[Block], layout: Layout, main: list[Block]) -> list[Block]:
    """The headings above the main text's first real paragraph, the nearest first."""
    opening = next(
        (block for block in main if block.box.tag not in HEADINGS and block.size > _OPENING_SIZE), None
    )
    end = layout.blocks.index(opening) if opening else len(layout.blocks)
    return [block for block in reversed(headings) if block.box.start < end]


def _heading_above(headings: list[Block], layout: Layout, main: list[Block]) -> str:
    """The highest heading above the main text; of equals, the nearest."""
    above = _above_the_text(headings, layout, main)
    best = min(
        above, key=lambda block: (not _POST_HEADING.search(_names_of(block)), block.box.tag), default=None
    )
    return _without_date(best) if best else ""
