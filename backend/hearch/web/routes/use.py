"""The record of which pages were shown and opened."""

from typing import Any

from flask import Blueprint
from pydantic import BaseModel

from hearch.page.urls import typed_address
from hearch.rank.options import Options
from hearch.web.request import body_as, library, query_as

routes = Blueprint("use", __name__)

_RESULTS_SEEN = 3


class _Window(BaseModel):
    private: bool = False


class _Opened(BaseModel):
    url: str


def note_shown(results: list[dict[str, Any]], options: Options) -> None:
    """A careful search is the panel's, which shows only what is good."""
    if not (query_as(_Window).private or options.typing):
        shown = [result["url"] for result in results if result["good"] or not options.careful]
        library().use.note(url for url in shown[:_RESULTS_SEEN] if url.startswith("http"))


@routes.post("/opened")
def opened() -> tuple[str, int]:
    library().use.note([typed_address(body_as(_Opened).url)], opened=True)
    return "", 204


@routes.delete("/use")
def clear() -> tuple[str, int]:
    library().use.clear()
    return "", 204
