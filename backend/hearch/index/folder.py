"""A folder of segments that follows the store: many processes read it, and one at a time writes.

A writer adds a file and then replaces the manifest, so a crash leaves at worst a stray file.
"""

import os
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from filelock import FileLock
from pydantic import BaseModel, Field

from hearch.errors import UnavailableError
from hearch.files import make_private_folder, write_atomically
from hearch.index.arrays import Array, Arrays, map_arrays, write_arrays
from hearch.index.segments import THOROUGH, THRIFTY, MergePolicy, Rows, next_merge
from hearch.store import facts, pages
from hearch.store.database import Database

Merge = Callable[[Sequence[Arrays], Sequence[Array]], Arrays]
"""Makes one segment from the marked rows of several."""

_MANIFEST = "manifest.json"
_LOCK = "writer.lock"
_REPLACE_TRIES = 100
_TRUSTED_SECONDS = 1


class _Entry(BaseModel, frozen=True):
    name: str = Field(pattern=r"^[0-9a-f]+\.segment$")
    checksum: int
    stamp: tuple[int, int]
    """Size and time as written. A file that shows others has its checksum tested before use."""


class _Manifest(BaseModel):
    format: str
    store: str
    revision: int
    segments: list[_Entry]


@dataclass(frozen=True)
class State:
    revision: int = 0
    entries: tuple[_Entry, ...] = ()
    segments: tuple[Arrays, ...] = field(default=(), repr=False)

    @cached_property
    def rows(self) -> Rows:
        return Rows.of(self.segments)

    def changed_to(self, revision: int, entries: Sequence[_Entry], segments: Sequence[Arrays]) -> "State":
        """The next state, which works out afresh only what has changed."""
        state = State(revision, tuple(entries), tuple(segments))
        if "rows" in vars(self):  # Whoever asks only for the revision never pays for them.
            vars(state)["rows"] = Rows.of(segments, self.rows)
        return state


