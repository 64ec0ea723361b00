"""Crawling a replayed web: python -m benchmarks.crawl DATA_FOLDER first-run|subscription|throughput

Run it behind a replaying proxy. It refuses to start without one, so that no real site gets this load.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from benchmarks.harness import HEARCH, Server, seconds, serving, until
from hearch.assets import asset_folder
from hearch.library import Library
from hearch.settings import Settings

_FIRST_RUN_SECONDS = 60
_TARGET_PAGES, _TARGET_SITES = 2000, 60
_ADDED_PAGES = 10


def first_run(starts: list[str], home: Path) -> None:
    with serving(home, {}) as server:
        library, started, reached = Library(Settings(home=home)), time.monotonic(), False
        for url in starts:
            server.call("POST", "sites", {"url": url})
        while (elapsed := time.monotonic() - started) < _FIRST_RUN_SECONDS:
            pages = library.index.engine.reader().statistics.pages
            sites = library.db.value("SELECT count(*) FROM sites WHERE pages")
            if not reached and pages >= _TARGET_PAGES and sites >= _TARGET_SITES:
                print(f"{pages:,} pages of {sites} sites were searchable after {elapsed:.0f} s")
                reached = True
            time.sleep(0.5)
        print(f"after {_FIRST_RUN_SECONDS} s: {pages:,} pages of {sites} sites")


def subscription(starts: list[str], home: Path) -> None:
    def add(server: Server, url: str) -> None:
        server.call("POST", "sites", {"url": url, "scope": "site"})
        until(lambda: server.call("GET", f"site?{urlencode({'url': url})}")["pages"] >= _ADDED_PAGES)

    lists = tomllib.loads((asset_folder("seeds") / "lists.toml").read_text(encoding="utf-8"))["lists"]
    for name, followed in (("without lists", []), ("with every list", lists)):
        with serving(home / name, {}) as server:
            for listed in followed:
                server.call("POST", "subscriptions", {"url": listed["url"], "kind": listed["kind"]})
            until(lambda: all(each["fetched_at"] for each in server.call("GET", "subscriptions")))
            leads = server.call("GET", "status")["leads"]
        started = time.perf_counter()
        with serving(home / name, {}) as server:
            server.search("anything")
            start = time.perf_counter() - started
            time.sleep(5)
            added = seconds(add, server, starts[1])
        print(f"{name}, {leads:,} leads: start {start:.1f} s, {_ADDED_PAGES} new pages {added:.1f} s")


def throughput(starts: list[str], home: Path) -> None:
    def run(command: list[str]) -> str:
        environment = os.environ | {"HEARCH_HOME": str(home), "HEARCH_CRAWL_DELAY": "0"}
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout

    starts = starts[::2]
    # With a server, --wait returns once the pages are searchable and leaves embedding to the background.
    with serving(home, {"HEARCH_CRAWL_DELAY": "0", "HEARCH_DISCOVER": "0"}) as server:
        ours = seconds(run, [*HEARCH, "add", *starts, "--wait"])
        processes = [server.process, *server.process.children(recursive=True)]
        cpu = sum(sum(process.cpu_times()[:4]) for process in processes)
    status = json.loads(run([*HEARCH, "status", "--json"]))
    started = time.perf_counter()
    peer_pages = int(run([sys.executable, "-m", "benchmarks.scrapy_peer", *starts]))
    peers = time.perf_counter() - started
    our_rate, peer_rate = status["pages"] / ours, peer_pages / peers
    print(f"Hearch: {status['pages']:,} pages searchable in {ours:.0f} s, {our_rate:.1f} a second")
    downloaded, disk = (
        1000 * status["budget"][name] / status["pages"] for name in ("downloaded_today_mb", "disk_mb")
    )
    milliseconds = 1000 * cpu / status["pages"]
    print(f"  a page: {milliseconds:.0f} ms of CPU, {downloaded:.0f} kB fetched, {disk:.0f} kB on disk")
    print(f"Scrapy with trafilatura: {peer_pages:,} pages read in {peers:.0f} s, {peer_rate:.1f} a second")
    print(f"Hearch is {our_rate / peer_rate:.2f} times as fast")


def main() -> None:
    runs = {"first-run": first_run, "subscription": subscription, "throughput": throughput}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("run", choices=runs)
    given = parser.parse_args()
    if urlsplit(os.environ.get("HTTPS_PROXY", "")).hostname != "127.0.0.1":
        parser.error("HTTPS_PROXY must name a replaying proxy on 127.0.0.1")
    starts = (given.data / "sites" / "start-urls.txt").read_text(encoding="utf-8").split()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        runs[given.run](starts, Path(home))


if __name__ == "__main__":
    main()
