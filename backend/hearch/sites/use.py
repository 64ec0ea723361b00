"""What the user is shown, or opens, goes deeper."""

from collections import deque
from collections.abc import Iterable

from hearch.crawl import deepening
from hearch.settings import Settings
from hearch.store import pages, sites, use
from hearch.store.database import Database
from hearch.store.sites import Origin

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
                stored = pages.find(self._db, url)
                site = stored and sites.get(self._db, stored.site_id or 0)
                # The user's own and imported pages are whole anyway, so their use is not noted.
                if stored and site and not site.is_kept_whole and site.origin is not Origin.IMPORT:
                    use.note(self._db, stored.id, opened)
                    if settings.deepen_shown:
                        deepening.queue_used(self._db, settings, site, stored.page)

    def clear(self) -> None:
        with self._db.transaction():
            self._waiting.clear()
        use.clear(self._db)
