"""Fills a running Hearch from the fixture web."""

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
