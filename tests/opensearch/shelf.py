"""Putting pages into a library, and asking what it finds."""

from hearch.page.depths import at_depth
from hearch.page.model import Depth, Page
from hearch.store import pages, searching, sites


def put(library, name, text, title="", lang="en", host="a.example", depth=Depth.FULL, **more):
    page = at_depth(Page(f"https://{host}/{name}", title, text, lang, **{"text_only": False, **more}), depth)
    return pages.save(library.db, page, sites.for_imported_page(library.db, page.url).id, pages.Source.IMPORT)


def put_many(library, count, word="kite", first=0):
    with library.db.transaction():
        return [put(library, number, f"{word} number {number}") for number in range(first, first + count)]


def remove(library, name, host="a.example"):
    pages.remove(library.db, f"https://{host}/{name}")


def matching(library, query):
    """The names of the pages that meet the whole query, best first."""
    page_ids = library.searcher.matching(query, 100_000)
    urls = searching.public_ids(library.db, page_ids)
    return [urls.get(page_id, "/gone").rpartition("/")[2] for page_id in page_ids]
