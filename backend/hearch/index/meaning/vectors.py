"""Passage vectors in segments of their own, which follow the store at their own pace.

A row holds int8 vectors: first the page's mean, then one for each passage. The signs of the mean are
also packed into bits, so that a scan of the whole library costs a few instructions a page.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from hearch.index.arrays import Array, Arrays, joined, starts_of
from hearch.index.folder import SegmentFolder, State
from hearch.index.meaning.encoder import Encoder, unit_rows
from hearch.index.meaning.passages import passages
from hearch.index.protocol import Progress
from hearch.index.segments import MAX_ROWS
from hearch.page.model import Page
from hearch.store import pages, searching
from hearch.store.database import Database

_FORMAT = "vectors 1"
_SEGMENT_VECTORS = 200_000
_SECONDS_A_SEGMENT = 20
_SHORTLIST = 200
"""Pages that the scan of signs hands on to an exact comparison."""


@dataclass(frozen=True, slots=True)
class Similarity:
    """Cosines for each page; NaN where it has no vectors yet."""

    best: Array
    opening: Array
    page_vectors: Array
    """Of the whole pages, and zeros for those that have none."""


class VectorIndex:
    def __init__(
        self, path: Path, db: Database, encoder: Encoder, cut: Callable[[Page], list[str]] = passages
    ) -> None:
        """`cut` gives the passages of a page, or none to leave it out."""
        self.encoder = encoder
        self._path, self._db, self._cut = path, db, cut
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
                everything = [np.ones(len(batch["sizes"]), bool) for batch in batches]
                self._folder.tidy(
                    self._folder.publish(self._folder.extended(state, _merge(batches, everything), revision))
                )
                state = self._folder.state()
        return done

    @cached_property
    def _folder(self) -> SegmentFolder:
        return SegmentFolder(self._path, self._db, f"{_FORMAT} {self.encoder.name}", _merge, _SEGMENT_VECTORS)

    def _is_full(self, batches: list[Arrays]) -> bool:
        has_no_rows_left = (len(batches) + 1) * self.encoder.batch_pages > MAX_ROWS
        return has_no_rows_left or sum(len(batch["scales"]) for batch in batches) >= _SEGMENT_VECTORS

    def _embed(self, changes: Sequence[pages.Change]) -> Arrays:
        texts = [self._cut(change.stored.page) if change.stored else [] for change in changes]
        counts = np.array([len(each) for each in texts])
        flat = [text for each in texts for text in each]
        vectors = self.encoder.encode(flat) if flat else np.zeros((0, 0), np.float32)
        firsts = starts_of(counts)[:-1][counts > 0]
        if flat:
            vectors = np.insert(vectors, firsts, unit_rows(np.add.reduceat(vectors, firsts)), axis=0)
        scales = np.abs(vectors).max(1, initial=1e-9) / 127
        return {
            "page_ids": np.array([change.page_id for change in changes], np.int64),
            "sizes": (counts + (counts > 0)).astype(np.int32),
            "vectors": np.rint(vectors / scales[:, None]).astype(np.int8),
            "scales": scales.astype(np.float32),
        }


class VectorView:
    """The vectors at one moment."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._rows, self._segments = state.rows, state.segments
        self._starts = [starts_of(segment["sizes"]) for segment in state.segments]

    def __len__(self) -> int:
        return len(self._rows)

    def vector_of(self, page_id: int) -> Array | None:
        """The page as a whole, if it has been embedded."""
        for number, row in self._rows.locate(self._rows.find(np.array([page_id]))[0]):
            return unit_rows(self._segments[number]["vectors"][self._starts[number][row]].astype(np.float32))
        return None

    def similarity(self, vector: Array, page_ids: Array) -> Similarity:
        rows, found = self._rows.find(page_ids)
        best, opening = np.full((2, len(page_ids)), np.nan)
        page_vectors = np.zeros((len(page_ids), len(vector)), np.float32)
        if len(rows):
            sizes, pieces, scale_pieces = self._rows.sizes[rows], [], []
            for (number, row), size in zip(self._rows.locate(rows), sizes.tolist(), strict=True):
                segment, start = self._segments[number], self._starts[number][row]
                pieces.append(segment["vectors"][start : start + size])
                scale_pieces.append(segment["scales"][start : start + size])
            vectors, scales = np.concatenate(pieces, dtype=np.float32), np.concatenate(scale_pieces)
            cosines, firsts = _dot(vectors, vector) * scales, starts_of(sizes)[:-1]
            cosines[firsts] = -1
            best[found], opening[found] = np.maximum.reduceat(cosines, firsts), cosines[firsts + 1]
            page_vectors[found] = vectors[firsts] * scales[firsts, None]
        return Similarity(best, opening, page_vectors)

    def nearest(self, vector: Array, limit: int) -> list[tuple[int, float]]:
        """Page ids and the cosines of the whole pages, nearest first. Blocked sites are not left out."""
        if not len(self) or not vector.any():
            return []
        rows = self._shortlist(vector, max(_SHORTLIST, 4 * limit))
        cosines, firsts = [], rows.searchsorted(self._rows.bases)
        for number, segment in enumerate(self._segments):
            if len(own := rows[firsts[number] : firsts[number + 1]]):
                means = self._starts[number][own - self._rows.bases[number]]
                cosines.append(
                    _dot(segment["vectors"][means].astype(np.float32), vector) * segment["scales"][means]
                )
        page_ids, scores = self._rows.page_ids[rows], joined(cosines, np.float32)
        order = np.lexsort((page_ids, -scores))[:limit]
        return list(zip(page_ids[order].tolist(), scores[order].tolist(), strict=True))

    def _shortlist(self, vector: Array, size: int) -> Array:
        if len(self) <= size:
            return self._rows.is_live.nonzero()[0]
        distances = np.zeros(len(self._rows.sizes), np.uint16)
        own = _signs(vector[None, :])[:, 0]
        for segment, base in zip(self._segments, self._rows.bases.tolist(), strict=False):
            for signs, word in zip(segment["signs"], own, strict=False):
                distances[base : base + len(signs)] += np.bitwise_count(signs ^ word)
        distances[~self._rows.is_live] = np.iinfo(np.uint16).max
        farthest = np.partition(distances, size)[size]
        rows: Array = (distances <= farthest).nonzero()[0]
        # Copies of one page are equally far, and there may be any number of them.
        return np.sort(rows[np.lexsort((self._rows.page_ids[rows], distances[rows]))[: 2 * size]])


