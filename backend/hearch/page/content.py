"""Picks a page's main text."""

from hearch.page.layout import Block, Layout


def main_blocks(layout: Layout) -> list[Block]:
    return [block for block in layout.blocks if block.linked < 0.5 * block.size]
