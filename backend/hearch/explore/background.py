"""Work that makes exploring better and that no query should wait for. Any process may do it."""

from contextlib import suppress

from hearch.explore import FOLDER
from hearch.explore.foreign.vectors import foreign_vectors
from hearch.explore.graph.upkeep import Subjects
from hearch.settings import Settings
from hearch.store.database import DATABASE_NAME, Database


def is_prepared(settings: Settings, db: Database) -> bool:
    return not Subjects(settings, db).is_due() and foreign_vectors(settings, db).is_current()


def prepare(settings: Settings, db: Database, seconds: float | None = None) -> int:
    """Works for about so long, or to the end, and returns how many of the store's changes it took in."""
    for path in (settings.home / FOLDER).glob(
        f"{DATABASE_NAME}*"
    ):  # Released versions kept 2 MB of words there.
        with suppress(OSError):
            path.unlink()
    done = foreign_vectors(settings, db).update(seconds)
    return done + Subjects(settings, db).update(seconds)
