"""Puts pages into a library without crawling, and asks for them back."""

from hearch.page.model import Page
from hearch.rank.options import Options
from hearch.store import pages, sites


class Shelf:
    def __init__(self, library):
        self.library, self.db = library, library.db

    def add(self, address, title, text, lang="en", **fields):
        """`address` is a host and path, such as a.example/kites."""
        page = Page(f"https://{address}", title, text, lang, **fields)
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
