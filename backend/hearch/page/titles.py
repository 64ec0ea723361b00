"""A page's own title, told apart from its site's name."""

import html
import re
from urllib.parse import urlsplit

from hearch.page.head import Head, name_in
from hearch.page.layout import HEADINGS, Block, Layout
from hearch.page.markup import squeeze, text_of

_SEPARATOR = re.compile(
    r"\s+(?:[-–—|·•@«»‹›<>~/\\:#*♥❤☆★_]{1,3}|::)\s+|\s*[|｜·]\s*|(?<=[\u3040-\u9fff])\s*(?:_|——|－)\s*"
)
_SITE_HEADING = re.compile(r"(?:site|blog|brand|navbar|masthead)[-_]*(?:title|name|brand)|logo|^brand$", re.I)
_POST_HEADING = re.compile(r"(?:post|entry|article|page)[-_]*(?:title|head)|p-name|headline", re.IGNORECASE)
_PLACEHOLDERS = frozenset({"", "untitled", "untitleddocument", "document", "home", "index", "blog", "post"})
_NOT_A_LETTER = re.compile(r"[\W_]+")
_LONGEST_TITLE = 200


def read_site_name(head: Head) -> str:
    things = (thing for thing in head.things if thing.get("@type") == "WebSite")
    return head.meta("og:site_name", "application-name") or next(map(name_in, things), "")


def read_titles(head: Head, layout: Layout, main: list[Block], url: str) -> tuple[str, str]:
    """The page's title and its site's name. The first is the second only when the page has no other."""
    site_name = read_site_name(head)
    headings = [block for block in layout.blocks if block.box.tag in HEADINGS]
    site_keys = _site_keys(site_name, headings, url)
    own = [
        block for block in headings if _key(block.text) not in site_keys and block.size < 3 * _LONGEST_TITLE
    ]
    social = squeeze(html.unescape(head.meta("og:title", "twitter:title")))
    for stated in (head.title, social):
        title, rest = _split(
            stated.strip(" |-–·"), site_keys, {_key(block.text) for block in own}, _key(social)
        )
        site_name = site_name or rest
        if (
            _key(title) not in site_keys
            and _NOT_A_LETTER.sub("", title)
            and not _is_slogan(title, rest, own, url)
        ):
            return title, site_name
    is_front = urlsplit(url).path.strip("/") in ("", "index.html")
    heading = "" if is_front and head.title else _post_heading(own, layout, main)
    first_line = main[0].text.partition("\n")[0][: _LONGEST_TITLE // 2] if main else ""
    return heading or head.title or site_name or first_line, site_name or head.title


def _key(text: str) -> str:
    return _NOT_A_LETTER.sub("", text.casefold()) or text


def _site_keys(site_name: str, headings: list[Block], url: str) -> set[str]:
    """Every form in which the site's name may appear."""
    host = urlsplit(url).netloc.removeprefix("www.")
    names = [site_name, host, f"www.{host}", host.partition(".")[0]]
    names += [block.text for block in headings[:3] if _names_the_site(block, host)]
    return _PLACEHOLDERS | set(map(_key, names))  # type: ignore[return-value]


def _names_the_site(heading: Block, host: str) -> bool:
    element = heading.box.element
    if _SITE_HEADING.search(f"{element.get('class', '')} {element.get('id', '')}"):
        return not _POST_HEADING.search(element.get("class", ""))
    anchor = next(element.iterancestors("a"), None)
    anchor = element.find(".//a") if anchor is None else anchor
    if anchor is None or _key(text_of(anchor)) == "" or heading.linked < 0.8 * heading.size:
        return False
    return bool(
        re.fullmatch(
            rf"(?:(?:https?:)?//(?:www\.)?{re.escape(host)}/?|/|(?:\.\./)+)(?:index\.html)?",
            anchor.get("href", ""),
        )
    )


def _split(stated: str, site_keys: set[str], heading_keys: set[str], social_key: str) -> tuple[str, str]:
    """Cuts the site's name off either end. The page's headings and Open Graph title show which end."""
    if _key(stated) in heading_keys:
        return stated, ""
    cuts = [(stated[: cut.start()], stated[cut.end() :]) for cut in _SEPARATOR.finditer(stated[:1000])]
    cuts = [(left, right) for left, right in cuts if left and right]
    pairs = [*reversed(cuts), *((right, left) for left, right in cuts)]
    if ": " in stated:
        name, _, title = stated.partition(": ")
        pairs += [(title, name)] if _key(name) in site_keys else []
    named = [pair for pair in pairs if _key(pair[1]) in site_keys - _PLACEHOLDERS]
    headed = [pair for pair in pairs if _key(pair[0]) in heading_keys]
    social = [pair for pair in pairs if _key(pair[0]) == social_key and social_key not in site_keys]
    barred = [
        pair
        for pair in cuts[-1:]
        if "|" in stated[len(pair[0]) : -len(pair[1])] and len(pair[1]) < len(pair[0])
    ]
    headed.sort(key=lambda pair: -len(pair[0]))
    return next(
        iter([pair for pair in named if pair in headed] + social + headed[:1] * (not named) + named + barred),
        (stated, ""),
    )


def _is_slogan(title: str, rest: str, headings: list[Block], url: str) -> bool:
    """Whether the title is the same on every page: a heading marked as the post's says something else."""
    marked = [block for block in headings if _is_marked(block)]
    if len(marked) != 1 or urlsplit(url).path.strip("/") == "":
        return False
    stated, heading = title.casefold(), marked[0].text.casefold()
    pairs = {heading[at : at + 3] for at in range(len(heading) - 2)}
    return not rest and sum(pair in stated for pair in pairs) < 0.2 * len(pairs)


def _is_marked(heading: Block) -> bool:
    element = heading.box.element
    return bool(_POST_HEADING.search(f"{element.get('class', '')} {element.get('itemprop', '')}"))


def _post_heading(headings: list[Block], layout: Layout, main: list[Block]) -> str:
    """The highest heading that stands above the main text's first real paragraph, the nearest of equals."""
    opening = next((block for block in main if block.box.tag not in HEADINGS and block.size > 60), None)
    end = layout.blocks.index(opening) if opening else len(layout.blocks)
    above = [block for block in headings if block.box.start < end and block.box.tag <= "h3"]
    best = min(reversed(above), key=lambda block: (not _is_marked(block), block.box.tag), default=None)
    return squeeze(best.text) if best else ""
