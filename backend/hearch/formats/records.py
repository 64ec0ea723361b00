"""One JSON object as a document or a site, under the names that different programs give its fields."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from hearch.errors import InputError
from hearch.formats.entries import Document, Problem, Remark, SiteEntry, site_entry
from hearch.page.dates import find_date
from hearch.page.head import listed, name_in
from hearch.page.layout import plain_text
from hearch.page.markup import one_line, storable
from hearch.page.reader import MAX_TITLE_CHARACTERS, page_from_text
from hearch.page.urls import typed_address, with_route

MAX_ID_CHARACTERS = 2048

# In lower case and without separators, the surest first.
_URL = ("url", "href", "link", "permalink", "uri", "articleurl", "resolvedurl", "givenurl")
_TITLE = ("title", "articletitle", "resolvedtitle", "giventitle", "headline")
_TEXT = ("text", "textcontent", "contenttext")
_TEXT_OR_HTML = ("content", "contenthtml", "body", "html")
_DATE = (
    *("published", "datepublished", "publishedat", "publisheddate", "publishedtime", "publishedon"),
    *("publishdate", "publicationdate", "pubdate", "date", "postdate", "postedat", "posted", "issued"),
    *("created", "createdat", "datecreated", "datetime", "timestamp", "time"),
)
_AUTHOR = ("author", "authors", "authorname", "byline", "creator", "dccreator", "publishedby", "writer", "by")
_COLLECTIONS = (
    "bookmarks",
    "recommendations",
    "items",
    "posts",
    "entries",
    "articles",
    "links",
    "list",
    "data",
)
_SEPARATOR = re.compile(r"(?!^_id$)[\s_:-]")
_MARKUP = re.compile(r"</\w+>|<(?:p|br)[\s/>]")
_EPOCH = re.compile(r"(\d{9,10})(?:\d{3})?(?:\.\d+)?")


def read_record(place: str, record: Any) -> Iterator[Document | SiteEntry | Problem]:
    """An export may also be one object that holds its records under a name."""
    fields = _fields(record) if isinstance(record, dict) else {}
    is_one = any(name in fields for name in (*_URL, *_TEXT, "_id"))
    groups = [] if is_one else [fields.get(name) for name in _COLLECTIONS]
    items = [
        item for group in groups for item in (group.values() if isinstance(group, dict) else listed(group))
    ]
    for number, item in enumerate(items or [record], 1):
        inner_place = f"{place}, record {number}" if items else place
        try:
            yield from _rows(inner_place, item)
        except InputError as error:
            yield Problem(inner_place, str(error))


def _rows(place: str, record: Any) -> Iterator[Document | SiteEntry | Problem]:
    """An address with no text names a site to crawl; anything else is a document."""
    if not isinstance(record, dict):
        raise InputError("not a JSON object")
    fields = _fields(record)
    url, title, external_id = (_text(fields, *names).strip() for names in (_URL, _TITLE, ("_id",)))
    if not url and not external_id:
        # Mozilla's Readability gives an article neither.
        external_id = _text(fields, "id").strip() or (title if "textcontent" in fields else "")
    if not url and not external_id:
        raise InputError('a document needs "_id" or "url"')
    text = _text(fields, *_TEXT) or _body(fields)
    has_text = bool(text) or "text" in fields
    if not has_text and not external_id:
        # Pinboard's name for a title.
        title = title or (_text(fields, "description") if "href" in fields else _loose_text(fields, "name"))
        yield site_entry(place, url, _text(fields, "feed"), title)
        return
    if not has_text and not title:
        raise InputError('a document needs "text" or "title"')
    if len(external_id) > MAX_ID_CHARACTERS:
        raise InputError(f'"_id" may have at most {MAX_ID_CHARACTERS} characters')
    lang = _text(fields, "lang") or _loose_text(fields, "language")
    page = page_from_text(url and with_route(typed_address(url), url), title, text.replace("\xa0", " "), lang)
    # BEIR's corpora keep these apart.
    facts = (_fields(fields["metadata"]) if isinstance(fields.get("metadata"), dict) else {}) | fields
    dates = [str(facts[name]).strip() for name in _DATE if not isinstance(facts.get(name), bool | None)]
    published = next(filter(None, map(_date, dates)), "")
    if any(dates) and not published:
        yield Remark(
            place, f"kept without its date: {max(dates)[:50]!r} is not one past day; write YYYY-MM-DD"
        )
    yield Document(replace(page, author=_authors(facts), published=published), external_id)


def _fields(record: dict[str, Any]) -> dict[str, Any]:
    return {_SEPARATOR.sub("", name.strip().lower()): value for name, value in record.items()}


def _text(fields: dict[str, Any], *names: str) -> str:
    """The first that is given. Hearch's own name, which comes first, must hold text."""
    if isinstance(_rendered(fields.get(names[0])), dict | list | bool):
        raise InputError(f'"{names[0]}" must be text')
    return _loose_text(fields, *names)


def _loose_text(fields: dict[str, Any], *names: str) -> str:
    values = (_rendered(fields.get(name)) for name in names)
    return next(
        (storable(str(value)) for value in values if type(value) in (str, int, float) and value != ""), ""
    )


def _rendered(value: Any) -> Any:
    """WordPress's API wraps its texts, as HTML."""
    is_wrapped = isinstance(value, dict) and isinstance(value.get("rendered"), str)
    return plain_text(value["rendered"]) if is_wrapped else value


def _body(fields: dict[str, Any]) -> str:
    body = _loose_text(fields, *_TEXT_OR_HTML)
    return plain_text(body) if _MARKUP.search(body) else body


def _date(written: str) -> str:
    if epoch := _EPOCH.fullmatch(written):
        written = datetime.fromtimestamp(int(epoch[1]), UTC).isoformat()
    return find_date(written)


def _authors(fields: dict[str, Any]) -> str:
    named = (", ".join(filter(None, map(name_in, listed(fields.get(name))))) for name in _AUTHOR)
    return one_line(next(filter(None, named), "")).removeprefix("By ")[:MAX_TITLE_CHARACTERS]
