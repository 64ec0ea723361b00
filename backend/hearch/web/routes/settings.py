"""Settings that the search page can change."""

from flask import Blueprint

from hearch.errors import InputError
from hearch.settings import from_environment, save_settings
from hearch.web.request import json_body, library

routes = Blueprint("settings", __name__)

# The rest need a restart, or would let a leaked token reach files and private networks.
EDITABLE = {
    "crawl_delay",
    "site_pages",
    "discover",
    "deepen_shown",
    "spare_battery",
    "topics",
    "crawl_languages",
    "disk_budget_mb",
    "daily_download_mb",
    "language",
    "other_languages",
    "llm_mode",
    "llm_model",
    "llm_base_url",
    "llm_daily_calls",
    "other_engines",
    "other_engine_daily_calls",
}


@routes.get("/settings")
def show() -> dict[str, object]:
    values = library().settings.model_dump(mode="json", include=EDITABLE)
    return {"values": values, "locked": sorted(EDITABLE & from_environment().keys())}


@routes.patch("/settings")
def change() -> dict[str, object]:
    changes = json_body()
    if unknown := sorted(changes.keys() - EDITABLE):
        raise InputError(f"{unknown[0][:100]!r} is not a setting that the API can change")
    save_settings(library().settings.home, changes)
    return show()
