"""The reader preview of a stored page."""

from flask import Blueprint, Response, jsonify
from pydantic import BaseModel, Field

from hearch.errors import NotFoundError
from hearch.page.urls import typed_address
from hearch.store import pages
from hearch.web.request import library, query_as

routes = Blueprint("preview", __name__)


class _Query(BaseModel):
    url: str
    q: str = Field("", max_length=2048)


@routes.get("/preview")
def preview() -> Response:
    from hearch.page.preview import fuller_of, preview_html, with_marks
    from hearch.rank.searcher import highlighter

    query, db = query_as(_Query), library().db
    stored = pages.find(db, typed_address(query.url))
    if stored is None:
        raise NotFoundError("this page is not in the library")
    page, body = stored.page, pages.body_of(db, stored.id)
    is_html = body and not body.content_type.startswith("text/plain")
    article = preview_html(body.content, body.content_type, page.url) if body and is_html else ""
    terms = highlighter(query.q)
    marked = with_marks(fuller_of(article, page.text), lambda text: terms.spans(text, page.lang))
    return jsonify(url=page.url, title=page.title, lang=page.lang, html=marked, depth=page.depth.name.lower())
