"""Picks a page's main text: find the box that is richest in prose, then clear the furniture out of it."""

from hearch.page.furniture import Role, role_of
from hearch.page.layout import HEADINGS, Block, Box, Layout

P = dict(
    prose=80,
    short=0.3,
    link=0.5,
    furn=0.2,
    comm=0.03,
    content=1.3,
    tight=0.85,
    wrap=0.7,
    lr=0.6,
    floor=200,
    art=1.1,
)


def main_blocks(layout: Layout, *, is_thread: bool = False) -> list[Block]:
    if not layout.blocks:
        return []
    roles = {box: role_of(box) for box in layout.boxes}
    if is_thread:
        roles = {
            box: Role.PLAIN if role in (Role.COMMENTS, Role.CONTENT) else role for box, role in roles.items()
        }
    _forgive_wrappers(layout, roles)
    main = _richest_box(layout, roles)
    blocks = _without_furniture(layout, main, roles)
    return _trimmed(blocks) or blocks


def _worth(block: Block) -> float:
    plain = block.size - block.linked
    if block.linked > P["lr"] * block.size:
        return -P["link"] * block.linked
    return plain if plain >= P["prose"] else P["short"] * plain


def _forgive_wrappers(layout: Layout, roles: dict[Box, Role]) -> None:
    sums = [0.0]
    for block in layout.blocks:
        sums.append(sums[-1] + max(0, _worth(block)))
    for box, role in roles.items():
        if role is Role.FURNITURE and sums[box.end] - sums[box.start] > P["wrap"] * sums[-1]:
            roles[box] = Role.PLAIN


def _richest_box(layout: Layout, roles: dict[Box, Role]) -> Box:
    worth = dict.fromkeys(layout.boxes, 0.0)
    for block in layout.blocks:
        worth[block.box] += _worth(block)
    for box in layout.boxes:
        if box.parent in worth and roles[box] in (Role.PLAIN, Role.CONTENT):
            worth[box.parent] += max(worth[box], -P["floor"])
    trust: dict[Box | None, float] = {}
    scores = {}
    for box in reversed(layout.boxes):
        role = roles[box]
        factor = P["furn"] if role is Role.FURNITURE else P["comm"] if role is Role.COMMENTS else 1
        trust[box] = trust.get(box.parent, 1.0) * factor
        bonus = P["content"] if role is Role.CONTENT else P["art"] if box.tag in ("article", "main") else 1
        scores[box] = worth[box] * trust[box] * bonus
    best = max(layout.boxes, key=scores.__getitem__)
    if scores[best] <= 0:
        return layout.boxes[-1]
    best = next(
        box
        for box in layout.boxes
        if scores[box] >= P["tight"] * scores[best] and best.start <= box.start and box.end <= best.end
    )
    while best.parent in worth and (
        (best.end - best.start == 1
        and roles[best] is not Role.CONTENT)
        or best.tag in ("p", "ul", "ol", "pre", "blockquote")
    ):
        best = best.parent
    return best


def _without_furniture(layout: Layout, main: Box, roles: dict[Box, Role]) -> list[Block]:
    kept = {main}
    for box in reversed(layout.boxes):
        if box.parent in kept and roles[box] in (Role.PLAIN, Role.CONTENT):
            kept.add(box)
    return [block for block in layout.blocks[main.start : main.end] if block.box in kept]


def _trimmed(blocks: list[Block]) -> list[Block]:
    kept = [b for b in blocks if b.linked <= 0.8 * b.size]
    while kept and kept[-1].box.tag in HEADINGS:
        kept.pop()
    return kept
