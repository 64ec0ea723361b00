"""Puts what a file holds into the library, a batch at a time, so that an interruption keeps the rest."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from hearch.errors import InputError
from hearch.formats.detection import Format, in_memory, open_content, opened
from hearch.formats.entries import Document, Problem, Remark, SiteEntry
from hearch.formats.json_files import read_json_lines
from hearch.formats.site_lists import MAX_LIST_BYTES, read_rows
from hearch.page.model import Depth, Page
from hearch.page.urls import site_of, site_root, url_key
from hearch.sites.curation import add_site
from hearch.sites.secrets import without_secrets
from hearch.store import links, pages, sites
from hearch.store.database import Database

MAX_LISTED_PROBLEMS = 1000
MAX_PROBLEMS = 100_000

_LISTED_REMARKS = 20
_BATCH_ROWS = 500
_BATCH_BYTES = 16 * 1024 * 1024

Progress = Callable[[int, int], None]
"""Is told how many bytes of the file have been read, and how many it has."""


@dataclass(slots=True)
class ImportReport:
    format: Format
    sites: int = 0
    pages: int = 0
    problems: list[str] = field(default_factory=list)
    """One line for each of the first rows that were left out or are in doubt."""
    left_out: int = 0
    remarks: int = 0
    """Rows that were kept with a doubt."""

    def remark(self, doubt: str) -> None:
        self.remarks += 1
        if self.remarks <= _LISTED_REMARKS:
            self.problems.append(doubt)

    def note(self, problem: str) -> None:
        self.left_out += 1
        if self.left_out <= MAX_LISTED_PROBLEMS:
            self.problems.append(problem)


@dataclass(slots=True)
class _Touched:
    """Ids of sites."""

    queued: set[int] = field(default_factory=set)
    archived: set[int] = field(default_factory=set)


def import_file(db: Database, path: Path, progress: Progress | None = None) -> ImportReport:
    with opened(path) as file:
        return _import(db, file, progress)


def import_content(db: Database, content: bytes, name: str) -> ImportReport:
    try:
        return _import(db, in_memory(content), None)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _import(db: Database, file: io.BufferedReader, progress: Progress | None) -> ImportReport:
    size = file.seek(0, io.SEEK_END)
    form, content = open_content(file)
    report = ImportReport(form)
    touched = _Touched()
    for batch in _batches(_rows(form, content), report):
        with db.transaction():
            for row in batch:
                try:
                    _keep(db, row, report, touched)
                except InputError as error:
                    report.note(str(error))
        if progress:
            progress(file.tell(), size)
    if report.left_out > MAX_LISTED_PROBLEMS:
        report.problems.append(f"and {report.left_out - MAX_LISTED_PROBLEMS:,} more")
    if report.remarks > _LISTED_REMARKS:
        report.problems.append(f"and {report.remarks - _LISTED_REMARKS:,} more that were kept with a doubt")
    for site_id in touched.archived:
        links.count_inlinks(db, site_id)
    if not report.sites and not report.pages:
        cause = f" ({report.problems[0]})" if report.problems else ""
        raise InputError(f"found no site or page to import{cause}")
    return report


def _rows(form: Format, content: io.BufferedReader) -> Iterator[SiteEntry | Document | Problem]:
    if form is Format.WARC:
        from hearch.transfer.warc import read_warc

        return read_warc(content)
    if form is Format.JSON_LINES:
        return read_json_lines(content)
    # The second read reports a gzipped list that was cut short.
    return read_rows(content.read(MAX_LIST_BYTES) + content.read(1))


def _batches(
    rows: Iterator[SiteEntry | Document | Problem], report: ImportReport
) -> Iterator[list[SiteEntry | Document]]:
    """Rows are read outside any transaction, so that parsing never holds up the crawler's writes."""
    batch: list[SiteEntry | Document] = []
    size = 0
    try:
        for row in rows:
            if isinstance(row, Remark):
                report.remark(str(row))
                continue
            if isinstance(row, Problem):
                report.note(str(row))
                if report.left_out >= MAX_PROBLEMS:
                    raise InputError(f"more than {MAX_PROBLEMS:,} bad rows")
                continue
            batch.append(row)
            if isinstance(row, Document):
                size += len(row.body.content if row.body else row.page.text)
            if len(batch) >= _BATCH_ROWS or size >= _BATCH_BYTES:
                yield batch
                batch, size = [], 0
    except InputError as error:
        report.problems.insert(0, f"stopped early: {error}")
    yield batch


def _keep(db: Database, row: SiteEntry | Document, report: ImportReport, touched: _Touched) -> None:
    url = row.url if isinstance(row, SiteEntry) else row.page.url
    site = sites.at(db, url) if url else None
    if site and site.preference is sites.Preference.BLOCK:
        raise InputError(f"{without_secrets(url)[0]}: its site is blocked")
    if isinstance(row, SiteEntry):
        addition = add_site(db, url, row.scope, row.feed, bulk=True)
        site = addition.site
        if addition.notice:
            report.remark(f"{addition.address}: {addition.notice}")
        # A bookmark's title is its page's; that of a feed or a front page names the site.
        if row.title and not site.title and (row.feed or url == site_root(url)):
            sites.update(db, site.id, title=row.title)
        touched.queued.add(site.id)
        report.sites = len(touched.queued)
    elif _is_worth_keeping(row):
        if (site_id := _store(db, row, site)) and row.body:
            touched.archived.add(site_id)
        report.pages += 1


def _is_worth_keeping(document: Document) -> bool:
    """An archived page is held to what the crawler would keep."""
    page = document.page
    return document.body is None or not (page.noindex or page.refresh or not (page.text or page.title))


def _store(db: Database, document: Document, site: sites.Site | None) -> int | None:
    """Returns the id of the page's site."""
    page, site_id = document.page, None
    if page.url and not _address_is_taken(db, document):
        site_id = (site or sites.for_imported_page(db, page.url)).id
    held = pages.find(db, page.url) if site_id is not None and page.depth < Depth.FULL else None
    if held and held.page.depth > page.depth:
        return site_id
    page_id = pages.save(
        db, page, site_id, pages.Source.IMPORT, body=document.body, external_id=document.external_id
    )
    if site_id is not None and page.links:
        _store_links(db, page, page_id, site_id)
    return site_id


def _store_links(db: Database, page: Page, page_id: int, site_id: int) -> None:
    """They count for rank as a crawled page's do, but lead to no fetching."""
    own_site = site_of(page.url)
    inner = {url_key(link.url) for link in page.links if site_of(link.url) == own_site}
    links.save_inner(db, page_id, inner - {url_key(page.url)})
    for target in {site_of(link.url) for link in page.links if not link.nofollow} - {own_site}:
        links.add_outer(db, site_id, target)


def _address_is_taken(db: Database, document: Document) -> bool:
    """Two documents with one address both stay: the later is then known by its id alone."""
    twin = pages.find(db, document.page.url) if document.external_id else None
    return twin is not None and twin.external_id not in ("", document.external_id)
