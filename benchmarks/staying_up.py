"""Load and crashes, on loopback: python -m benchmarks.staying_up DATA_FOLDER LIBRARY soak|kills"""

import random
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import cycle
from pathlib import Path

import psutil

from benchmarks.corpus import Corpus
from benchmarks.harness import Server, loopback_sites, private_bytes, serving, until
from benchmarks.libraries import arguments, pages_of
from hearch.library import Library
from hearch.settings import Settings
from hearch.store.database import DATABASE_NAME, MIGRATIONS

_CLIENTS = 8
_SOAK_MINUTES = 5
_CRAWL_KILLS, _MIGRATION_KILLS = 40, 10
_MIGRATION = "CREATE TABLE copies AS SELECT * FROM page_texts; UPDATE pages SET inlinks = inlinks + 1"
_MIGRATE = """import sys, pathlib
from hearch.store.database import MIGRATIONS, Database
print(flush=True)
Database(pathlib.Path(sys.argv[1]), migrations=[*MIGRATIONS, pathlib.Path(sys.argv[2])])"""


def soak(corpus: Corpus, home: Path) -> None:
    queries = corpus.queries(4000)

    def search(client: Server, own: list[str], end: float) -> int:
        count, asked = 0, cycle(own)
        while time.monotonic() < end:
            client.search(next(asked))
            count += 1
        return count

    with loopback_sites(list(corpus.pages(16_000)), 32) as sites, serving(home) as server:
        for url in sites:
            server.call("POST", "sites", {"url": url})
        before, end = server.call("GET", "status")["pages"], time.monotonic() + 60 * _SOAK_MINUTES
        with ThreadPoolExecutor(_CLIENTS) as pool:
            clients = [
                pool.submit(search, Server(server.process, server.link), queries[first::_CLIENTS], end)
                for first in range(_CLIENTS)
            ]
            for minute in range(1, _SOAK_MINUTES + 1):
                time.sleep(60)
                print(
                    f"minute {minute}: the server holds {private_bytes(server.process) / 1e6:.0f} MB",
                    flush=True,
                )
        errors = [error for client in clients if (error := client.exception())]
        searches = sum(client.result() for client in clients if not client.exception())
        status = Server(server.process, server.link).call("GET", "status")
        print(f"{searches:,} searches, {len(errors)} errors {errors}")
        print(
            f"{status['pages'] - before:,} pages were crawled meanwhile, and {status['pending']:,} still wait"
        )


def kills(corpus: Corpus, home: Path) -> None:
    chance, library = random.Random(0), Library(Settings(home=home))
    with loopback_sites(list(corpus.pages(100 * _CRAWL_KILLS)), _CRAWL_KILLS) as sites:
        for number, url in enumerate(sites, start=1):
            with serving(home) as server:
                _add_and_let_run(server, url, chance.uniform(0, 3))
                seen = server.call("GET", "status")["pages"]
                for process in [server.process, *server.process.children(recursive=True)]:
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
            status = library.status()
            assert status["pages"] >= seen, "pages were lost"
            assert library.db.value("SELECT count(*) FROM sites WHERE name LIKE '127.%'") == number
        with serving(home) as server:
            until(lambda: not (now := server.call("GET", "status"))["pending"] and now["searchable"], 600)
    counts = library.db.column("SELECT pages FROM sites WHERE name LIKE '127.%'")
    indexed, stored = library.index.engine.reader().statistics.pages, library.status()["pages"]
    print(f"{_CRAWL_KILLS} kills while crawling: sites have {min(counts)} to {max(counts)} of 101 pages")
    print(
        f"  {stored:,} stored, {indexed:,} indexed; the store is {library.db.value('PRAGMA integrity_check')}"
    )
    library.db.close()
    _kill_migrations(home, chance)


def _add_and_let_run(server: Server, url: str, seconds: float) -> None:
    before = server.call("GET", "status")["pages"]
    server.call("POST", "sites", {"url": url})
    until(lambda: server.call("GET", "status")["pages"] > before)
    time.sleep(seconds)


def _kill_migrations(home: Path, chance: random.Random) -> None:
    (home / "next.sql").write_text(_MIGRATION, encoding="utf-8")
    before, finished = _summary(home), 0
    for _ in range(_MIGRATION_KILLS):
        with tempfile.TemporaryDirectory() as copy:
            shutil.copy(home / DATABASE_NAME, copy)
            command = [sys.executable, "-c", _MIGRATE, copy, str(home / "next.sql")]
            with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
                assert process.stdout and process.stdout.readline()
                time.sleep(chance.uniform(0, 0.25))
                process.kill()
            finished += _summary(Path(copy))[0] > len(MIGRATIONS)
            subprocess.run(command, check=True, capture_output=True)
            assert _summary(Path(copy)) == (before[0] + 1, before[1], before[2] + before[1]), (
                "not applied once"
            )
    print(f"{_MIGRATION_KILLS} kills while migrating ({finished} came too late): each was applied once")


def _summary(home: Path) -> tuple[int, int, int]:
    with closing(sqlite3.connect(home / DATABASE_NAME)) as store:
        pages, inlinks = store.execute("SELECT count(*), sum(inlinks) FROM pages").fetchone()
        return store.execute("PRAGMA user_version").fetchone()[0], pages, inlinks


def main() -> None:
    runs = {"soak": soak, "kills": kills}
    parser = arguments(__doc__)
    parser.add_argument("run", choices=runs)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        shutil.copytree(given.library, home, dirs_exist_ok=True)
        library = Library(Settings(home=Path(home)))
        # The library's real sites must not be visited again from here.
        library.db.write("UPDATE sites SET due_at = NULL")
        library.db.write("DELETE FROM leads")
        library.db.write("DELETE FROM subscriptions")
        corpus = Corpus(pages_of(library))
        library.db.close()
        runs[given.run](corpus, Path(home))


if __name__ == "__main__":
    main()
