"""Keeps the graph on disk in step with the store, and sketches one in memory where there is none."""

import math
import time
import zlib
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from hearch.explore import FOLDER
from hearch.explore.graph.building import Batch, built
from hearch.explore.graph.graph import SubjectGraph
from hearch.explore.graph.meaning import best_encoder, quick_encoder
from hearch.explore.terms import tagger
from hearch.explore.terms.mentions import mentions_of
from hearch.explore.terms.tokenizing import SpacyTokenizer, plain_tokens
from hearch.index.folder import SegmentFolder, State
from hearch.index.protocol import Progress
from hearch.page.model import Depth, PageKind
from hearch.page.quality import ADMISSION_THRESHOLD
from hearch.settings import Settings
from hearch.store import exploring, pages, searching
from hearch.store.database import Database
from hearch.store.pages import Change, StoredPage

SMALL_LIBRARY = 200
"""Up to so many pages are sketched whole when they are asked for, and never cost spaCy's start."""
SHARE_OF_BUDGET = 0.015
MOST_BYTES = 36_000_000

# An update rewrites the graph, so it waits for so many changes, or a few for so long.
LEAST_CHANGES = 500
LEAST_GROWTH = 0.1
LONGEST_WAIT_SECONDS = 6 * 3600

_FORMAT = "subjects 1"
_CHANGES_A_STEP = 200
_MENTIONS_A_BATCH = 150_000
_CHANCES = {Depth.LISTED: 1, Depth.BRIEF: 3, Depth.FULL: 6}


class Subjects:
    """One library's graph. Any number of processes may read it while one writes."""

    def __init__(self, settings: Settings, db: Database) -> None:
        self._settings, self._db = settings, db
        self._folder = _folder(settings.home / FOLDER / "subjects", db)

    def whole(self) -> SubjectGraph | None:
        """The graph of the whole library, unless the first reading of that is still under way."""
        if self._is_small():
            return _small_graph(self._db, pages.latest_revision(self._db))
        graph = _graph_in(self._folder.state())
        return graph if graph and graph.is_whole else None

    def sketch(self, page_ids: Sequence[int]) -> SubjectGraph:
        return _sketch(self._db, page_ids)

    def is_due(self) -> bool:
        if self._is_small():
            return False
        state = self._folder.state(inspect=True)
        graph, waiting = _graph_in(state), pages.latest_revision(self._db) - state.revision
        if graph is None:
            return not state.revision or not 0 <= waiting < LEAST_CHANGES
        if waiting < 0 or state.revision < graph.notes["goal"] or not self._is_made_as_now(graph):
            return True
        is_old = not 0 <= time.time() - graph.notes["made_at"] < LONGEST_WAIT_SECONDS
        return waiting >= (1 if is_old else max(LEAST_CHANGES, LEAST_GROWTH * len(graph["page_ids"])))

    def update(self, seconds: float | None = None, progress: Progress | None = None) -> int:
        """If it is due: works for about so long, or to the end. Returns how many changes it took in."""
        deadline, done = time.monotonic() + (math.inf if seconds is None else seconds), 0
        while self.is_due() and (not done or time.monotonic() < deadline):
            with self._folder.writing() as state:
                if self.is_due():  # Another process may have done it meanwhile.
                    done += self._step(state, deadline)
            if progress:
                progress(done, done + searching.count_changes(self._db, self._folder.state().revision))
        return done

    def clear(self) -> None:
        with self._folder.writing():
            self._folder.publish(State())

    def _step(self, state: State, deadline: float) -> int:
        old, encoder, latest = _graph_in(state), best_encoder(), pages.latest_revision(self._db)
        notes: dict[str, Any]
        if old is None or old.notes["encoder"] != encoder.name:
            old, notes = None, {"goal": 0, "is_whole": False, "bar": None}
            revision = 0 if state.segments else state.revision
        elif self._is_made_as_now(old):
            revision, notes = state.revision, old.notes
        else:  # It serves on, while every page is read again.
            revision, notes = 0, old.notes | {"goal": 0, "bar": None}
        goal, bar = notes["goal"] if revision < notes["goal"] else latest, notes["bar"] or math.inf
        model, batch = self._model(notes["is_whole"]), Batch()
        for change, lot in self._changes_since(revision):
            if change.stored and lot < bar:
                batch.add(change.stored, mentions_of(change.stored.page, _tokenizer(model)), lot)
            batch.changed.append(change.page_id)
            revision = change.revision
            if time.monotonic() > deadline or len(batch.keys) > _MENTIONS_A_BATCH:
                break
        notes = {
            "goal": goal,
            "is_whole": notes["is_whole"] or revision >= goal,
            "made_at": time.time(),
            "made_as": self._making(model),
        }
        arrays = built(old, batch, encoder, self._most_bytes(), notes)
        self._folder.publish(self._folder.extended(State(), arrays, revision))
        return len(batch.changed)

    def _changes_since(self, revision: int) -> Iterator[tuple[Change, float]]:
        """Each with its page's lot."""
        while changes := pages.changes_since(self._db, revision, _CHANGES_A_STEP):
            site_ids = [change.stored.site_id or 0 for change in changes if change.stored]
            sizes = exploring.site_sizes(self._db, site_ids)
            yield from ((change, _lot(change.stored, sizes)) for change in changes)
            revision = changes[-1].revision

    def _is_small(self) -> bool:
        return len(exploring.first_page_ids(self._db, SMALL_LIBRARY + 1)) <= SMALL_LIBRARY

    def _most_bytes(self) -> int:
        return min(int(SHARE_OF_BUDGET * self._settings.disk_budget_mb * 1e6), MOST_BYTES)

    def _model(self, is_whole: bool) -> str:
        """spaCy's model is thirty times slower, so the first reading does without it."""
        return tagger.model_of(self._settings.home) if is_whole else ""

    def _making(self, model: str) -> str:
        return f"{self._most_bytes()} bytes, tagged: {bool(model)}"

    def _is_made_as_now(self, graph: SubjectGraph) -> bool:
        return bool(graph.notes["made_as"] == self._making(self._model(graph.is_whole)))


