"""Passage vectors in segments of their own, which follow the store at their own pace."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from hearch.index.arrays import Array, Arrays, starts_of
from hearch.index.folder import SegmentFolder, State
from hearch.index.meaning import cells, codes, layout
from hearch.index.meaning.encoder import Encoder, dot
from hearch.index.meaning.passages import passages
from hearch.index.protocol import Progress
from hearch.index.segments import MAX_ROWS, Rows
from hearch.page.model import Depth, Page
from hearch.store import pages, searching
from hearch.store.database import Database

_FORMAT = "vectors 2"
_SEGMENT_VECTORS = 400_000
_SECONDS_A_SEGMENT = 20
_SHORTLIST = 200
"""Pages that the scan of signs hands on to an exact comparison."""
_SCANNED_PAGES = 40_000
_SCANNED_SHARE = 0.06
"""Cells are scanned, the nearest first, until they hold so many pages and this share of all."""


@dataclass(frozen=True, slots=True)
class Similarity:
    """Cosines for each page; NaN where it has no vectors yet."""

    best: Array
    opening: Array
    page_vectors: Array
    """Of the whole pages, and zeros for those that have none."""


class VectorIndex:
    def __init__(
        self,
        path: Path,
        db: Database,
        encoder: Encoder,
        cut: Callable[[Page], list[str]] = passages,
        bits: int = 4,
    ) -> None:
        """`cut` gives the passages of a page, or none to leave it out. `bits` are for each dimension."""
        self.encoder = encoder
        self._path, self._db, self._cut, self._bits = path, db, cut, bits
        self._view: VectorView | None = None

    def view(self) -> "VectorView":
        state, view = self._folder.state(), self._view
        if view is None or view.state is not state:
            view = self._view = VectorView(state)
        return view

    def is_current(self) -> bool:
        return self._folder.is_current()

    def clear(self) -> None:
        with self._folder.writing():
            self._folder.publish(State())

    def compact(self) -> None:
        self._folder.compact()

    def update(self, seconds: float | None = None, progress: Progress | None = None) -> int:
        """Embeds waiting pages for about that long, or all of them. Returns how many changes it took in."""
        if self.is_current():
            return 0
        deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
        with self._folder.writing() as state:
            total, done = searching.count_changes(self._db, state.revision), 0
            while done < total and (not done or time.monotonic() < deadline):
                batches, revision = [], state.revision
                cut_at = min(deadline, time.monotonic() + _SECONDS_A_SEGMENT)
                while changes := pages.changes_since(self._db, revision, self.encoder.batch_pages):
                    batches.append(self._embed(changes))
                    revision, done = changes[-1].revision, done + len(changes)
                    if progress:
                        progress(done, max(done, total))
                    if time.monotonic() > cut_at or self._is_full(batches):
                        break
                if not batches:
                    break
                rows = Rows.of([*state.segments, *batches], state.rows)
                segment = layout.merge(
                    batches, rows.worth_keeping(range(len(state.segments), len(rows.parts)))
                )
                self._folder.tidy(self._folder.publish(self._folder.extended(state, segment, revision)))
                state = self._folder.state()
        return done

    @cached_property
    def _folder(self) -> SegmentFolder:
        format = f"{_FORMAT}, {self._bits} bits, {self.encoder.name}"
        return SegmentFolder(self._path, self._db, format, layout.merge, _SEGMENT_VECTORS)

    def _is_full(self, batches: list[Arrays]) -> bool:
        has_no_rows_left = (len(batches) + 1) * self.encoder.batch_pages > MAX_ROWS
        return has_no_rows_left or sum(len(batch["scales"]) for batch in batches) >= _SEGMENT_VECTORS

    def _embed(self, changes: Sequence[pages.Change]) -> Arrays:
        texts = [self._cut(change.stored.page) if change.stored else [] for change in changes]
        flat = [text for own in texts for text in own]
        return layout.batch_of(
            page_ids=np.array([change.page_id for change in changes]),
            passages=self.encoder.encode(flat) if flat else np.zeros((0, 0), np.float32),
            counts=np.array([len(own) for own in texts]),
            is_full=np.array(
                [bool(each.stored and each.stored.page.depth is Depth.FULL) for each in changes]
            ),
            bits=self._bits,
        )


class VectorView:
    """The vectors at one moment."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._rows = state.rows

    def __len__(self) -> int:
        return len(self._rows)

    def vector_of(self, page_id: int) -> Array | None:
        """The page as a whole, if it has been embedded."""
        rows = self._rows.find(np.array([page_id]))[0]
        return layout.vectors_of(self._rows.select(rows))[0][0] if len(rows) else None

    def similarity(self, vector: Array, page_ids: Array) -> Similarity:
        rows, found = self._rows.find(page_ids)
        best, opening = np.full((2, len(page_ids)), np.nan)
        page_vectors = np.zeros((len(page_ids), len(vector)), np.float32)
        if len(rows):
            selection = self._rows.select(rows)
            whole, by_passage, counts = layout.vectors_of(selection)
            bests, cosines = dot(whole, vector), dot(by_passage, vector)
            openings, firsts = bests.copy(), starts_of(counts)[:-1][counts > 0]
            bests[counts > 0], openings[counts > 0] = np.maximum.reduceat(cosines, firsts), cosines[firsts]
            best[found], opening[found] = bests[selection.places], openings[selection.places]
            page_vectors[found] = whole[selection.places]
        return Similarity(best, opening, page_vectors)

    def nearest(self, vector: Array, limit: int) -> list[tuple[int, float]]:
        """Page ids and the cosines of the whole pages, nearest first. Blocked sites are not left out."""
        if not len(self) or not vector.any():
            return []
        selection = self._rows.select(self._shortlist(vector, max(_SHORTLIST, 4 * limit)))
        if not selection.groups:
            return []
        page_ids = selection.values("page_ids")
        scores = dot(layout.decoded(selection.groups), vector)[selection.places]
        order = np.lexsort((page_ids, -scores))[:limit]
        return list(zip(page_ids[order].tolist(), scores[order].clip(max=1).tolist(), strict=True))

    def _shortlist(self, vector: Array, size: int) -> Array:
        """The pages whose signs differ least from the vector's."""
        if len(self) <= size:
            return self._rows.is_live.nonzero()[0]
        signs, wanted = (
            codes.plane_of(vector[None, :] >= 0),
            max(_SCANNED_PAGES, size) + _SCANNED_SHARE * len(self),
        )
        scanned = cells.rows_near(self.state.segments, vector, wanted)
        numbered, distances = [], []
        for part, base, own in zip(self._rows.parts, self._rows.bases.tolist(), scanned, strict=False):
            if part.pages:
                differences = part.segment["codes"][: len(signs)].take(own, 1) ^ signs
                is_live = part.is_live.take(own)
                distances.append(np.bitwise_count(differences).sum(0, np.uint16)[is_live])
                numbered.append(own[is_live] + base)
        rows, apart = np.concatenate(numbered), np.concatenate(distances)
        if len(rows) <= size:
            return rows
        near = (apart <= np.partition(apart, size)[size]).nonzero()[0]
        # Copies of one page are equally far, and there may be any number of them.
        page_ids = self._rows.select(rows[near]).values("page_ids")
        return np.asarray(rows[near[np.lexsort((page_ids, apart[near]))[: 2 * size]]])
