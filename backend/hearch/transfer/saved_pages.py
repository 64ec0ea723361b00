"""The pages in a saved HTML file or a WARC, read without storing them."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from hearch.errors import InputError
from hearch.formats.detection import Format, open_content, opened
from hearch.formats.entries import Document, Problem
from hearch.page.markup import MAX_PAGE_BYTES
from hearch.page.model import Page
from hearch.page.reader import read_page
from hearch.page.urls import typed_address

# Relative links need some site to be relative to. This one can never exist.
_NOWHERE = "https://saved.invalid/page.html"


def read_saved_pages(path: Path, url: str = "") -> Iterator[Page | Problem]:
    """`url` is where an HTML file came from. Without it, the page's own word for that is taken."""
    with opened(path) as file:
        form, content = open_content(file)
        if form is Format.WARC:
            from hearch.transfer.warc import read_warc

            yield from (row.page if isinstance(row, Document) else row for row in read_warc(content))
            return
        html = content.read(MAX_PAGE_BYTES + 1)
        if not html.strip():
            raise InputError("the file is empty")
        media_type = (
            "text/plain" if path.suffix.lower() in (".txt", ".md") and form is not Format.BOOKMARKS else ""
        )
        if url:
            yield read_page(html, typed_address(url), media_type)
        else:
            yield replace(_read_at_its_own_address(html, media_type), url=path.resolve().as_uri())


def _read_at_its_own_address(html: bytes, media_type: str) -> Page:
    page = read_page(html, _NOWHERE, media_type)
    if page.canonical and "//saved.invalid/" not in page.canonical:
        return read_page(html, page.canonical)
    return replace(page, feeds=tuple(feed.removeprefix("https://saved.invalid") for feed in page.feeds))
