"""Finding the server, and pairing an extension with it."""

from flask import Blueprint, current_app, request
from pydantic import BaseModel, Field

from hearch import __version__
from hearch.store import pairings
from hearch.web.access import EXTENSION_ORIGIN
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
    pairings.remove(library().db, query_as(_Pairing).origin)
    return "", 204
