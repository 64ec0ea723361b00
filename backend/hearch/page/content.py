"""Picks a page's main text: its main box cleared of furniture, and the introduction above that box."""

import re
from dataclasses import dataclass
from itertools import groupby

from hearch.page.furniture import Role
from hearch.page.layout import HEADINGS, Block, Box, Layout
from hearch.page.region import PROSE_SIZE, main_box, read_roles

_ONLY_LINKS = 0.8
_LONGEST_LINK_RUN = 2
_MOST_BLOCKS_ABOVE = 25
# Below this many times their captions' size, the text is a photo post's and the captions are part of it.
_CAPTION_FACTOR = 4
_LITTLE_TEXT = 200
_LONGEST_STOCK_LINE = 200
_STOCK_LINE = re.compile(
    r"""\W*(?: (?:share|like)\ (?:this|on)\b | (?:this\ entry\ was\ )?posted\ (?:in|on|by)\b | filed\ under
           | (?:tags?|tagged|categor(?:y|ies)|labels|etiquetas|schlagw\w+|kategorien?|タグ|标签|分类)\s*[:：]
           | (?:read\ (?:more|also|next)|related|see\ also|lesen\ sie\ auch|mehr\ zum\ thema|lee\ también)\s*:
           | you\ (?:might|may)\ (?:also\ )?like | related\ (?:posts|articles) | advertisement$ | anzeige$
           | (?:subscribe|sign\ up)\ (?:now|to|for)\b | powered\ by | leave\ a\ (?:comment|reply)
           | (?:\d+|no)\ comments?$ | (?:photo|foto|image\ credit)s?: | copyright\ (?:©|\(c\)|\d) | 版权声明 )
      | .*(?: © | all\ rights\ reserved | enable\ javascript | \b(?:we|site)\ uses?\ cookies
            | (?:contains?|uses)\ affiliate\ links | \b(?:our|unseren|nuestra)\ newsletter )""",
    re.IGNORECASE | re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Content:
    blocks: list[Block]
    region: list[Block]
    """All of the page that is not furniture, with its lists of links."""


def read_content(layout: Layout, description: str = "", *, is_thread: bool = False) -> Content:
    """`description` is the page's own summary, which often repeats its introduction."""
    if not layout.blocks:
        return Content([], [])
    roles = read_roles(layout, is_thread=is_thread)
    main = main_box(layout, roles, is_thread=is_thread)
    inside = _without_furniture(layout, main, roles)
    region = _without_furniture(layout, layout.boxes[-1], roles)
    blocks = _introduction(layout, main, region, description) + _without_stock_lines(inside)
    return Content(blocks or inside or region or layout.blocks, region)


def _without_furniture(layout: Layout, top: Box, roles: dict[Box, Role]) -> list[Block]:
    kept, captions = {top}, set()
    for box in reversed(layout.boxes):
        if box.parent in kept and roles[box] not in (Role.FURNITURE, Role.COMMENTS):
            kept.add(box)
            if roles[box] is Role.CAPTION or box.parent in captions:
                captions.add(box)
    blocks = [block for block in layout.blocks[top.start : top.end] if block.box in kept]
    text = [block for block in blocks if block.box not in captions]
    return text if _size(text) > _CAPTION_FACTOR * (_size(blocks) - _size(text)) else blocks


def _size(blocks: list[Block]) -> int:
    return sum(block.size for block in blocks)


def _introduction(layout: Layout, main: Box, region: list[Block], description: str) -> list[Block]:
    """The prose between the headline and the main box."""
    if any(block.box.tag == "h1" for block in layout.blocks[main.start : main.start + 3]):
        return []
    above = layout.blocks[max(0, main.start - _MOST_BLOCKS_ABOVE) : main.start]
    headline = max((at for at, block in enumerate(above) if block.box.tag == "h1"), default=len(above))
    is_site_name = headline < len(above) and above[headline].linked > 0
    allowed = set() if is_site_name else set(region).intersection(above[headline + 1 :])
    summary = description[: PROSE_SIZE // 2]
    return [
        block
        for at, block in enumerate(above)
        if block.size - block.linked >= PROSE_SIZE
        and not _is_stock_line(block)
        and (
            block in allowed
            or (at > headline and not is_site_name and summary and block.text.startswith(summary))
        )
    ]


def _without_stock_lines(blocks: list[Block]) -> list[Block]:
    kept: list[Block] = []
    for is_links, group in groupby((block for block in blocks if not _is_stock_line(block)), _is_navigation):
        run = list(group)
        if not is_links or (
            kept
            and len(run) <= _LONGEST_LINK_RUN
            and run[-1] is not blocks[-1]
            and all(b.box.tag in ("p", "li") or b.box.tag in HEADINGS for b in run)
        ):
            kept += run
    while len(kept) > 1 and kept[-1].box.tag in HEADINGS:
        kept.pop()
    return kept


def _is_stock_line(block: Block) -> bool:
    return (
        len(block.text) < _LONGEST_STOCK_LINE
        and block.box.tag != "pre"
        and bool(_STOCK_LINE.match(block.text))
    )


def _is_navigation(block: Block) -> bool:
    """Links to other sites are what a link blog has to say; links within the site are its menus."""
    return block.linked > _ONLY_LINKS * block.size and block.leads_inward
