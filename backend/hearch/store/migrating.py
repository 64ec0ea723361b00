"""Brings a store to the newest format. Each step is one transaction, so a kill loses nothing."""

import shutil
import sqlite3
import sys
from collections.abc import Sequence
from pathlib import Path

from hearch import locks
from hearch.errors import HearchError
from hearch.page.urls import url_key
from hearch.store import compression
from hearch.store.texts import Text

# The new tables stand beside the old ones until the end, and once more in the write-ahead log.
_ROOM_NEEDED = 1.2
_PROGRESS_STEPS = 10
_PAGES_WORTH_MENTIONING = 500


def migrate(connection: sqlite3.Connection, path: Path, version: int, scripts: Sequence[Path]) -> None:
    if version:
        _refuse_if_unsafe(path)
    connection.executescript("PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL")
    connection.executescript("PRAGMA journal_mode = WAL; PRAGMA foreign_keys = OFF")
    _TextPacker(connection, version).register()
    connection.create_function("url_key", 1, url_key)
    try:
        for number, script in enumerate(scripts[version:], start=version + 1):
            steps = script.read_text(encoding="utf-8")
            connection.executescript(f"BEGIN; {steps}; PRAGMA user_version = {number}; COMMIT;")
    finally:
        connection.rollback()
        connection.execute("PRAGMA foreign_keys = ON")
    connection.executescript("PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(TRUNCATE)")


def _refuse_if_unsafe(path: Path) -> None:
    if any(locks.is_held(path.parent, name) for name in locks.EVERY_LOCK):
        raise HearchError("an older Hearch is using this library; stop it, so that this one can upgrade it")
    needed, free = _ROOM_NEEDED * path.stat().st_size, shutil.disk_usage(path.parent).free
    if needed > free:
        raise HearchError(
            f"upgrading {path} needs {needed / 1e6:,.0f} MB free for a while, and there are "
            f"{free / 1e6:,.0f}; nothing was changed"
        )


class _TextPacker:
    """The SQL functions with which format 2 compresses the texts of format 1."""

    def __init__(self, connection: sqlite3.Connection, version: int) -> None:
        self._connection = connection
        self._total = connection.execute("SELECT count(*) FROM pages").fetchone()[0] if version else 0
        self._done = 0
        self._samples: list[bytes] = []
        self._dictionary: compression.Dictionary | None = None

    def register(self) -> None:
        self._connection.create_function("take_sample", 1, lambda text: self._samples.append(text.encode()))
        self._connection.create_function("train_dictionary", 0, self._train)
        self._connection.create_function("dictionary_id", 0, lambda: getattr(self._dictionary, "dict_id", 0))
        self._connection.create_function("packed_text", 3, self._pack)

    def _train(self) -> bytes | None:
        self._dictionary = compression.train(self._samples)
        return self._dictionary.dict_content if self._dictionary else None

    def _pack(self, signals: str, headings: str, text: str) -> bytes:
        if self._total >= _PAGES_WORTH_MENTIONING and self._done % (self._total // _PROGRESS_STEPS + 1) == 0:
            print(f"Upgrading the library: {self._done:,} of {self._total:,} pages", file=sys.stderr)
        self._done += 1
        return compression.compress(Text(signals, headings, text).encode(), self._dictionary)
