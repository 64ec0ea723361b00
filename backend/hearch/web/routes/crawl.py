"""Crawl progress, the pause switch and the lists that the library follows."""

from typing import Any

from flask import Blueprint, current_app
from pydantic import BaseModel, StrictBool

from hearch.crawl import budget
from hearch.crawl.discovery import lists
from hearch.sites.reports import describe_subscriptions
from hearch.store.subscriptions import ListKind
from hearch.web.access import caller_role
from hearch.web.request import body_as, library, query_as

routes = Blueprint("crawl", __name__)


class _Switch(BaseModel):
    paused: StrictBool


class _List(BaseModel):
    url: str
    kind: ListKind = ListKind.SITES


@routes.get("/status")
def status() -> dict[str, Any]:
    answer = {**library().status(), "role": caller_role()}
    if (supervisor := current_app.extensions.get("supervisor")) and supervisor.problem:
        answer["crawl"]["message"] = supervisor.problem
    return answer


@routes.put("/crawl")
def switch() -> dict[str, Any]:
    budget.set_paused(library().db, body_as(_Switch).paused)
    return status()


@routes.get("/subscriptions")
def subscriptions() -> list[dict[str, object]]:
    return describe_subscriptions(library().db)


@routes.post("/subscriptions")
def subscribe() -> list[dict[str, object]]:
    wanted = body_as(_List)
    lists.subscribe(library().db, wanted.url, wanted.kind)
    return subscriptions()


@routes.delete("/subscriptions")
def unsubscribe() -> list[dict[str, object]]:
    lists.unsubscribe(library().db, query_as(_List).url)
    return subscriptions()
