"""Loopback stand-ins for the other engines, written from their documentation. The real ones are never asked.

with EngineServer() as engines:
    env = engines.environment                 # points every engine here, and turns none on
    engines.pages["wiby"] = [(url, title, snippet)]
    engines.replies["wiby"] = Reply(status=429)
"""

import json
import threading
from collections import defaultdict
from urllib.parse import parse_qs, urlsplit
from xml.sax.saxutils import escape, quoteattr

from tests.support.site_server import Reply, SiteServer

KEY = "stand-in-key-77e2"


def _marginalia(pages):
    rows = [{"url": url, "title": title, "description": text, "quality": 3.5} for url, title, text in pages]
    return json.dumps({"license": "CC-BY-NC-SA 4.0", "page": 1, "pages": 1, "results": rows})


def _mwmbl(pages):
    rows = [{"url": url, "title": title, "content": text, "engine": "mwmbl"} for url, title, text in pages]
    return json.dumps({"number_of_results": len(rows), "results": rows, "monthly_limit": None})


def _wiby(pages):
    return json.dumps(
        [{"URL": u, "Title": title, "Snippet": text, "Description": ""} for u, title, text in pages]
    )


def _searchmysite(pages):
    entries = "".join(
        f"<entry><title>{escape(title)}</title><link href={quoteattr(url)}/><id>{escape(url)}</id>"
        f'<published>2023-05-04T00:00:00Z</published><summary type="text">{escape(text)}</summary></entry>'
        for url, title, text in pages
    )
    return f'<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom"><title>Results</title>{entries}</feed>'


def _kagi(pages):
    rows = [
        {
            "t": 0,
            "url": url,
            "title": title,
            "snippet": escape(text) or None,
            "published": "2023-05-04T00:00:00Z",
        }
        for url, title, text in pages
    ]
    return json.dumps({"meta": {"ms": 9}, "data": [*rows, {"t": 1, "list": ["related searches"]}]})


# The path, the query's parameter, the header that must come, and the answer's form.
_APIS = {
    "marginalia": ("/search", "query", ("API-Key", KEY), _marginalia),
    "mwmbl": ("/api/v2/search/", "q", None, _mwmbl),
    "wiby": ("/json/", "q", None, _wiby),
    "searchmysite": ("/api/v1/feed/search/", "q", None, _searchmysite),
    "kagi": ("/api/v0/enrich/web", "q", ("Authorization", f"Bot {KEY}"), _kagi),
}


class EngineServer(SiteServer):
    def __init__(self):
        super().__init__()
        self.environment = {f"HEARCH_{name.upper()}_URL": f"{self.url}/{name}" for name in _APIS}
        self.routes["*"] = self._answer
        self.held = {}
        self.reset()

    def __exit__(self, *_):
        self.reset()
        self.close()

    def reset(self):
        for released in self.held.values():
            released.set()
        self.pages, self.asked, self.replies, self.held = defaultdict(list), defaultdict(list), {}, {}

    def hold(self, name):
        """This engine's answers wait until the returned event is set."""
        return self.held.setdefault(name, threading.Event())

    def _answer(self, handler):
        address = urlsplit(handler.path)
        name = address.path.split("/")[1]
        path, parameter, needed, write = _APIS[name]
        if address.path != f"/{name}{path}":
            return Reply(status=404)
        self.asked[name] += parse_qs(address.query)[parameter]
        if released := self.held.get(name):
            released.wait(60)
        if needed and handler.headers[needed[0]] != needed[1]:
            return Reply(status=401)
        return self.replies.get(name) or Reply(write(self.pages[name]), content_type="application/json")
