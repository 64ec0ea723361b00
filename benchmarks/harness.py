"""A real `hearch serve`, and made-up sites for it to crawl, all on loopback."""

import html
import http.client
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

import psutil

from hearch.page.model import Page

HEARCH = [sys.executable, "-m", "hearch"]
PATIENCE = 120
LOOPBACK_CRAWL = {
    "HEARCH_ALLOW_PRIVATE": "1",
    "HEARCH_CRAWL_DELAY": "0",
    "HEARCH_DISCOVER": "0",
    "HEARCH_DISK_BUDGET_MB": "1000000",
    "HEARCH_SPARE_BATTERY": "0",
    "no_proxy": "*",
}


class Server:
    """One connection, so each thread needs a Server of its own."""

    def __init__(self, process: psutil.Process, link: str) -> None:
        self.process, self.link = process, link
        token = parse_qs(urlsplit(link).query)["token"][0]
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        self._connection = http.client.HTTPConnection(urlsplit(link).netloc, timeout=PATIENCE)

    def call(self, method: str, route: str, body: object = None) -> Any:
        content = json.dumps(body).encode() if body else None
        self._connection.request(method, f"/api/v1/{route}", content, self._headers)
        answer = self._connection.getresponse()
        content = answer.read()
        assert answer.status < 300, content
        return json.loads(content or "null")

    def search(self, query: str) -> list[str]:
        return [result["url"] for result in self.call("GET", f"search?{urlencode({'q': query})}")["results"]]


@contextmanager
def serving(home: Path, environment: dict[str, str] = LOOPBACK_CRAWL) -> Iterator[Server]:
    command = [*HEARCH, "serve", "--no-open", "--no-seed", "--port", "0", "--home", str(home)]
    with subprocess.Popen(
        command, env=os.environ | environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        assert process.stdout
        try:
            yield Server(psutil.Process(process.pid), process.stdout.readline().strip())
        finally:
            process.terminate()


@contextmanager
def loopback_sites(made: list[Page], count: int) -> Iterator[list[str]]:
    """Deals the pages out to so many sites, served by another process, and gives their addresses."""
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    web = context.Process(target=_serve_sites, args=(made, count, theirs))
    web.start()
    try:
        yield [f"http://127.0.0.1:{port}/" for port in ours.recv()]
    finally:
        web.terminate()


def private_bytes(process: psutil.Process) -> int:
    # Mapped files are the system's cache, which it takes back at need. Only Linux tells them apart.
    info = process.memory_info()
    return int(info.rss - getattr(info, "shared", 0))


def seconds(function: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


def until(condition: Callable[[], object], patience: float = PATIENCE) -> None:
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "the server did not get there"
        time.sleep(0.05)


def _serve_sites(made: list[Page], count: int, pipe: Connection) -> None:
    servers = [_QuietServer(("127.0.0.1", 0), _handler(made[site::count])) for site in range(count)]
    for server in servers:
        threading.Thread(target=server.serve_forever, daemon=True).start()
    pipe.send([server.server_port for server in servers])
    pipe.poll(None)


class _QuietServer(ThreadingHTTPServer):
    def handle_error(self, request: object, client_address: object) -> None:
        """A crawler that is killed hangs up at any time."""


def _handler(made: list[Page]) -> type[BaseHTTPRequestHandler]:
    links = "".join(f'<a href="/post-{number}">{number}</a> ' for number in range(len(made)))
    bodies = {"/": f"<title>Posts</title>{links}"}
    for number, page in enumerate(made):
        paragraphs = "".join(f"<p>{html.escape(line)}</p>" for line in page.text.splitlines())
        bodies[f"/post-{number}"] = f"<title>{html.escape(page.title)}</title><article>{paragraphs}</article>"

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.send_response(200 if self.path in bodies else 404)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.end_headers()
            self.wfile.write(bodies.get(self.path, "").encode())

        def log_message(self, format: str, *arguments: object) -> None:
            pass

    return Handler
