"""Adding sites, and saying what one thinks of them."""

from typing import Literal

from flask import Blueprint, request
from pydantic import BaseModel, Field

from hearch.errors import InputError
from hearch.sites import curation
from hearch.sites.reports import describe_site
from hearch.store import icons, overview
from hearch.store.scopes import ScopeKind
from hearch.store.sites import Origin, Preference, State
from hearch.web.request import body_as, library, query_as

routes = Blueprint("sites", __name__)

_MOST_ICONS = 100


class _Address(BaseModel):
    url: str
    scope: Literal["site", "path", "page"] | None = None


class _Listing(BaseModel):
    q: str = Field("", max_length=200)
    state: State | Literal["blocked", ""] = ""
    origin: Origin | Literal[""] = ""
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=100_000_000)


class _Opinion(BaseModel):
    preference: Preference


@routes.get("/sites")
def list_sites() -> dict[str, object]:
    db, asked = library().db, query_as(_Listing)
    found, total = overview.matching_sites(db, asked.q, asked.state, asked.origin, asked.limit, asked.offset)
    return {"sites": [describe_site(db, site) for site in found], "total": total}


@routes.post("/sites")
def add_site() -> tuple[dict[str, object], int]:
    db, asked = library().db, body_as(_Address)
    addition = curation.add_site(db, asked.url, ScopeKind(asked.scope) if asked.scope else None)
    return {
        **describe_site(db, addition.site),
        "added": addition.is_new,
        "address": addition.address,
        "notice": addition.notice,
    }, 202


@routes.get("/site")
def show_site() -> dict[str, object]:
    db = library().db
    return describe_site(db, curation.find_site(db, query_as(_Address).url))


@routes.patch("/site")
def set_preference() -> dict[str, object]:
    db = library().db
    return describe_site(
        db, curation.set_preference(db, query_as(_Address).url, body_as(_Opinion).preference)
    )


@routes.delete("/site")
def remove_site() -> tuple[str, int]:
    asked = query_as(_Address)
    if asked.scope:
        curation.undo_addition(library().db, asked.url, ScopeKind(asked.scope))
    else:
        curation.remove_site(library().db, asked.url)
    return "", 204


@routes.get("/icons")
def site_icons() -> dict[str, str]:
    names = request.args.getlist("site")
    if len(names) > _MOST_ICONS:
        raise InputError(f"site: ask for at most {_MOST_ICONS} icons at once")
    return icons.data_addresses(library().db, names)
