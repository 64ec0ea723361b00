"""Keeps the lexical segments up with the store."""

import threading
from pathlib import Path
from typing import TYPE_CHECKING

from hearch.index.analysis import VERSION, Analyser
from hearch.index.embedded.building import Draft, merge
from hearch.index.folder import SegmentFolder, State
from hearch.index.protocol import Progress, Reader
from hearch.index.segments import MAX_ROWS
from hearch.store import pages, searching
from hearch.store.database import Database

if TYPE_CHECKING:
    from hearch.index.embedded.snapshot import Snapshot

FORMAT = f"words 2, analysis {VERSION}"
"""An index in any other format is rebuilt, so change it with the layout of a segment."""
SEGMENT_WORDS = 12_000_000

_SIZE_A_WORD = 2
"""A row's size counts its postings too, and in prose comes to nearly so much."""
_READ_PAGES = 128
# Pieces of text that the analyser may remember, at some 150 bytes each.
_MEMORY_WHILE_BUILDING = 1_500_000
_MEMORY_AT_REST = 120_000


class EmbeddedEngine:
    def __init__(self, path: Path, db: Database, segment_words: int = SEGMENT_WORDS) -> None:
        self._db, self._segment_words = db, segment_words
        self._folder = SegmentFolder(path, db, FORMAT, merge, _SIZE_A_WORD * segment_words)
        self._analyser = Analyser()
        self._snapshot: Snapshot | None = None
        self._opening = threading.Lock()

    def reader(self) -> Reader:
        # Imported here, so that a process which only writes never loads bm25s and scipy.
        from hearch.index.embedded.snapshot import Snapshot

        with self._opening:
            state = self._folder.state()
            if self._snapshot is None or self._snapshot.state is not state:
                self._snapshot = Snapshot(state, self._snapshot)
            return self._snapshot

    def is_current(self) -> bool:
        return self._folder.is_current()

    def update(self, progress: Progress | None = None) -> int:
        if self.is_current():
            return 0
        with self._folder.writing() as state:
            return self._follow(state, progress, publish_early=True)

    def rebuild(self, progress: Progress | None = None) -> None:
        with self._folder.writing():
            self._follow(State(), progress, publish_early=False)

    def compact(self) -> None:
        self._folder.compact()

    def _follow(self, state: State, progress: Progress | None, publish_early: bool) -> int:
        # The end is fixed now, or a busy crawler could keep this call from ever returning.
        end, total, done = (
            pages.latest_revision(self._db),
            searching.count_changes(self._db, state.revision),
            0,
        )
        draft, revision = Draft(self._analyser), state.revision
        while revision < end and (changes := pages.changes_since(self._db, revision, _READ_PAGES)):
            for change in changes:
                draft.add(change)
                revision = change.revision
                if draft.words >= self._segment_words or len(draft) >= MAX_ROWS:
                    state = self._folder.extended(state, draft.segment(), revision)
                    if publish_early:
                        self._folder.publish(state)
                    self._forget_beyond(_MEMORY_WHILE_BUILDING)
                    draft = Draft(self._analyser)
            done += len(changes)
            if progress:
                progress(done, max(done, total))
        if len(draft):
            state = self._folder.extended(state, draft.segment(), revision)
        self._forget_beyond(_MEMORY_AT_REST)
        self._folder.tidy(self._folder.publish(state))
        return done

    def _forget_beyond(self, pieces: int) -> None:
        if len(self._analyser) > pieces:
            self._analyser.clear()
