"""Small pages for the tests of reading."""

from hearch.page.reader import read_page

URL = "https://kites.example/2024/box-kite/"
PARAGRAPHS = (
    "The frame is four lengths of split bamboo, lashed with waxed thread and left to dry under the stairs.",
    "Paper tears at the corners first, so each corner gets a patch of cotton before the glue goes on it.",
    "On the second windy day it rose over the allotments and stayed there until the light had almost gone.",
)
TEXT = "\n".join(PARAGRAPHS)
PROSE = "".join(f"<p>{paragraph}</p>" for paragraph in PARAGRAPHS)


def html(body=PROSE, head="", title="A box kite"):
    return f"<!doctype html><html lang=en><head><title>{title}</title>{head}</head><body>{body}</body></html>"


def read(body=PROSE, head="", title="A box kite", url=URL):
    return read_page(html(body, head, title).encode(), url)
