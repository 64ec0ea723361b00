"""Picks a page's main text: its main box cleared of boilerplate, and the introduction above that box."""

from dataclasses import dataclass
from itertools import islice

from hearch.page.boilerplate import Role
from hearch.page.layout import Block, Box, Layout, size_of
from hearch.page.markup import Element, squeeze
from hearch.page.region import PROSE_SIZE, main_box, read_roles
from hearch.page.tidying import is_stock_line, tidied
from hearch.text.sentences import count_words

_MOST_BLOCKS_ABOVE = 25
# With less than this many times its captions' size, a text is a photo post's and keeps them.
_CAPTION_FACTOR = 4
_LITTLE_TEXT = 300
_LONGEST_ASIDE = 600
_FRAME = ("header", "nav", "aside", "footer")
_MOST_PICTURES = 100
_LEAST_DESCRIPTION_WORDS = 3


@dataclass(frozen=True, slots=True)
class Content:
    blocks: list[Block]
    region: list[Block]
    """All of the page that is not boilerplate, with its lists of links."""


def read_content(layout: Layout, description: str = "", *, is_thread: bool = False) -> Content:
    """`description` is the page's own summary, which often repeats its introduction."""
    if not layout.blocks:
        return Content([], [])
    roles = read_roles(layout, is_thread=is_thread)
    main = main_box(layout, roles, is_thread=is_thread)
    inside = _without_boilerplate(layout, main, roles)
    region = _without_boilerplate(layout, layout.boxes[-1], roles)
    blocks = _introduction(layout, main, region, description) + tidied(inside, layout)
    if size_of(blocks) < _LONGEST_ASIDE and region and set(region).isdisjoint(inside):
        # The only prose was boilerplate after all, such as a few lines about the author beside a photo.
        blocks, main = [], _marked_box(layout, roles, region)
    if size_of(blocks) < _LITTLE_TEXT:
        # So little prose says nothing about where the content is: it may be pictures, a list or a table.
        inside = _without_boilerplate(layout, _marked_surroundings(main, roles), roles)
        wider = tidied(inside, layout)
        blocks = max(blocks, wider if size_of(wider) >= PROSE_SIZE else inside, key=size_of)
    return Content(blocks or region or layout.blocks, region)


def picture_descriptions(root: Element) -> list[str]:
    """The alternative texts that read like descriptions, which may be all the words of a photo post."""
    pictures = (image for image in root.iter("img") if next(image.iterancestors(*_FRAME), None) is None)
    texts = (squeeze(image.get("alt", "")) for image in islice(pictures, _MOST_PICTURES))
    return list(dict.fromkeys(text for text in texts if count_words(text) >= _LEAST_DESCRIPTION_WORDS))


def _marked_box(layout: Layout, roles: dict[Box, Role], region: list[Block]) -> Box:
    """The surroundings of the first words that lie in marked content, or else the whole page."""
    whole = layout.boxes[-1]
    surroundings = (_marked_surroundings(block.box, roles) for block in region[:_MOST_BLOCKS_ABOVE])
    return next((box for box in surroundings if box is not whole), whole)


def _marked_surroundings(box: Box, roles: dict[Box, Role]) -> Box:
    """The nearest box that the page itself calls its content, or else the whole page."""
    while box.parent in roles and box.tag not in ("article", "main") and roles[box] is not Role.CONTENT:
        box = box.parent
    return box


def _without_boilerplate(layout: Layout, top: Box, roles: dict[Box, Role]) -> list[Block]:
    kept, captions = {top}, set()
    for box in reversed(layout.boxes):
        if box.parent in kept and roles[box] not in (Role.BOILERPLATE, Role.COMMENTS):
            kept.add(box)
            if roles[box] is Role.CAPTION or box.parent in captions:
                captions.add(box)
    blocks = [block for block in layout.blocks[top.start : top.end] if block.box in kept]
    text = [block for block in blocks if block.box not in captions]
    return text if size_of(text) > _CAPTION_FACTOR * (size_of(blocks) - size_of(text)) else blocks


def _introduction(layout: Layout, main: Box, region: list[Block], description: str) -> list[Block]:
    """The prose between the headline and the main box."""
    if any(block.box.tag == "h1" for block in layout.blocks[main.start : main.start + 3]):
        return []
    above = layout.blocks[max(0, main.start - _MOST_BLOCKS_ABOVE) : main.start]
    headline = next((block for block in reversed(above) if block.box.tag == "h1"), None)
    if headline is None or headline.linked:
        return []  # A linked headline is the site's name, and its tagline follows.
    allowed, summary = set(region), description[: PROSE_SIZE // 2]
    return [
        block
        for block in above[above.index(headline) + 1 :]
        if block.size - block.linked >= PROSE_SIZE
        and (block in allowed or (summary and block.text.startswith(summary)))
        and not is_stock_line(block)
    ]
