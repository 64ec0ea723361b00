"""Puts pages into a library without crawling, and asks for them back."""

from dataclasses import replace

from hearch.page.depths import at_depth
from hearch.page.model import Depth, Page
from hearch.rank.options import Options
from hearch.store import pages, sites
from hearch.text.sentences import count_words


class Shelf:
    def __init__(self, library):
        self.library, self.db = library, library.db

    def add(self, address, title, text, lang="en", depth=Depth.FULL, **fields):
        """`address` is a host and path, such as a.example/kites."""
        page = Page(f"https://{address}", title, text, lang, **fields)
        if depth is not Depth.FULL:
            page = at_depth(replace(page, words=count_words(text)), depth)
        return pages.save(self.db, page, sites.for_imported_page(self.db, page.url).id, pages.Source.IMPORT)

    def remove(self, address):
        pages.remove(self.db, f"https://{address}")

    def change_site(self, name, **fields):
        sites.update(self.db, sites.named(self.db, name).id, **fields)

    def search(self, query, limit=10, offset=0, **options):
        self.library.catch_up()
        return self.library.searcher.search(query, Options(**options), limit, offset)

    def find(self, query, limit=10, offset=0, **options):
        return [
            each.url.removeprefix("https://") for each in self.search(query, limit, offset, **options).results
        ]
