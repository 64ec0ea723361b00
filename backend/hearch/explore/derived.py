"""What exploring works out ahead of time. All of it follows from the store, and may be deleted."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hearch.errors import UnavailableError
from hearch.store import facts, pages
from hearch.store.database import DATABASE_NAME, Database

FOLDER = "explore"

_SCHEMA = [Path(__file__).with_name("derived.sql")]


@contextmanager
def opened(home: Path) -> Iterator[Database]:
    """Opened for each job, so that no process holds on to a file that another has replaced."""
    folder = home / FOLDER
    try:
        derived = Database(folder, durable=False, migrations=_SCHEMA)
    except UnavailableError:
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


class Progress:
    """How far one job has read the store's changes. It starts over with another store or another `recipe`."""

    def __init__(self, db: Database, derived: Database, job: str, recipe: str) -> None:
        self._db, self._derived, self._job = db, derived, job
        self._recipe = f"{facts.get(db, 'store_id')} {recipe}"
        stored_recipe, _, revision = facts.get(derived, job).rpartition("@")
        resumes = stored_recipe == self._recipe and int(revision) <= pages.latest_revision(db)
        self.revision = int(revision) if resumes else 0

    def is_done(self) -> bool:
        return self.revision >= pages.latest_revision(self._db)

    def advance(self, revision: int) -> None:
        self.revision = revision
        facts.put(self._derived, self._job, f"{self._recipe}@{revision}")


def _discard(folder: Path) -> None:
    for path in folder.glob(f"{DATABASE_NAME}*"):
        with suppress(OSError):
            path.unlink()
