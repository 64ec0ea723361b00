"""Other engines: their state, their keys, and a stream of their own, so that a slow one delays nothing."""

from typing import Any

from flask import Blueprint, Response
from pydantic import BaseModel, Field

from hearch.rank.options import MAX_QUERY_LENGTH
from hearch.settings import OtherEngine
from hearch.store.tokens import Role
from hearch.web.access import caller_role
from hearch.web.request import body_as, library, query_as
from hearch.web.routes.explore import streamed

routes = Blueprint("other_engines", __name__)


class _Search(BaseModel):
    q: str = Field(max_length=MAX_QUERY_LENGTH)
    private: bool = False
    typing: bool = False


class _Key(BaseModel):
    id: OtherEngine
    key: str = Field(max_length=500)


@routes.get("/other-engines")
def state() -> list[dict[str, Any]]:
    return library().other_engines.describe()


@routes.put("/other-engines")
def set_key() -> list[dict[str, Any]]:
    given = body_as(_Key)
    library().other_engines.store_key(given.id, given.key)
    return state()


@routes.get("/other-engines/search")
def search() -> Response:
    asked = query_as(_Search)
    # Only the owner was told where queries go, and a shared server's members were not.
    may_send = caller_role() is Role.OWNER and not (asked.private or asked.typing)
    if may_send and library().settings.other_engines:
        return streamed(library().other_engines.search(asked.q))
    return Response('{"type": "done"}\n', mimetype="application/x-ndjson")
