"""Web archives. A page whose bytes Hearch does not hold travels as a JSON record of what is known of it."""

import io
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import IO, Any
from urllib.parse import quote

from pydantic import BaseModel, Field, ValidationError
from urllib3 import HTTPResponse
from urllib3.exceptions import DecodeError
from warcio.archiveiterator import ArchiveIterator
from warcio.bufferedreaders import ChunkedDataReader
from warcio.exceptions import ArchiveLoadFailed
from warcio.statusandheaders import StatusAndHeaders, StatusAndHeadersParserException
from warcio.warcwriter import WARCWriter

from hearch import __version__
from hearch.crawl.fetch.robots import header_directives
from hearch.crawl.ingest.parsers import ParserPool
from hearch.errors import InputError
from hearch.formats.entries import Document, Problem
from hearch.page.markup import MAX_PAGE_BYTES, check_size, one_line
from hearch.page.model import Depth, PageKind, Signal
from hearch.page.reader import MAX_TEXT_CHARACTERS, TEXT_TYPES, media_type, page_from_text, read_page
from hearch.page.urls import absolute, with_route
from hearch.store.pages import CLEANED_HTML, Body, StoredPage

_TEXT_RECORD_TYPE = "application/vnd.hearch.page+json"
# Apart, so that a reader that knows no depths passes an opening over and does not take it for the whole.
_EXCERPT_RECORD_TYPE = "application/vnd.hearch.excerpt+json"
_OWN_TYPES = (_TEXT_RECORD_TYPE, _EXCERPT_RECORD_TYPE)
_PAGES_IN_FLIGHT = 8


class _TextRecord(BaseModel, allow_inf_nan=False):
    external_id: str = ""
    title: str
    text: str
    lang: str = Field("", pattern="^[a-z]{0,3}$")
    headings: tuple[str, ...] = ()
    author: str = ""
    published: str = Field("", pattern=r"^(\d{4}-\d\d-\d\d)?$")
    kind: PageKind = PageKind.POST
    penalty: float = Field(0, ge=0)
    signals: tuple[Signal, ...] = ()
    has_scripts: bool = False
    has_trackers: bool = False
    text_only: bool = True
    depth: Depth = Depth.FULL
    rest: str = Field("", max_length=MAX_TEXT_CHARACTERS)
    words: int = Field(0, ge=0, le=MAX_TEXT_CHARACTERS)
    fingerprint: int = Field(0, ge=-(2**63), lt=2**63)
    markup: str = ""
    """Cleaned, for the reader."""


_PAGE_FIELDS = tuple(name for name in _TextRecord.model_fields if name not in ("external_id", "markup"))


@dataclass(frozen=True, slots=True)
class _Capture:
    place: str
    url: str
    body: Body
    noindex: bool


def read_warc(content: IO[bytes]) -> Iterator[Document | Problem]:
    """The pages of an uncompressed archive, in order. Images, redirects and errors are passed over."""
    with closing(ParserPool()) as parsers, ThreadPoolExecutor(_PAGES_IN_FLIGHT) as threads:
        reading: deque[Future[Document | Problem]] = deque()
        for capture in _captures(content):
            reading.append(threads.submit(_read, parsers, capture))
            if len(reading) >= _PAGES_IN_FLIGHT:
                yield reading.popleft().result()
        yield from (future.result() for future in reading)


def write_warc(pages: Iterator[tuple[StoredPage, Body | None]], *, gzip: bool) -> Iterator[bytes]:
    """Yields one record at a time."""
    buffer = io.BytesIO()
    writer = WARCWriter(buffer, gzip=gzip, warc_version="1.1")

    def packed(record: Any) -> bytes:
        buffer.seek(0)
        buffer.truncate()
        writer.write_record(record)
        return buffer.getvalue()

    yield packed(writer.create_warcinfo_record("hearch.warc", {"software": f"Hearch/{__version__}"}))
    for stored, body in pages:
        yield packed(_record(writer, stored, body))


def _captures(content: IO[bytes]) -> Iterator[_Capture | Problem]:
    number = 0
    try:
        for number, record in enumerate(ArchiveIterator(content), 1):
            try:
                if capture := _capture(f"record {number}", record):
                    yield capture
            except InputError as error:
                yield Problem(f"record {number}", str(error))
    except InputError as error:
        yield Problem(f"after record {number}", str(error))
    except (ArchiveLoadFailed, StatusAndHeadersParserException, AttributeError):
        # warcio raises AttributeError for a record with no target address.
        yield Problem(f"after record {number}", "the rest of the archive is damaged")