def _dot(vectors: Array, vector: Array) -> Array:
    # Unlike BLAS, einsum starts no threads and gives a row the same result wherever it stands.
    return np.asarray(np.einsum("ij,j->i", vectors, vector))


def _signs(vectors: Array) -> Array:
    """One column of uint64 for each vector."""
    bits = np.packbits(vectors > 0, axis=1)
    padded = np.zeros((len(bits), -(-bits.shape[1] // 8) * 8), np.uint8)
    padded[:, : bits.shape[1]] = bits
    return padded.view(np.uint64).T


def _merge(segments: Sequence[Arrays], keep: Sequence[Array]) -> Arrays:
    kept = list(zip(segments, keep, strict=True))
    merged = {
        name: np.concatenate([each[name][rows] for each, rows in kept]) for name in ("page_ids", "sizes")
    }
    filled = [(each, rows.repeat(each["sizes"])) for each, rows in kept if len(each["scales"])]
    vectors = [each["vectors"][own] for each, own in filled] or [np.zeros((0, 0), np.int8)]
    merged["vectors"] = np.concatenate(vectors)
    merged["scales"] = joined([each["scales"][own] for each, own in filled], np.float32)
    has_vectors = merged["sizes"] > 0
    means = np.zeros((len(has_vectors), merged["vectors"].shape[1]), np.int8)
    means[has_vectors] = merged["vectors"][starts_of(merged["sizes"])[:-1][has_vectors]]
    return merged | {"signs": _signs(means)}
