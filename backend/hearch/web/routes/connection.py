"""Finding the server, and pairing an extension with it."""

from flask import Blueprint, current_app, request
from pydantic import BaseModel, Field

from hearch import __version__
from hearch.store import pairings
from hearch.store.tokens import Role
from hearch.web.access import EXTENSION_ORIGIN, caller_role
from hearch.web.request import body_as, library, query_as
from hearch.web.token import proof

routes = Blueprint("connection", __name__)


class _Challenge(BaseModel):
    challenge: str | None = Field(None, max_length=128)


class _Pairing(BaseModel):
    origin: str = Field(pattern=EXTENSION_ORIGIN)


@routes.get("/health")
def health() -> dict[str, str]:
    answer = {"name": "hearch", "version": __version__}
    if (challenge := query_as(_Challenge).challenge) is not None:
        answer["proof"] = proof(current_app.config["TOKEN"], request.headers["Host"], challenge)
    return answer


@routes.post("/pairings")
def pair() -> tuple[str, int]:
    pairings.add(library().db, body_as(_Pairing).origin)
    return "", 204


@routes.delete("/pairings")
def unpair() -> tuple[str, int]:
    origin = query_as(_Pairing).origin
    # Everyone's copy of a store's extension has the same origin, so one member may not drop it for all.
    if caller_role() is Role.OWNER:
        pairings.remove(library().db, origin)
    return "", 204