def _capture(place: str, record: Any) -> _Capture | None:
    http = record.http_headers
    if record.rec_type not in ("response", "resource") or (http and http.get_statuscode() != "200"):
        return None
    headers = http or record.rec_headers
    target = record.rec_headers.get_header("WARC-Target-URI", "")
    url = absolute(target) or ""
    content_type = headers.get_header("Content-Type", "")
    if content_type not in _OWN_TYPES and not (url and _is_page(content_type, url)):
        return None
    body = Body(_payload(record, headers), content_type)
    if not content_type and not body.content.lstrip().startswith(b"<"):
        return None
    url = url and with_route(url, target)
    return _Capture(place, url, body, "noindex" in header_directives(headers.get_header("X-Robots-Tag", "")))


def _is_page(content_type: str, url: str) -> bool:
    if media_type(content_type) in TEXT_TYPES:
        return not url.endswith(("/robots.txt", "/ads.txt", ".css", ".js"))
    return media_type(content_type) in ("", "text/html", "application/xhtml+xml")


def _read(parsers: ParserPool, capture: _Capture | Problem) -> Document | Problem:
    if isinstance(capture, Problem):
        return capture
    url, body = capture.url, capture.body
    try:
        if body.content_type in _OWN_TYPES:
            return _from_text_record(body.content, url)
        page = parsers.run(0, read_page, body.content, url, body.content_type)
    except InputError as error:
        return Problem(f"{capture.place} {url}".rstrip(), str(error))
    return Document(replace(page, noindex=True) if capture.noindex else page, body=body)


def _payload(record: Any, headers: StatusAndHeaders) -> bytes:
    is_chunked = headers.get_header("Transfer-Encoding", "").lower() == "chunked"
    stream = ChunkedDataReader(record.raw_stream) if is_chunked else record.raw_stream
    content: bytes = stream.read(MAX_PAGE_BYTES + 1)
    coding = headers.get_header("Content-Encoding", "").lower()
    if coding not in ("", "identity") and len(content) <= MAX_PAGE_BYTES:
        content = _unpacked(content, coding)
    check_size(content, MAX_PAGE_BYTES, "a page")
    record.raw_stream.read(MAX_PAGE_BYTES)
    if getattr(record.raw_stream, "limit", 0):
        raise InputError("the record is cut short")
    return content


def _unpacked(content: bytes, coding: str) -> bytes:
    """Some crawlers save the unpacked bytes under the server's header."""
    if coding in HTTPResponse.CONTENT_DECODERS:
        response = HTTPResponse(io.BytesIO(content), {"Content-Encoding": coding}, preload_content=False)
        with suppress(DecodeError):
            return response.read(MAX_PAGE_BYTES + 1)
    if not content.lstrip().startswith(b"<"):
        raise InputError(f"cannot unpack {coding[:20]!r} content")
    return content


def _from_text_record(payload: bytes, url: str) -> Document:
    try:
        record = _TextRecord.model_validate_json(payload)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"bad page record: {' '.join(map(str, fault['loc']))} {fault['msg']}") from None
    if not url and not record.external_id:
        raise InputError("the page has neither an address nor an id")
    page = page_from_text(url, record.title, record.text, record.lang)
    known = {name: getattr(record, name) for name in record.model_fields_set & set(_PAGE_FIELDS)}
    known |= {"title": page.title, "text": page.text, "author": one_line(record.author)}
    body = Body(record.markup.encode(), CLEANED_HTML) if record.markup else None
    return Document(replace(page, **known), record.external_id, body)


def _record(writer: Any, stored: StoredPage, body: Body | None) -> Any:
    url = stored.page.url or f"urn:hearch:document:{quote(stored.external_id, safe='')}"
    date = {"WARC-Date": f"{datetime.fromtimestamp(stored.stored_at, UTC):%Y-%m-%dT%H:%M:%SZ}"}
    if body is None or body.content_type == CLEANED_HTML:
        fields = {name: getattr(stored.page, name) for name in _PAGE_FIELDS}
        markup = body.content.decode(errors="replace") if body else ""
        record = _TextRecord(external_id=stored.external_id, markup=markup, **fields)
        payload = record.model_dump_json().encode()
        kind = _TEXT_RECORD_TYPE if record.depth is Depth.FULL else _EXCERPT_RECORD_TYPE
        return writer.create_warc_record(url, "resource", io.BytesIO(payload), len(payload), kind, date)
    content_type = " ".join(body.content_type.split()) or "text/html"
    headers = [("Content-Type", content_type), ("Content-Length", str(len(body.content)))]
    http = StatusAndHeaders("200 OK", headers, protocol="HTTP/1.1")
    return writer.create_warc_record(
        url,
        "response",
        io.BytesIO(body.content),
        len(body.content),
        warc_headers_dict=date,
        http_headers=http,
    )
