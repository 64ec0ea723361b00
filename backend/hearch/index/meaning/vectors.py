"""Passage vectors in segments of their own, which follow the store at their own pace.

A row has a vector for the whole page. A full page has further ones: what the few bits of the first left
out, and then its passages, if it has several.

| arrays | hold |
|---|---|
| `codes`, `scales`, `dimensions` | the rows' own vectors, then all the further ones: see `codes.py` |
| `further_starts` | where each row's further vectors begin among them |
| `centres`, `cell_starts` | in a large segment, the cells by which its rows are sorted: see `cells.py` |
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from hearch.index.arrays import Array, Arrays, joined, narrowed, spans, starts_of
from hearch.index.folder import SegmentFolder, State
from hearch.index.meaning import cells, codes
from hearch.index.meaning.encoder import Encoder, unit_rows
from hearch.index.meaning.passages import passages
from hearch.index.protocol import Progress
from hearch.index.segments import MAX_ROWS, Part, Rows, Selection, row_arrays
from hearch.page.model import Depth, Page
from hearch.store import pages, searching
from hearch.store.database import Database

_FORMAT = "vectors 2"
_SEGMENT_VECTORS = 400_000
_SECONDS_A_SEGMENT = 20
_SHORTLIST = 200
"""Pages that the scan of signs hands on to an exact comparison."""
_FARTHEST = 65_535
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
                segment = _merge(batches, rows.worth_keeping(range(len(state.segments), len(rows.parts))))
                self._folder.tidy(self._folder.publish(self._folder.extended(state, segment, revision)))
                state = self._folder.state()
        return done

    @cached_property
    def _folder(self) -> SegmentFolder:
        format = f"{_FORMAT}, {self._bits} bits, {self.encoder.name}"
        return SegmentFolder(self._path, self._db, format, _merge, _SEGMENT_VECTORS)

    def _is_full(self, batches: list[Arrays]) -> bool:
        has_no_rows_left = (len(batches) + 1) * self.encoder.batch_pages > MAX_ROWS
        return has_no_rows_left or sum(len(batch["scales"]) for batch in batches) >= _SEGMENT_VECTORS

    def _embed(self, changes: Sequence[pages.Change]) -> Arrays:
        texts = [self._cut(change.stored.page) if change.stored else [] for change in changes]
        counts = np.array([len(each) for each in texts])
        is_full = np.array([bool(each.stored and each.stored.page.depth is Depth.FULL) for each in changes])
        is_full &= counts > 0
        kept = counts * (is_full & (counts > 1))
        vectors = np.zeros((len(changes), 0), np.float32)
        if counts.any():
            each = self.encoder.encode([text for own in texts for text in own])
            means = np.zeros((len(changes), each.shape[1]), np.float32)
            means[counts > 0] = unit_rows(np.add.reduceat(each, starts_of(counts)[:-1][counts > 0]))
            errors = means - codes.decode(*codes.encode(means, self._bits), each.shape[1])
            further = np.insert(
                each[(kept > 0).repeat(counts)], starts_of(kept)[:-1][is_full], errors[is_full], 0
            )
            vectors = np.concatenate([means, further])
        arrays = row_arrays(np.array([change.page_id for change in changes]), (counts > 0) + kept + is_full)
        arrays["codes"], arrays["scales"] = codes.encode(vectors, self._bits)
        arrays["further_starts"] = len(changes) + starts_of(kept + is_full)
        return arrays | {"dimensions": np.array([vectors.shape[1]])}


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
        return _vectors_of(self._rows.select(rows))[0][0] if len(rows) else None

    def similarity(self, vector: Array, page_ids: Array) -> Similarity:
        rows, found = self._rows.find(page_ids)
        best, opening = np.full((2, len(page_ids)), np.nan)
        page_vectors = np.zeros((len(page_ids), len(vector)), np.float32)
        if len(rows):
            selection = self._rows.select(rows)
            whole, by_passage, counts = _vectors_of(selection)
            bests, cosines, firsts = (
                _dot(whole, vector),
                _dot(by_passage, vector),
                starts_of(counts)[:-1][counts > 0],
            )
            openings = bests.copy()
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
        page_ids, scores = (
            selection.values("page_ids"),
            _dot(_decoded(selection.groups), vector)[selection.places],
        )
        order = np.lexsort((page_ids, -scores))[:limit]
        return list(zip(page_ids[order].tolist(), scores[order].clip(max=1).tolist(), strict=True))

    def _shortlist(self, vector: Array, size: int) -> Array:
        """The pages whose signs differ least from the vector's."""
        if len(self) <= size:
            return self._rows.is_live.nonzero()[0]
        scanned, signs = self._scanned(vector), codes.plane_of(vector[None, :] >= 0)
        distances = [
            np.bitwise_count(_signs_at(part.segment, own, len(signs)) ^ signs).sum(0, np.uint16)
            for part, own, _ in scanned
        ]
        rows = joined([own + base for _, own, base in scanned], np.intp)
        is_live = joined([part.is_live.take(own) for part, own, _ in scanned], bool)
        apart = np.where(is_live, np.concatenate(distances), _FARTHEST)
        near = (apart <= min(np.partition(apart, size)[size], _FARTHEST - 1)).nonzero()[0]
        # Copies of one page are equally far, and there may be any number of them.
        page_ids = self._rows.select(rows[near]).values("page_ids")
        return rows[near[np.lexsort((page_ids, apart[near]))[: 2 * size]]]

    def _scanned(self, vector: Array) -> list[tuple[Part, Array, int]]:
        """For each segment that has pages: the rows to scan, and the number of its first."""
        parts = [
            (part, base)
            for part, base in zip(self._rows.parts, self._rows.bases.tolist(), strict=False)
            if part.pages
        ]
        nearness = [_dot(part.segment["centres"], vector) for part, _ in parts]
        sizes = [np.diff(part.segment["cell_starts"]) for part, _ in parts]
        order = (-np.concatenate(nearness)).argsort()
        taken = (
            np.concatenate(sizes)[order].cumsum().searchsorted(_SCANNED_PAGES + _SCANNED_SHARE * len(self))
        )
        least = np.concatenate(nearness)[order[taken]] if taken < len(order) else -np.inf
        return [
            (
                part,
                spans(part.segment["cell_starts"][:-1], own_sizes * (near >= least))
                if len(near)
                else np.arange(len(part.is_live)),
                base,
            )
            for (part, base), near, own_sizes in zip(parts, nearness, sizes, strict=True)
        ]


