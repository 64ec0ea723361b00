"""The Hearch behind the browser."""

import threading
from contextlib import contextmanager

from werkzeug.serving import make_server

from hearch.library import Library
from hearch.settings import load_settings
from hearch.web.app import create_app
from tests.support.process import Server, eventually


def add_sites(server, hosts):
    for host in hosts:
        server.request("POST", "sites", json={"url": f"https://{host}/"}).raise_for_status()
    for host in hosts:
        eventually(lambda host=host: server.get("site", url=host)["state"] == "ready")
    eventually(lambda: server.get("status")["searchable"])


def site_or_none(server, host):
    answer = server.request("GET", "site", params={"url": host})
    return answer.json() if answer.ok else None


@contextmanager
def restoring(server):
    """Takes back the sites, preferences, settings and pause that come meanwhile."""
    hosts, settings = _preferences(server), server.get("settings")["values"]
    yield
    for host, preference in _preferences(server).items():
        if host not in hosts:
            server.request("DELETE", "site", params={"url": host})
        elif preference != hosts[host]:
            server.request("PATCH", "site", params={"url": host}, json={"preference": hosts[host]})
    now = server.get("settings")["values"]
    if changed := {name: value for name, value in settings.items() if value != now[name]}:
        server.request("PATCH", "settings", json=changed)
    server.request("PUT", "crawl", json={"paused": False})


def _preferences(server):
    return {site["site"]: site["preference"] for site in server.get("sites")["sites"]}


@contextmanager
def routes_alone(home, port=0):
    """The real routes with no crawler, which start at once. That is all that pairing needs."""
    library = Library(load_settings(home))
    app = create_app(library)
    listener = make_server("127.0.0.1", port, app, threaded=True)
    threading.Thread(target=listener.serve_forever, args=[0.02], daemon=True).start()
    try:
        yield Server(None, f"http://127.0.0.1:{listener.port}/?token={app.config['TOKEN']}")
    finally:
        listener.shutdown()
        listener.server_close()
        library.db.close()