def _is_worth_reading(stored: StoredPage) -> bool:
    return stored.page.kind is PageKind.POST and stored.page.penalty <= ADMISSION_THRESHOLD


def _lot(stored: StoredPage | None, site_sizes: Mapping[int, int]) -> float:
    """Priority sampling: a deep page has more chances than a shallow one, and a large site's have fewer."""
    if stored is None or not _is_worth_reading(stored):
        return math.inf
    drawn = (zlib.crc32(stored.page.url.encode(errors="replace") or b"%d" % stored.id) + 1) / 2**32
    return drawn * math.sqrt(site_sizes.get(stored.site_id or 0, 1)) / _CHANCES[stored.page.depth]


def _sketch(db: Database, page_ids: Sequence[int], is_whole: bool = False) -> SubjectGraph:
    batch = Batch()
    for stored in filter(_is_worth_reading, pages.load(db, page_ids).values()):
        batch.add(stored, mentions_of(stored.page, plain_tokens))
    notes = {"is_sketch": True, "is_whole": is_whole}
    return SubjectGraph(built(None, batch, quick_encoder(), MOST_BYTES, notes, least_uses=1))


@lru_cache(maxsize=1)
def _small_graph(db: Database, revision: int) -> SubjectGraph:
    return _sketch(db, exploring.first_page_ids(db, SMALL_LIBRARY), is_whole=True)


def _graph_in(state: State) -> SubjectGraph | None:
    """Kept on the state, so that what the graph works out lasts as long as its file."""
    if state.segments and "graph" not in vars(state):
        vars(state)["graph"] = SubjectGraph(state.segments[0])
    return vars(state).get("graph")


@lru_cache(maxsize=2)
def _folder(path: Path, db: Database) -> SegmentFolder:
    """It only ever holds one segment, so nothing is merged."""
    return SegmentFolder(path, db, _FORMAT, lambda segments, _: segments[-1], 0)


_tokenizer = lru_cache(maxsize=1)(SpacyTokenizer)
