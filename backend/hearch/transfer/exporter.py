"""The library as a file: its sites in OPML, or its pages in a gzipped WARC."""

from collections.abc import Iterator
from xml.sax.saxutils import quoteattr

from hearch.formats.outlines import SCOPE_ATTRIBUTE
from hearch.store import exporting, scopes
from hearch.store.database import Database
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Site
from hearch.transfer.warc import write_warc


def export_opml(db: Database) -> Iterator[bytes]:
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n<opml version="2.0">\n'
    yield b"  <head><title>Hearch sites</title></head>\n  <body>\n"
    for site in exporting.kept_sites(db):
        parts = scopes.of_site(db, site.id)
        if not parts or any(part.kind is ScopeKind.SITE for part in parts):
            parts = [Scope(ScopeKind.SITE, site.url)]
        for part in parts:
            yield f"    {_outline(site, part, exporting.feed_of(db, site))}\n".encode()
    yield b"  </body>\n</opml>\n"


def export_warc(db: Database, *, gzip: bool = True) -> Iterator[bytes]:
    return write_warc(exporting.kept_pages(db), gzip=gzip)


def _outline(site: Site, scope: Scope, feed: str) -> str:
    title = "".join(filter(str.isprintable, site.title)) or site.name
    fields = {"text": title, "title": title, "htmlUrl": scope.url}
    if feed and scope.kind is not ScopeKind.PAGE:
        fields |= {"type": "rss", "xmlUrl": feed}
    else:
        fields |= {"type": "link", "url": scope.url}
    if scope.kind in (ScopeKind.PATH, ScopeKind.PAGE):
        fields[SCOPE_ATTRIBUTE] = scope.kind
    return f"<outline {' '.join(f'{name}={quoteattr(value)}' for name, value in fields.items())}/>"
