"""Whether an LLM is set up, what is sent to it, and its key."""

from typing import Any

from flask import Blueprint
from pydantic import BaseModel, Field

from hearch.explore.llm.endpoint import endpoint_of, store_key
from hearch.store import llm as ledger
from hearch.web.request import body_as, library

routes = Blueprint("llm", __name__)


class _Key(BaseModel):
    key: str = Field(max_length=500)


@routes.get("/llm")
def state() -> dict[str, Any]:
    settings, db = library().settings, library().db
    endpoint = endpoint_of(settings)
    return {
        "configured": endpoint.usable,
        "mode": settings.llm_mode,
        "model": endpoint.model,
        "address": endpoint.public_address,
        "disclosure": endpoint.disclosure,
        "calls_today": ledger.calls_today(db),
        "daily_calls": settings.llm_daily_calls,
        "tokens_today": ledger.tokens_today(db),
    }


@routes.put("/llm")
def set_key() -> dict[str, Any]:
    store_key(library().settings, body_as(_Key).key)
    return state()