class SegmentFolder:
    def __init__(self, path: Path, db: Database, format: str, merge: Merge, capacity: int) -> None:
        self._path, self._db, self._format = path, db, format
        self._merge, self._capacity = merge, capacity
        self._opening = threading.Lock()
        self._seen: tuple[bytes, State] = (b"", State())
        self._trusted_until = 0.0
        self._manifest_path = path / _MANIFEST

    def state(self, *, inspect: bool = False) -> State:
        """What is there now: nothing, if that is damaged, in another format or from another store.

        A new manifest is noticed at once, and damage to a segment within a second or with `inspect`.
        """
        with self._opening:
            while True:
                manifest = self._read_manifest()
                if manifest == self._seen[0] and not inspect and time.monotonic() < self._trusted_until:
                    return self._seen[1]
                self._trusted_until = time.monotonic() + _TRUSTED_SECONDS
                if manifest == self._seen[0] and self._is_untouched(self._seen[1]):
                    return self._seen[1]
                try:
                    state = self._open(manifest)
                except (OSError, ValueError, TypeError, AttributeError):
                    if manifest != self._read_manifest():
                        continue  # A writer merged some segments away in the meantime.
                    state = State()
                self._seen = (manifest, state)
                return state

    def is_current(self) -> bool:
        return self.state(inspect=True).revision == pages.latest_revision(self._db)

    @contextmanager
    def writing(self) -> Iterator[State]:
        """Waits for the other writers, and gives the state to build on."""
        try:
            make_private_folder(self._path)
            with FileLock(self._path / _LOCK):
                state = self.state(inspect=True)
                # An index that is ahead of its store has seen a past that was since undone.
                yield state if state.revision <= pages.latest_revision(self._db) else self.publish(State())
        except OSError as error:
            raise UnavailableError(f"cannot write the index in {self._path}: {error.strerror}") from error

    def extended(self, state: State, arrays: Arrays, revision: int) -> State:
        """With one more segment, which readers see only after `publish`."""
        end = len(state.entries)
        return self._replacing(state, range(end, end), arrays, revision)

    def publish(self, state: State) -> State:
        manifest = _Manifest(
            format=self._format, store=self._store_id(), revision=state.revision, segments=list(state.entries)
        )
        content = manifest.model_dump_json().encode()
        self._replace_manifest(content)
        with self._opening:
            self._seen = (content, state)
        self._sweep(state)
        return state

    def tidy(self, state: State, policy: MergePolicy = THRIFTY) -> None:
        """Does the merges that are due."""
        while run := next_merge(state.rows, self._capacity, policy):
            merged = self._merge(state.segments[run.start : run.stop], state.rows.worth_keeping(run))
            state = self.publish(self._replacing(state, run, merged, state.revision))

    def compact(self) -> None:
        """Gives back all the disk that can be had without losing a page."""
        with self.writing() as state:
            self._sweep(state)
            self.tidy(state, THOROUGH)

    def _replacing(self, state: State, run: range, arrays: Arrays, revision: int) -> State:
        entries, segments = list(state.entries), list(state.segments)
        written = [self._write(arrays)] if len(arrays["page_ids"]) else []
        entries[run.start : run.stop] = [entry for entry, _ in written]
        segments[run.start : run.stop] = [segment for _, segment in written]
        return state.changed_to(revision, entries, segments)

    def _sweep(self, state: State) -> None:
        kept = {_MANIFEST, _LOCK, *(entry.name for entry in state.entries)}
        for path in self._path.iterdir():
            if path.name not in kept:
                with suppress(OSError):  # Windows keeps a file while it is mapped; a later turn removes it.
                    path.unlink()

    def _write(self, arrays: Arrays) -> tuple[_Entry, Arrays]:
        path = self._path / f"{secrets.token_hex(8)}.segment"
        try:
            checksum = write_arrays(path, arrays)
        except OSError:
            path.unlink(missing_ok=True)
            raise
        return _Entry(name=path.name, checksum=checksum, stamp=self._stamp(path.name)), map_arrays(path, None)

    def _open(self, content: bytes) -> State:
        manifest = _Manifest.model_validate_json(content)
        if (manifest.format, manifest.store) != (self._format, self._store_id()):
            return State()
        before = self._seen[1]
        mapped = dict(zip(before.entries, before.segments, strict=True))
        entries, segments = [], []
        for listed in manifest.segments:
            stamp = self._stamp(listed.name)
            entry = listed if stamp == listed.stamp else listed.model_copy(update={"stamp": stamp})
            entries.append(entry)
            segments.append(
                mapped.get(entry)
                or map_arrays(self._path / entry.name, None if entry is listed else entry.checksum)
            )
        return before.changed_to(manifest.revision, entries, segments)

    def _is_untouched(self, state: State) -> bool:
        try:
            # An empty state may stand for files that could not be opened just then, so it is tried again.
            return bool(state.entries) and all(
                self._stamp(entry.name) == entry.stamp for entry in state.entries
            )
        except OSError:
            return False

    def _read_manifest(self) -> bytes:
        try:
            with self._manifest_path.open("rb", buffering=0) as file:
                return file.read()
        except PermissionError:  # On Windows, while it is being replaced.
            return self._seen[0]
        except OSError:
            return b""

    def _replace_manifest(self, content: bytes) -> None:
        for _ in range(_REPLACE_TRIES):
            with suppress(PermissionError):  # On Windows, while it is being read.
                return write_atomically(self._manifest_path, content)
            time.sleep(0.005)
        return write_atomically(self._manifest_path, content)

    def _store_id(self) -> str:
        return facts.get(self._db, "store_id")

    def _stamp(self, name: str) -> tuple[int, int]:
        # An idle server checks every segment several times a second, and pathlib would triple the cost.
        status = os.stat(f"{self._path}/{name}")  # noqa: PTH116
        return status.st_size, status.st_mtime_ns
