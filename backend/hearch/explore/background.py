"""Work that makes exploring better and that no query should wait for. Any process may do it."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock

from hearch.explore import derived
from hearch.explore.foreign import vectors
from hearch.explore.terms import lexicon, tagger
from hearch.settings import Settings
from hearch.store.database import Database


def is_prepared(settings: Settings, db: Database) -> bool:
    with derived.opened(settings.home) as store:
        return (
            lexicon.has_dictionary(store)
            and vectors.progress(settings, db, store).is_done()
            and (not tagger.model_of(settings.home) or tagger.progress(settings.home, db, store).is_done())
        )


def prepare(settings: Settings, db: Database, seconds: float | None = None) -> int:
    """Works for about so long, or to the end, and returns how many pages it embedded or tagged."""
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    with _alone(settings) as store:
        lexicon.fill_dictionary(store)
        done = vectors.embed_new_pages(settings, db, store, deadline)
        if tagger.model_of(settings.home) and vectors.progress(settings, db, store).is_done():
            done += tagger.tag_new_pages(settings.home, db, store, deadline)
    return done


def prepare_foreign_pages(settings: Settings, db: Database) -> None:
    """The one part that ranking cannot do without."""
    with _alone(settings) as store:
        vectors.embed_new_pages(settings, db, store, math.inf)


@contextmanager
def _alone(settings: Settings) -> Iterator[Database]:
    with derived.opened(settings.home) as store, FileLock(store.path.with_name("prepare.lock")):
        yield store
