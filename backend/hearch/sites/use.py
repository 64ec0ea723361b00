"""What the user is shown, or opens, goes deeper."""

from collections import deque
from collections.abc import Iterable

from hearch.crawl import deepening
from hearch.settings import Settings
from hearch.store import pages, use
from hearch.store.database import Database

_WAITING_NOTES = 1000


class UseLog:
    """Takes notes in memory, so that a search never waits for the store's write lock."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._waiting: deque[tuple[str, bool]] = deque(maxlen=_WAITING_NOTES)

    def note(self, urls: Iterable[str], opened: bool = False) -> None:
        self._waiting.extend((url, opened) for url in urls)

    def flush(self, settings: Settings) -> None:
        if not self._waiting:
            return
        with self._db.transaction():
            while self._waiting:
                url, opened = self._waiting.popleft()
                if stored := pages.find(self._db, url):
                    use.note(self._db, stored.id, opened)
                    if settings.deepen_shown:
                        deepening.queue_used(self._db, settings, stored)

    def clear(self) -> None:
        with self._db.transaction():
            self._waiting.clear()
        use.clear(self._db)
