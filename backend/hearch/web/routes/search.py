"""Direct results."""

from typing import Any

from flask import Blueprint
from pydantic import BaseModel, Field

from hearch.rank.options import DEFAULTS, MAX_LIMIT, MAX_OFFSET, MAX_QUERY_LENGTH, Options
from hearch.web.request import library, query_as
from hearch.web.routes.use import note_shown

routes = Blueprint("search", __name__)


class _Search(BaseModel):
    q: str = Field(max_length=MAX_QUERY_LENGTH)
    limit: int = Field(default=10, ge=1, le=MAX_LIMIT)
    offset: int = Field(default=0, ge=0, le=MAX_OFFSET)


@routes.get("/search")
def search() -> dict[str, Any]:
    asked, options = query_as(_Search), query_as(Options)
    answer = library().searcher.search(asked.q, options, asked.limit, asked.offset).as_json()
    note_shown(answer["results"], options)
    return answer


@routes.get("/search/defaults")
def defaults() -> dict[str, Any]:
    return DEFAULTS.model_dump(exclude={"explain", "careful", "typing"})
