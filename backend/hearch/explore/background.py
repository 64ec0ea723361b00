"""Work that makes exploring better and that no query should wait for. Any process may do it."""

import math
import time

from filelock import FileLock

from hearch.explore import derived
from hearch.explore.foreign.vectors import foreign_vectors
from hearch.explore.terms import lexicon, tagger
from hearch.settings import Settings
from hearch.store.database import Database


def is_prepared(settings: Settings, db: Database) -> bool:
    with derived.opened(settings.home) as store:
        has_words = lexicon.has_dictionary(store) and tagger.is_current(settings.home, db, store)
    return has_words and foreign_vectors(settings, db).is_current()


def prepare(settings: Settings, db: Database, seconds: float | None = None) -> int:
    """Works for about so long, or to the end, and returns how many of the store's changes it took in."""
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    with derived.opened(settings.home) as store:
        lexicon.fill_dictionary(store)
        done = foreign_vectors(settings, db).update(seconds)
        if (not done or time.monotonic() < deadline) and not tagger.is_current(settings.home, db, store):
            with FileLock(store.path.with_name("tagger.lock")):
                done += tagger.tag_new_pages(settings.home, db, store, deadline)
    return done
