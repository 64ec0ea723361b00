"""Fills a running Hearch from the fixture web."""

import sqlite3
from contextlib import closing

from tests.support.process import eventually


def add_sites(server, hosts):
    for host in hosts:
        server.request("POST", "sites", json={"url": f"https://{host}/"}).raise_for_status()
    for host in hosts:
        eventually(lambda host=host: server.get("site", url=host)["state"] == "ready")
    eventually(lambda: server.get("status")["searchable"])


def site_or_none(server, host):
    answer = server.request("GET", "site", params={"url": host})
    return answer.json() if answer.ok else None


def noted_use(home):
    """The pages that Hearch has noted as shown, each with whether it was opened."""
    with closing(sqlite3.connect(home / "hearch.db")) as db:
        return dict(db.execute("SELECT url, opened FROM page_use JOIN pages ON id = page_id"))
