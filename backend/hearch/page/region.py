"""Finds the box that holds a page's main text: the one richest in prose that is not boilerplate."""

from itertools import accumulate

from hearch.page.boilerplate import Role, role_of
from hearch.page.layout import HEADINGS, Block, Box, Layout

PROSE_SIZE = 80

_SHORT_LINE_WORTH = 0.5
_LINK_WORTH = -0.3
_MOSTLY_LINKS = 0.6
# One long list of links inside an article must not outweigh the article.
_WORST_PART = -100
# Names mislead often enough that boilerplate is doubted, not ruled out.
_TRUST = {Role.BOILERPLATE: 0.2, Role.COMMENTS: 0.01}
_BONUS_FOR_CONTENT_NAME = 1.3
_BONUS_FOR_ARTICLE = 1.1
# A box inside the best one takes its place when it has this share of its score.
_NEARLY_AS_GOOD = 0.85
_WRAPPER_SHARE = 0.85
_WRAPPER_SHARE_WITH_LANDMARK = 0.25
_LEAST_WRAPPED = 1000
_PARTS_OF_A_TEXT = HEADINGS | {"p", "ul", "ol", "li", "dl", "dd", "pre", "blockquote", "tr"}


def read_roles(layout: Layout, *, is_thread: bool) -> dict[Box, Role]:
    """A box named like boilerplate is plain if it wraps the page's text, as `sidebar-layout` does."""
    roles = {box: role_of(box) for box in layout.boxes}
    prose_before = [0.0, *accumulate(max(0.0, _worth(block)) for block in layout.blocks)]
    marked = [box for box in layout.boxes if box.tag == "main" or roles[box] is Role.CONTENT]
    headlines = [block.box for block in layout.blocks if block.box.tag == "h1" and not block.linked]
    for box, role in roles.items():
        prose = prose_before[box.end] - prose_before[box.start]
        if role is Role.BOILERPLATE and prose > _WRAPPER_SHARE_WITH_LANDMARK * prose_before[-1]:
            # Beside a short post, a true sidebar or footer also holds most of the prose.
            holds_most = prose > max(_WRAPPER_SHARE * prose_before[-1], _LEAST_WRAPPED)
            if holds_most or any(map(box.holds, marked + headlines)):
                roles[box] = Role.PLAIN
        elif is_thread and role in (Role.COMMENTS, Role.CONTENT):
            roles[box] = Role.PLAIN
    return roles


def main_box(layout: Layout, roles: dict[Box, Role], *, is_thread: bool) -> Box:
    scores = _scores(layout, roles, 0 if is_thread else _WORST_PART)
    best = max(layout.boxes, key=scores.__getitem__)
    if scores[best] <= 0:
        return layout.boxes[-1]
    enough = _NEARLY_AS_GOOD * scores[best]
    box = next(box for box in layout.boxes if scores[box] >= enough and best.holds(box))
    while box.parent and box.parent.parent and _is_only_a_part(box, roles[box]):
        box = box.parent
    return box


def _is_only_a_part(box: Box, role: Role) -> bool:
    return role is not Role.CONTENT and (box.end - box.start == 1 or box.tag in _PARTS_OF_A_TEXT)


def _worth(block: Block) -> float:
    if block.linked > _MOSTLY_LINKS * block.size:
        return _LINK_WORTH * block.linked
    plain = block.size - block.linked
    return plain if plain >= PROSE_SIZE else _SHORT_LINE_WORTH * plain


def _scores(layout: Layout, roles: dict[Box, Role], worst_part: float) -> dict[Box, float]:
    worth = dict.fromkeys(layout.boxes, 0.0)
    for block in layout.blocks:
        worth[block.box] += _worth(block)
    for box in layout.boxes:
        if box.parent in worth and roles[box] not in _TRUST:
            worth[box.parent] += max(worth[box], worst_part)
    trust: dict[Box | None, float] = {}
    for box in reversed(layout.boxes):
        trust[box] = trust.get(box.parent, 1.0) * _TRUST.get(roles[box], 1.0)
    return {box: worth[box] * trust[box] * _bonus(box, roles[box]) for box in layout.boxes}


def _bonus(box: Box, role: Role) -> float:
    if role is Role.CONTENT:
        return _BONUS_FOR_CONTENT_NAME
    return _BONUS_FOR_ARTICLE if box.tag in ("article", "main") else 1.0
