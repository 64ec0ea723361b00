"""Favicons, kept so that showing a result asks nothing of its site."""

import base64
import json
from collections.abc import Sequence

from hearch.store.database import Database


def save(db: Database, site_id: int, media_type: str, content: bytes) -> None:
    db.write("INSERT OR REPLACE INTO icons VALUES (?, ?, ?)", [site_id, media_type, content])


def data_addresses(db: Database, site_names: Sequence[str]) -> dict[str, str]:
    rows = db.rows(
        """SELECT name, media_type, content FROM sites JOIN icons ON site_id = id
           WHERE name IN (SELECT value FROM json_each(?))""",
        [json.dumps(list(site_names))],
    )
    return {name: f"data:{kind};base64,{base64.b64encode(content).decode()}" for name, kind, content in rows}
