"""Turns what a server sent into a Page."""

from dataclasses import replace

from hearch.page import links
from hearch.page.content import main_blocks
from hearch.page.encoding import decode
from hearch.page.fingerprint import fingerprint
from hearch.page.head import read_head
from hearch.page.layout import HEADINGS, lay_out
from hearch.page.markup import MAX_PAGE_BYTES, check_size, parse_html, squeeze
from hearch.page.model import Page
from hearch.text.language import detect_language
from hearch.text.sentences import count_words

MAX_TEXT_CHARACTERS = 500_000
MAX_TITLE_CHARACTERS = 300


def read_page(content: bytes, url: str, content_type: str = "") -> Page:
    """Raises InputError past the limits in `markup`."""
    check_size(content, MAX_PAGE_BYTES, "a page")
    root = parse_html(decode(content, content_type))
    head = read_head(root, url)
    blocks = main_blocks(lay_out(root))
    found = links.read_links(root, head)
    return replace(
        page_from_text(url, head.title, "\n".join(block.text for block in blocks), head.lang),
        headings=tuple(squeeze(block.text) for block in blocks if block.box.tag in HEADINGS),
        canonical=links.read_canonical(head),
        noindex="noindex" in links.robot_rules(head),
        refresh=links.read_refresh(root, head, url),
        links=found,
        frames=links.read_frames(root, head, url),
        feeds=links.read_feeds(head, found, url),
        icon=links.read_icon(head),
    )


def page_from_text(url: str, title: str, text: str, lang: str = "") -> Page:
    """A page with no markup to judge, and so with no penalty. `lang` is a hint."""
    title = squeeze(title)[:MAX_TITLE_CHARACTERS]
    text = "\n".join(filter(None, map(str.strip, text[:MAX_TEXT_CHARACTERS].splitlines())))
    return Page(
        url=url,
        title=title,
        text=text,
        lang=detect_language(f"{title}\n{text}", lang),
        words=count_words(text),
        fingerprint=fingerprint(text),
    )
