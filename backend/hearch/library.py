"""One user's library, with its parts wired together. Commands and routes both start here."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from hearch import __version__
from hearch.locks import SERVER_LOCK, is_held
from hearch.settings import LiveSettings, Settings, load_settings
from hearch.sites.use import UseLog
from hearch.store import pairings
from hearch.store.database import Database

if TYPE_CHECKING:
    from hearch.explore.explorer import Explorer
    from hearch.explore.other_engines.search import OtherEngines
    from hearch.index.engine import Index
    from hearch.rank.searcher import Searcher


class Library:
    """Each part is imported and opened when it is first needed, so that small commands start at once."""

    def __init__(self, settings: Settings | None = None) -> None:
        self.live_settings = LiveSettings(settings or load_settings())
        self.db = Database(self.settings.home)
        self.use = UseLog(self.db)
        self._opening = threading.RLock()
        self._index: Index | None = None
        self._searcher: Searcher | None = None
        self._explorer: Explorer | None = None
        self._other_engines: OtherEngines | None = None

    @property
    def settings(self) -> Settings:
        return self.live_settings()

    @property
    def index(self) -> "Index":
        with self._opening:
            if self._index is None:
                from hearch.index.engine import open_index

                self._index = open_index(self.settings, self.db)
            return self._index

    @property
    def searcher(self) -> "Searcher":
        with self._opening:
            if self._searcher is None:
                from hearch.rank.searcher import Searcher

                self._searcher = Searcher(self.live_settings, self.db, self.index)
            return self._searcher

    @property
    def explorer(self) -> "Explorer":
        from hearch.explore.explorer import Explorer

        with self._opening:
            if self._explorer is None:
                self._explorer = Explorer(self.live_settings, self.db, self.index, self.searcher)
            return self._explorer

    @property
    def other_engines(self) -> "OtherEngines":
        from hearch.explore.other_engines.search import OtherEngines

        with self._opening:
            if self._other_engines is None:
                self._other_engines = OtherEngines(self.live_settings, self.db, self.searcher)
            return self._other_engines

    def catch_up(self, progress: Callable[[int, int], None] | None = None) -> None:
        """Makes every stored page searchable. Embedding is left to the server, if one runs."""
        self.index.update(progress)
        if not is_held(self.settings.home, SERVER_LOCK) and not self.index.is_embedded():
            self.index.embed()

    def status(self) -> dict[str, Any]:
        from hearch.sites.reports import describe_crawl

        return {
            "version": __version__,
            **describe_crawl(self.db, self.settings),
            "searchable": self.index.is_current(),
            "paired": pairings.count(self.db),
        }
