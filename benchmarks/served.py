"""The part of the scale benchmark that talks to a real `hearch serve`, on loopback."""

import html
import http.client
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

import numpy as np
import psutil

from benchmarks.corpus import Corpus
from hearch.library import Library
from hearch.page.model import Page
from hearch.store import pages, sites

_CRAWLED_SITES = 16
_SITE_PAGES = 500
_PATIENCE = 120


class Server:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdout
        link = urlsplit(process.stdout.readline().strip())
        self.process = psutil.Process(process.pid)
        self._headers = {
            "Authorization": f"Bearer {parse_qs(link.query)['token'][0]}",
            "Content-Type": "application/json",
        }
        self._connection = http.client.HTTPConnection(link.netloc, timeout=_PATIENCE)

    def call(self, method: str, route: str, body: object = None) -> Any:
        self._connection.request(
            method, f"/api/v1/{route}", json.dumps(body).encode() if body else None, self._headers
        )
        answer = self._connection.getresponse()
        content = answer.read()
        assert answer.status < 300, content
        return json.loads(content or "null")

    def search(self, query: str) -> list[str]:
        return [result["url"] for result in self.call("GET", f"search?{urlencode({'q': query})}")["results"]]

    def p95(self, label: str, queries: Sequence[str]) -> float:
        median, slow = np.percentile([_seconds(self.search, query) for query in queries], [50, 95]) * 1000
        print(f"whole search over HTTP, {label}: median {median:.1f} ms, p95 {slow:.1f} ms", flush=True)
        return float(slow)


def measure(library: Library, queries: Sequence[str], corpus: Corpus) -> float:
    """Returns the idle p95 in milliseconds, and leaves the library as it was."""
    started, newest = time.perf_counter(), library.db.value("SELECT max(id) FROM sites")
    try:
        with _serving(library) as server:
            server.search(queries[-1])
            print(f"start to first answer: {time.perf_counter() - started:.2f} s")
            time.sleep(3)
            idle = server.p95("idle", queries)
            _at_rest(server)
            _freshness(library, server)
            print(f"during a crawl, as a share of idle: {_during_crawl(server, queries, corpus) / idle:.2f}")
    finally:
        library.db.write("DELETE FROM sites WHERE id > ?", [newest])
        library.index.update()
    return idle


@contextmanager
def _serving(library: Library) -> Iterator[Server]:
    chosen = {
        "HOME": str(library.settings.home),
        "ALLOW_PRIVATE": "1",
        "CRAWL_DELAY": "0",
        "DISCOVER": "0",
        "DISK_BUDGET_MB": "1000000",
    }
    environment = os.environ | {f"HEARCH_{name}": value for name, value in chosen.items()} | {"no_proxy": "*"}
    command = [sys.executable, "-m", "hearch", "serve", "--no-open", "--no-seed", "--port", "0"]
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            yield Server(process)
        finally:
            process.terminate()


def _at_rest(server: Server) -> None:
    processes = [server.process, *server.process.children(recursive=True)]
    before = sum(sum(each.cpu_times()[:2]) for each in processes)
    time.sleep(10)
    busy = (sum(sum(each.cpu_times()[:2]) for each in processes) - before) / 10
    # Mapped files are the system's cache, which it takes back at need. Only Linux tells them apart.
    own = sum(info.rss - getattr(info, "shared", 0) for info in (each.memory_info() for each in processes))
    unique = sum(each.memory_full_info().uss for each in processes)
    print(
        f"idle, {len(processes)} processes: {own / 1e6:.0f} MB private, {unique / 1e6:.0f} MB with mapped files, {busy:.1%} of a core"
    )


def _freshness(library: Library, server: Server) -> None:
    url, delays = "https://fresh.example/post", []
    site = sites.for_imported_page(library.db, url)
    for number in range(10):
        pages.save(
            library.db, Page(url, "Fresh", f"Now with novelty{number}.", "en"), site.id, pages.Source.IMPORT
        )
        delays.append(_seconds(_until, lambda query=f"novelty{number}": url in server.search(query)))
    print(
        f"a new or changed page is searchable after {np.median(delays):.2f} s, and {max(delays):.2f} s at worst"
    )
    server.call("PATCH", f"site?{urlencode({'url': url})}", {"preference": "block"})
    print(f"a blocked site is gone from the next search: {url not in server.search('novelty9')}")


def _during_crawl(server: Server, queries: Sequence[str], corpus: Corpus) -> float:
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    web = context.Process(
        target=_serve_sites, args=(list(corpus.pages(_CRAWLED_SITES * _SITE_PAGES)), theirs)
    )
    web.start()
    try:
        before = server.call("GET", "status")["pages"]
        for port in ours.recv():
            server.call("POST", "sites", {"url": f"http://127.0.0.1:{port}/"})
        _until(lambda: server.call("GET", "status")["pages"] > before + 200)
        started, before = time.perf_counter(), server.call("GET", "status")["pages"]
        slow = server.p95("during a crawl", queries)
        status = server.call("GET", "status")
        rate = (status["pages"] - before) / (time.perf_counter() - started)
        print(f"  meanwhile {rate:.0f} pages a second were stored, and {status['pending']:,} still wait")
        return slow
    finally:
        web.terminate()


def _serve_sites(made: list[Page], pipe: Connection) -> None:
    with ExitStack() as stack:
        ports = []
        for site in range(_CRAWLED_SITES):
            web = stack.enter_context(
                ThreadingHTTPServer(("127.0.0.1", 0), _handler(made[site::_CRAWLED_SITES]))
            )
            threading.Thread(target=web.serve_forever, daemon=True).start()
            ports.append(web.server_port)
        pipe.send(ports)
        time.sleep(10 * _PATIENCE)


def _handler(made: list[Page]) -> type[BaseHTTPRequestHandler]:
    bodies = {"/": "".join(f'<a href="/post-{number}">{number}</a> ' for number in range(len(made)))}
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


def _seconds(function: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


def _until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the server did not get there"
        time.sleep(0.05)
