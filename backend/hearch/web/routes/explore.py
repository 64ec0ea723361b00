"""Exploring: streams that follow the direct results, and the other ways to wander."""

import json
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any

from flask import Blueprint, Response, request
from pydantic import BaseModel, Field

from hearch.errors import InputError
from hearch.explore.categories import CATEGORIES, category_named
from hearch.rank.options import MAX_LIMIT, MAX_QUERY_LENGTH, Options
from hearch.web.request import library, query_as
from hearch.web.routes.use import note_shown

if TYPE_CHECKING:
    from hearch.explore.explorer import Stream

routes = Blueprint("explore", __name__)


class _Answer(BaseModel):
    q: str = Field(max_length=MAX_QUERY_LENGTH)
    llm: bool | None = None


class _Explore(_Answer):
    limit: int = Field(default=10, ge=1, le=MAX_LIMIT)
    category: str = ""


class _Surprise(BaseModel):
    q: str = Field(default="", max_length=MAX_QUERY_LENGTH)
    url: str = ""


class _Similar(BaseModel):
    url: str = ""
    site: str = ""
    limit: int = Field(default=10, ge=1, le=MAX_LIMIT)


class _Lattice(BaseModel):
    a: str
    b: str


@routes.get("/explore")
def explore() -> Response:
    asked, options = query_as(_Explore), query_as(Options)
    category = category_named(asked.category)
    return streamed(library().explorer.explore(asked.q, options, asked.limit, asked.llm, category), options)


@routes.get("/answer")
def answer() -> Response:
    asked = query_as(_Answer)
    return streamed(library().explorer.answer(asked.q, llm=asked.llm is not False))


@routes.get("/categories")
def categories() -> list[dict[str, str]]:
    return [{"id": category.id, "label": category.label} for category in CATEGORIES]


@routes.get("/surprise")
def surprise() -> dict[str, Any]:
    asked = query_as(_Surprise)
    return library().explorer.surprise(asked.q, asked.url)


@routes.get("/similar")
def similar() -> dict[str, Any]:
    asked, explorer = query_as(_Similar), library().explorer
    if bool(asked.url) == bool(asked.site):
        raise InputError("give either url or site")
    if asked.url:
        return explorer.like_page(asked.url, asked.limit).as_json()
    return explorer.like_site(asked.site, asked.limit).as_json()


@routes.get("/lattice")
def lattice() -> dict[str, Any]:
    asked = query_as(_Lattice)
    return library().explorer.lattice(asked.a, asked.b)


def streamed(events: "Stream", options: Options | None = None) -> Response:
    has_left = request.environ.get("waitress.client_disconnected", lambda: False)
    # Made before the response begins, so that a failure of the search itself gets a status of its own.
    first = next(events)
    if first and options:
        note_shown(first["results"], options)

    def lines() -> Iterator[str]:
        with closing(events):
            yield _line(first)
            while not has_left() and (line := next(map(_line, events), "")):
                yield line

    # The header keeps a proxy in front of a shared server from holding events back.
    return Response(lines(), mimetype="application/x-ndjson", headers={"X-Accel-Buffering": "no"})


def _line(event: dict[str, Any] | None) -> str:
    """ASCII, since some readers also split lines at Unicode's separators."""
    return f"{json.dumps(event) if event else ''}\n"