def _vectors_of(selection: Selection) -> tuple[Array, Array, Array]:
    """Group after group: the pages' vectors, their passages', and how many of these each page has."""
    groups = selection.groups
    counts, starts = (
        joined([segment[name].take(rows) for segment, rows in groups], np.intp)
        for name in ("sizes", "further_starts")
    )
    counts -= 1
    ends = starts_of(counts)
    places = np.split(
        spans(starts, counts), ends[starts_of(np.array([len(rows) for _, rows in groups]))[1:-1]]
    )
    vectors = _decoded(groups + [(segment, own) for (segment, _), own in zip(groups, places, strict=True)])
    whole, further = vectors[: len(counts)], vectors[len(counts) :]
    errors = ends[:-1][counts > 0]
    whole[counts > 0] += further[errors]
    return unit_rows(whole), np.delete(further, errors, 0), np.maximum(counts - 1, 0)


def _signs_at(segment: Arrays, rows: Array, words: int) -> Array:
    is_whole = len(rows) == len(segment["page_ids"])
    return segment["codes"][:words, : len(rows)] if is_whole else segment["codes"][:words].take(rows, 1)


def _decoded(groups: Sequence[tuple[Arrays, Array]]) -> Array:
    """The vectors at these places in these segments."""
    columns = np.concatenate([segment["codes"].take(places, 1) for segment, places in groups], 1)
    scales = np.concatenate([segment["scales"].take(places) for segment, places in groups])
    return codes.decode(columns, scales, int(groups[0][0]["dimensions"][0]))


def _dot(vectors: Array, vector: Array) -> Array:
    # Unlike BLAS, einsum starts no threads and gives a row the same result wherever it stands.
    return np.asarray(np.einsum("ij,j->i", vectors, vector))


def _merge(segments: Sequence[Arrays], keep: Sequence[Array]) -> Arrays:
    kept = [(segment, rows.nonzero()[0]) for segment, rows in zip(segments, keep, strict=True)]
    page_ids, sizes = (
        joined([each[name][rows] for each, rows in kept], np.int64) for name in ("page_ids", "sizes")
    )
    # A segment of removals alone knows no dimensions.
    widest = max(segments, key=lambda segment: len(segment["codes"]))
    bases = starts_of(np.array([len(segment["scales"]) for segment in segments])).tolist()
    pooled = {
        "dimensions": widest["dimensions"],
        "scales": np.concatenate([segment["scales"] for segment in segments]),
        "codes": np.zeros((len(widest["codes"]), bases[-1]), np.uint64),
    }
    for segment, (start, end) in zip(segments, pairwise(bases), strict=True):
        pooled["codes"][: len(segment["codes"]), start:end] = segment["codes"]
    own = joined([rows + base for (_, rows), base in zip(kept, bases, strict=False)], np.intp)
    starts = joined(
        [
            each["further_starts"][rows].astype(np.intp) + base
            for (each, rows), base in zip(kept, bases, strict=False)
        ],
        np.intp,
    )
    centres, numbers = np.zeros((0, widest["dimensions"][0]), np.float32), np.zeros(len(own), np.intp)
    if np.count_nonzero(sizes) >= cells.LEAST_PAGES:
        centres, numbers = cells.cells_of(lambda rows: _decoded([(pooled, own[rows])]), len(own))
    order = numbers.argsort(kind="stable")
    counts = np.maximum(sizes[order] - 1, 0)
    places = np.concatenate([own[order], spans(starts[order], counts)])
    return row_arrays(page_ids[order], sizes[order]) | {
        "dimensions": widest["dimensions"],
        "codes": pooled["codes"].take(places, 1),
        "scales": pooled["scales"][places],
        "further_starts": narrowed(len(own) + starts_of(counts)),
        "centres": centres,
        "cell_starts": numbers[order].searchsorted(np.arange(len(centres) + 1)),
    }
