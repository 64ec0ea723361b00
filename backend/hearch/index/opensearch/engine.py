"""Keeps an index in the cluster up with the store. Searches know it only by its alias."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import blake2b

from filelock import FileLock

from hearch.errors import UnavailableError
from hearch.index import analysis
from hearch.index.opensearch import layout
from hearch.index.opensearch.checkpoints import (
    BOOKMARK,
    Bookmark,
    Checkpoints,
    find_routings,
    read_checkpoints,
)
from hearch.index.opensearch.cluster import Cluster, Json
from hearch.index.opensearch.survey import Survey, take_survey
from hearch.index.opensearch.writing import Writer
from hearch.index.protocol import Progress, Reader
from hearch.settings import Settings
from hearch.store import facts, pages
from hearch.store.database import Database

_LOCK = "opensearch.lock"
_KEPT = "the pages are kept, and will be indexed once this is mended"


class OpenSearchEngine:
    def __init__(self, settings: Settings, db: Database) -> None:
        self._settings, self._db = settings, db
        self._cluster = Cluster(settings)
        self._writer = Writer(self._cluster, db)
        self._bookmark = settings.home / BOOKMARK
        self._family = f"{settings.opensearch_prefix}-{_digest(str(settings.home.resolve()))}"
        self._survey: Survey | None = None

    @property
    def alias(self) -> str:
        """Each library in a cluster has its own, as has a copied folder, a restored store or a new format."""
        return f"{self._family}-{_digest(facts.get(self._db, 'store_id'), layout.FORMAT, analysis.VERSION)}"

    def reader(self) -> Reader:
        # Imported here, so that a process which only writes never loads bm25s and scipy.
        from hearch.index.opensearch.reader import ClusterReader

        survey = self._survey
        if survey is None or not survey.holds_at(self._own_bookmark()):
            survey = self._take_survey()
        return ClusterReader(self._cluster, survey, self._forget_survey)

    def is_current(self) -> bool:
        """Asks only the bookmark, so it answers at once whatever the state of the cluster."""
        return self._own_bookmark().revision == pages.latest_revision(self._db)

    def update(self, progress: Progress | None = None) -> int:
        if self.is_current():
            self._take_survey()
            if self.is_current():
                return 0
        with self._writing():
            found = read_checkpoints(self._cluster, self.alias)
            if found is None:
                found = self._next_index()
                self._switch()
                self._remember(0, found.routings)
            if not found.all_answered:
                raise UnavailableError(f"{self._cluster.name} lacks some shards of the index")
            if not self._can_go_on(found):
                return self._build_aside(progress)
            revision, done = self._writer.follow(self.alias, found.routings, found.revision, progress)
            self._remember(revision, found.routings)
            return done

    def compact(self) -> None:
        """The cluster sees to its own disks."""

    def rebuild(self, progress: Progress | None = None) -> None:
        with self._writing():
            self._build_aside(progress)

    def _build_aside(self, progress: Progress | None) -> int:
        start = self._next_index()
        revision, done = self._writer.follow(self._next_alias, start.routings, start.revision, progress)
        self._switch()
        self._remember(revision, start.routings)
        return done

    @property
    def _next_alias(self) -> str:
        return f"{self.alias}-next"

    def _next_index(self) -> Checkpoints:
        """The index of a build that was cut short, if that can go on, or else a new one."""
        shards, found = self._settings.opensearch_shards, read_checkpoints(self._cluster, self._next_alias)
        if found and found.all_answered and self._can_go_on(found) and len(found.routings) == shards:
            return found
        for index, aliases in self._indexes_of(self.alias).items():
            if self.alias not in aliases:
                self._cluster.write("DELETE", f"/{index}")
        index = f"{self.alias}-{secrets.token_hex(4)}"
        definition: Json = layout.definition(self._settings) | {"aliases": {self._next_alias: {}}}
        self._cluster.write("PUT", f"/{index}", definition)
        routings = find_routings(self._cluster, index, shards)
        self._writer.confirm(self._next_alias, routings, 0)
        return Checkpoints(routings, revision=0, all_answered=True, is_damaged=False)

    def _can_go_on(self, found: Checkpoints) -> bool:
        # An index that is ahead of its store has seen a past that was since undone.
        return not found.is_damaged and found.revision <= pages.latest_revision(self._db)

    def _switch(self) -> None:
        """Moves the alias to the next index, and deletes what this folder had in the cluster before."""
        (index,) = self._cluster.read("GET", f"/{self._next_alias}/_alias")
        older = self._indexes_of(self.alias)
        if (earlier := Bookmark.read(self._bookmark).alias).startswith(f"{self._family}-"):
            older |= self._indexes_of(earlier)
        del older[index]
        actions: list[Json] = [
            *(
                {"remove": {"index": each, "alias": self.alias}}
                for each in older
                if self.alias in older[each]
            ),
            {"remove": {"index": index, "alias": self._next_alias}},
            {"add": {"index": index, "alias": self.alias}},
        ]
        self._cluster.write("POST", "/_aliases", {"actions": actions})
        # Only now, when every node knows of the move, or some would still send searches there.
        for each in older:
            self._cluster.write("DELETE", f"/{each}", ignore_unavailable="true")

    def _indexes_of(self, alias: str) -> dict[str, Json]:
        """With the aliases of each."""
        found = self._cluster.read("GET", f"/{alias}-*/_alias")
        return {index: each["aliases"] for index, each in found.items()}

    def _take_survey(self) -> Survey:
        followed = self._own_bookmark().revision
        survey = take_survey(self._cluster, self.alias, followed, pages.latest_revision(self._db) > 0)
        if survey.revision < followed:
            # The cluster has lost pages, and this wakes the indexer.
            self._remember(survey.revision, survey.routings)
        self._survey = survey
        return survey

    def _forget_survey(self) -> None:
        self._survey = None

    def _own_bookmark(self) -> Bookmark:
        """An empty one, if it speaks of another cluster or index."""
        found = Bookmark.read(self._bookmark)
        return found if (found.cluster, found.alias) == (self._cluster.name, self.alias) else Bookmark()

    def _remember(self, revision: int, routings: tuple[str, ...]) -> None:
        self._forget_survey()
        Bookmark(self._cluster.name, self.alias, revision, len(routings)).write(self._bookmark)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            with FileLock(self._settings.home / _LOCK):
                yield
        except UnavailableError as error:
            raise UnavailableError(f"{error}; {_KEPT}") from None
        except OSError as error:
            raise UnavailableError(f"cannot write in {self._settings.home}: {error.strerror}") from error


def _digest(*parts: object) -> str:
    return blake2b(repr(parts).encode(), digest_size=4).hexdigest()
