"""Removes the stray lines that no class name gave away: stock phrases, menus, labels of widgets."""

import re
from collections import Counter
from itertools import groupby, pairwise

from hearch.page.layout import HEADINGS, Block, Layout, size_of
from hearch.page.region import PROSE_SIZE

_ONLY_LINKS = 0.8
_LONGEST_LINK_RUN = 2
_RUNNING_TEXT = HEADINGS | {"p", "li"}
_MOSTLY_PARAGRAPHS = 0.7
_LONGEST_LABEL = 150
_LEAST_REPEATS = 3
_LONGEST_STOCK_LINE = 200
_STOCK_OPENING = re.compile(
    r"""\W*(?: (?:share|like)\ (?:this|on)\b | this\ entry\ was\ posted | posted\ (?:in|on|by)\b
      | (?:tags?|tagged|categor(?:y|ies)|labels|etiquetas|schlagw\w+|kategorien?|タグ|标签|分类)\s*[:：]
      | (?:read\ (?:more|also|next)|related|see\ also|lesen\ sie\ auch|mehr\ zum\ thema|lee\ también)\s*:
      | you\ (?:might|may)\ (?:also\ )?like\W*$ | related\ (?:posts|articles) | advertisement$ | anzeige$
      | (?:subscribe|sign\ up)\ (?:now|to|for)\b | powered\ by | leave\ a\ (?:comment|reply) | filed\ under
      | (?:\d+|no)\ comments?(?:\ yet)?\W*$ | comments\ are\ closed | sorry,\ the\ comment\ form
      | (?:photo|foto|image\ credit)s?: | copyright\ (?:\(c\)|\d) | 版权声明 )""",
    re.VERBOSE,
)
_STOCK_PHRASES = re.compile(
    "©|all rights reserved|enable javascript|we use cookies|site uses cookies|contains? affiliate links"
    "|our newsletter|unseren newsletter|nuestra newsletter"
)


def tidied(blocks: list[Block], layout: Layout) -> list[Block]:
    kept = _without_labels(_without_menus([block for block in blocks if not is_stock_line(block)]))
    return _without_orphans(kept, layout)


def is_stock_line(block: Block) -> bool:
    if len(block.text) > _LONGEST_STOCK_LINE or block.preformatted:
        return False
    text = block.text.lower()
    return bool(_STOCK_OPENING.match(text) or _STOCK_PHRASES.search(text))


def _without_menus(blocks: list[Block]) -> list[Block]:
    """A link or two amid the text belongs to it."""
    kept: list[Block] = []
    for is_links, group in groupby(blocks, _is_navigation):
        run = list(group)
        is_amid = kept and run[-1] is not blocks[-1] and len(run) <= _LONGEST_LINK_RUN
        if not is_links or (is_amid and all(block.box.tag in _RUNNING_TEXT for block in run)):
            kept += run
    return kept


def _is_navigation(block: Block) -> bool:
    """Links to other sites are what a link blog has to say; links within the site are its menus."""
    return block.leads_inward and block.linked > _ONLY_LINKS * block.size and not block.preformatted


def _without_labels(blocks: list[Block]) -> list[Block]:
    """A short `div` is a widget's label if it recurs, or if the author writes in `p`."""
    paragraphs = size_of(block for block in blocks if block.box.tag == "p" and block.size > PROSE_SIZE)
    writes_paragraphs = paragraphs > _MOSTLY_PARAGRAPHS * size_of(blocks)
    repeats = Counter(block.text for block in blocks)

    def is_label(block: Block) -> bool:
        if block.size > _LONGEST_LABEL or block.preformatted or block.box.tag in ("p", "tr"):
            return False
        is_loose = block.box.tag == "div" and next(block.box.element.iterancestors("li"), None) is None
        return repeats[block.text] >= _LEAST_REPEATS or (writes_paragraphs and is_loose)

    return [block for block in blocks if not is_label(block)]


def _without_orphans(blocks: list[Block], layout: Layout) -> list[Block]:
    """Drops the heading of a list of links that was itself dropped, and headings with nothing after them."""
    present = set(blocks)
    orphans = {
        block
        for block, following in pairwise(layout.blocks)
        if block.box.tag in HEADINGS and following not in present and _is_navigation(following)
    }
    kept = [block for block in blocks if block not in orphans]
    while len(kept) > 1 and kept[-1].box.tag in HEADINGS:
        kept.pop()
    return kept
