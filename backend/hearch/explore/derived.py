"""What exploring works out ahead of time. All of it follows from the store, and may be deleted."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hearch.errors import HearchError, UnavailableError
from hearch.store.database import DATABASE_NAME, Database

FOLDER = "explore"

_SCHEMA = [Path(__file__).with_name("derived.sql")]


@contextmanager
def opened(home: Path) -> Iterator[Database]:
    """Opened for each job, so that no process holds on to a file that another has replaced."""
    folder = home / FOLDER
    try:
        derived = Database(folder, durable=False, migrations=_SCHEMA)
    except HearchError:
        _discard(folder)
        derived = Database(folder, durable=False, migrations=_SCHEMA)
    try:
        yield derived
    except sqlite3.DatabaseError as error:
        derived.close()
        _discard(folder)
        raise UnavailableError(f"The files in {folder} were damaged, and are being made again.") from error
    finally:
        derived.close()


def _discard(folder: Path) -> None:
    for path in folder.glob(f"{DATABASE_NAME}*"):
        with suppress(OSError):
            path.unlink()
