"""Reads stored pages again from their raw HTML, so that a better reader or scorer needs no new crawl."""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace

from hearch.crawl.discovery.admission import rescore
from hearch.crawl.ingest.parsers import ParserPool
from hearch.errors import InputError
from hearch.page.reader import read_page
from hearch.store import pages, sites
from hearch.store.database import Database


def reread_pages(db: Database, progress: Callable[[int, int], None]) -> int:
    """Returns how many pages were read. One that can no longer be read stays as it was."""
    page_ids, count = pages.ids_with_a_body(db), 0
    with closing(ParserPool()) as parsers:
        for done, page_id in enumerate(page_ids):
            with suppress(InputError):
                count += _reread(db, parsers, page_id)
            progress(done + 1, len(page_ids))
    for site in sites.every(db):
        rescore(db, site)
    return count


def _reread(db: Database, parsers: ParserPool, page_id: int) -> bool:
    stored, body = pages.load(db, [page_id]).get(page_id), pages.body_of(db, page_id)
    if stored is None or body is None:
        return False
    page = parsers.run(0, read_page, body.content, stored.page.url, body.content_type)
    # The date and the tags may have come from a feed, and so may the text of a page that scripts draw.
    page = replace(page, published=stored.page.published or page.published, tags=stored.page.tags)
    with db.transaction():
        if not page.words or pages.load(db, [page_id]).get(page_id) != stored:
            return False
        pages.save(db, page, stored.site_id, stored.source, body=body, external_id=stored.external_id)
    return True
