"""A web site on loopback, whose routes a test fills in."""

import random
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

_WORDS = """garden river window letter morning bridge candle ladder orchard pebble harbour meadow kettle
lantern valley thimble chimney feather barrel compass blanket hammer cellar ribbon saddle timber pantry
walked mended carried painted noticed gathered measured opened folded watched borrowed planted
quiet narrow golden early patient crooked gentle heavy the and with under beside after our that"""


@dataclass
class Reply:
    body: bytes | str = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    content_type: str | None = "text/html; charset=utf-8"


@dataclass
class Request:
    path: str
    headers: dict
    time: float


def redirect(location, status=301):
    return Reply(status=status, headers={"Location": location})


def prose(seed, sentences=14):
    """Filler that differs for each seed, so that no two pages are near-duplicates by accident."""
    chosen, words = random.Random(seed), _WORDS.split()
    return " ".join(" ".join(chosen.choices(words, k=16)).capitalize() + "." for _ in range(sentences))


def post(title, text="", links=(), head="", body=""):
    anchors = "".join(f'<li><a href="{escape(link)}">link</a></li>' for link in links)
    return (
        f'<!doctype html><html lang="en"><head><title>{escape(title)}</title>{head}</head><body><main>'
        f"<article><h1>{escape(title)}</h1><p>{escape(text or prose(title))}</p></article></main>"
        f"<nav><ul>{anchors}</ul></nav>{body}</body></html>"
    )


class SiteServer(ThreadingHTTPServer):
    """`routes` maps a path with its query, or "*", to HTML, a Reply, or a function of the handler.

    A function returns either of those, or None when it has written the answer itself.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.routes = {}
        self.requests = []
        self.name = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.name}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    @property
    def paths(self):
        return [request.path for request in self.requests]

    def close(self):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        self.server.requests.append(Request(self.path, dict(self.headers), time.time()))
        reply = self.server.routes.get(self.path, self.server.routes.get("*", Reply("Not found", 404)))
        with suppress(OSError):
            reply = reply(self) if callable(reply) else reply
            if reply is not None:
                self._send(reply if isinstance(reply, Reply) else Reply(reply))

    def _send(self, reply):
        body = reply.body.encode() if isinstance(reply.body, str) else reply.body
        self.send_response(reply.status)
        if reply.content_type:
            self.send_header("Content-Type", reply.content_type)
        for name, value in {"Content-Length": str(len(body)), **reply.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
