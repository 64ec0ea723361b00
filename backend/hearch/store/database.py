"""The SQLite file: connections, transactions and migrations."""

import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock

from hearch.errors import HearchError, UnavailableError
from hearch.files import make_private_folder
from hearch.page.urls import key_hash

DATABASE_NAME = "hearch.db"
MIGRATIONS = tuple(sorted(Path(__file__).with_name("migrations").glob("*.sql")))

_BUSY_SECONDS = 30
_RETRY_SECONDS = 0.002
_CHECKPOINT_MILLISECONDS = 1000
_LOG_BYTES = 1_500_000

Parameters = Sequence[Any] | Mapping[str, Any]


class Database:
    """One connection a thread. Each module beside this one holds the queries for its own tables."""

    def __init__(
        self,
        home: Path,
        *,
        durable: bool = True,
        log_bytes: int = _LOG_BYTES,
        migrations: Sequence[Path] = MIGRATIONS,
    ) -> None:
        """Without `durable`, a power cut may lose the last commits; a killed process never does.

        A longer write-ahead log means fewer checkpoints, but counts toward the disk budget.
        """
        make_private_folder(home)
        self.path = home / DATABASE_NAME
        self._durable, self._log_bytes = durable, log_bytes
        self._local = threading.local()
        self._writing = threading.RLock()
        try:
            self._migrate(migrations)
        except sqlite3.DatabaseError as error:
            raise UnavailableError(f"cannot open {self.path}: {error}") from None

    @property
    def connection(self) -> sqlite3.Connection:
        connection: sqlite3.Connection | None = getattr(self._local, "connection", None)
        if connection is None:
            connection = sqlite3.connect(self.path, timeout=_BUSY_SECONDS, isolation_level=None)
            connection.row_factory = sqlite3.Row
            connection.create_function("key_hash", 1, key_hash, deterministic=True)
            connection.execute("PRAGMA foreign_keys = ON")
            # What the user takes back is overwritten, and not just marked as free.
            connection.execute("PRAGMA secure_delete = ON")
            connection.execute(f"PRAGMA synchronous = {'FULL' if self._durable else 'NORMAL'}")
            [page_bytes] = connection.execute("PRAGMA page_size").fetchone()
            connection.execute(f"PRAGMA wal_autocheckpoint = {self._log_bytes // page_bytes + 1}")
            connection.execute(f"PRAGMA journal_size_limit = {self._log_bytes}")
            self._local.connection = connection
        return connection

    def rows(self, sql: str, parameters: Parameters = ()) -> list[sqlite3.Row]:
        return self.connection.execute(sql, parameters).fetchall()

    def row(self, sql: str, parameters: Parameters = ()) -> sqlite3.Row | None:
        rows = self.rows(sql, parameters)
        return rows[0] if rows else None

    def value(self, sql: str, parameters: Parameters = ()) -> Any:
        row = self.row(sql, parameters)
        return row[0] if row else None

    def column(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        return [row[0] for row in self.rows(sql, parameters)]

    def write(self, sql: str, parameters: Parameters = ()) -> int:
        """Returns the number of rows changed."""
        with self.transaction():
            return self.connection.execute(sql, parameters).rowcount

    def write_many(self, sql: str, rows: Iterable[Parameters]) -> int:
        with self.transaction():
            return self.connection.executemany(sql, rows).rowcount

    def update(self, table: str, row_id: int, fields: Mapping[str, object]) -> None:
        """The table and the field names come from code, never from outside."""
        assignments = ", ".join(f"{name} = :{name}" for name in fields)
        self.write(f"UPDATE {table} SET {assignments} WHERE id = :id", {**fields, "id": row_id})

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. An inner transaction joins the outer one."""
        connection = self.connection
        if connection.in_transaction:
            yield
            return
        with self._writing:
            try:
                self._begin()
                yield
                connection.commit()
            except sqlite3.OperationalError as error:
                raise UnavailableError(f"cannot write to {self.path}: {error}") from error
            finally:
                connection.rollback()

    def empty_log(self) -> None:
        """Writes the write-ahead log into the file and cuts it to nothing, unless others are busy with it."""
        with self._writing:
            self.connection.execute(f"PRAGMA busy_timeout = {_CHECKPOINT_MILLISECONDS}")
            try:
                self.rows("PRAGMA wal_checkpoint(TRUNCATE)")
            finally:
                self.connection.execute(f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")

    def close(self) -> None:
        """Closes the calling thread's connection."""
        if connection := self._local.__dict__.pop("connection", None):
            connection.close()

    def _begin(self) -> None:
        # SQLite's own wait backs off to 100 ms naps, in which a busy crawler would always get in first.
        connection, deadline = self.connection, time.monotonic() + _BUSY_SECONDS
        connection.execute("PRAGMA busy_timeout = 0")
        try:
            while not connection.in_transaction:
                try:
                    connection.execute("BEGIN IMMEDIATE")
                except sqlite3.OperationalError as error:
                    if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                        raise
                    time.sleep(_RETRY_SECONDS)
        finally:
            connection.execute(f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")

    def _migrate(self, migrations: Sequence[Path]) -> None:
        if self._version(len(migrations)) == len(migrations):
            return
        with FileLock(self.path.with_name("migration.lock")):
            if (version := self._version(len(migrations))) < len(migrations):
                from hearch.store.migrating import migrate

                migrate(self.connection, self.path, version, migrations)

    def _version(self, newest: int) -> int:
        version: int = self.value("PRAGMA user_version")
        if version > newest:
            self.close()
            raise HearchError(
                f"{self.path} comes from a newer Hearch (format {version}, this one reads {newest}); upgrade"
            )
        return version
