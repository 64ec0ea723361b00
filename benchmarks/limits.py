"""Ten times each stated limit, under a memory cap: python -m benchmarks.limits

It needs a POSIX system, for the cap.
"""

import gzip
import http.client
import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from benchmarks.harness import HEARCH, LOOPBACK_CRAWL, Server, loopback_sites, serving
from hearch.cli import query_files
from hearch.crawl.ingest.documents import WANTED
from hearch.formats.site_lists import MAX_LIST_BYTES, MAX_LIST_LINES
from hearch.page import markup
from hearch.page.model import Page
from hearch.page.urls import MAX_URL_LENGTH
from hearch.rank.options import MAX_LIMIT, MAX_OFFSET, MAX_QUERY_LENGTH
from hearch.store.frontier import JobKind
from hearch.web.app import MAX_BODY_BYTES

MEMORY_CAP = 1_000_000_000
TIMES = 10


def command_cases(folder: Path, large_page: str) -> Iterator[tuple[str, list[str]]]:
    def file(start: bytes, piece: bytes, limit: int, gzipped: bool = False) -> str:
        with (gzip.open if gzipped else open)(folder / "input", "wb") as output:
            output.write(start)
            for _ in range(100):
                output.write(piece * (TIMES * limit // 100))
        return str(folder / "input")

    page = b"<!doctype html><html><body>"
    yield "page bytes", ["inspect", file(page, b"x", markup.MAX_PAGE_BYTES)]
    yield "page tags", ["inspect", file(page, b"<br>", markup.MAX_TAGS)]
    yield "page nesting", ["inspect", file(page, b"<div>", markup.MAX_DEPTH)]
    yield "attributes", ["inspect", file(page + b"<p ", b"a=1 ", markup.MAX_ATTRIBUTES)]
    yield "fetched page", ["inspect", large_page]
    yield "list bytes", ["import", file(b"", b"https://a.example/\n", MAX_LIST_BYTES // 19)]
    yield "list lines", ["import", file(b"", b"a\n", MAX_LIST_LINES)]
    yield "JSON line", ["import", file(b'{"_id": "1", "text": "', b"x", markup.MAX_PAGE_BYTES)]
    yield "compressed list", ["import", file(b"", b"\n", MAX_LIST_BYTES, gzipped=True)]
    yield "query file", ["batch", file(b"", b"1\tword\n", query_files.MAX_BYTES // 7)]
    yield "query", ["search", "x" * TIMES * MAX_QUERY_LENGTH]
    yield "address", ["add", "https://a.example/" + "x" * TIMES * MAX_URL_LENGTH]


def run_command(label: str, arguments: list[str], home: Path) -> None:
    environment = os.environ | LOOPBACK_CRAWL | {"HEARCH_HOME": str(home)}
    started = time.perf_counter()
    done = subprocess.run([*HEARCH, *arguments], env=environment, capture_output=True, text=True)
    verdict = "refused" if done.returncode == 1 and "Traceback" not in done.stderr else "NOT REFUSED"
    cause = done.stderr.strip().rpartition("\n")[2][-110:]
    print(f"{label:<16} {verdict} in {time.perf_counter() - started:.1f} s: {cause}")


def run_request(label: str, server: Server, method: str, route: str, length: int = 0) -> None:
    link, started = urlsplit(server.link), time.perf_counter()
    headers = {"Authorization": f"Bearer {parse_qs(link.query)['token'][0]}", "Content-Length": str(length)}
    connection = http.client.HTTPConnection(link.netloc, timeout=60)
    with suppress(ConnectionError):
        connection.request(method, f"/api/v1/{route}", headers=headers | {"Content-Type": "application/json"})
    print(f"{label:<16} HTTP {connection.getresponse().status} in {time.perf_counter() - started:.2f} s")


def main() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    large = Page("", "Large", "x" * TIMES * WANTED[JobKind.PAGE].max_bytes)
    with tempfile.TemporaryDirectory() as scratch, loopback_sites([large], 1) as [site]:
        home = Path(scratch, "home")
        for label, arguments in command_cases(Path(scratch), f"{site}post-0"):
            run_command(label, arguments, home)
        with serving(home) as server:
            server.search("ready")
            run_request("request body", server, "POST", "import", TIMES * MAX_BODY_BYTES)
            run_request("query", server, "GET", f"search?q={'x' * TIMES * MAX_QUERY_LENGTH}")
            run_request("limit", server, "GET", f"search?q=x&limit={TIMES * MAX_LIMIT}")
            run_request("offset", server, "GET", f"search?q=x&offset={TIMES * MAX_OFFSET}")


if __name__ == "__main__":
    main()
