"""Makes a lexical segment, from changes in the store or from other segments.

| arrays | hold |
|---|---|
| one value a row | the columns below, and those of `segments.row_arrays` |
| `terms`, `term_starts`, `postings` | the sorted terms, and the rows that hold each: see `postings.py` |
| `stream`, `stream_starts`, `ranked` | the rows' terms in reading order: see `streams.py` |
| `keys`, `letters`, `uses`, `key_terms`, each with a width | the spellings: see `spellings.py` |

Rows are sorted by depth and site. Pages that share words are then neighbours, and their gaps are short.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hearch.index.analysis import GAP, TITLE_COUNT, WORD_BYTES, Analyser, day_number, length_of, traits_of
from hearch.index.arrays import Array, Arrays, batches, joined, narrowed, run_starts, spans, starts_of
from hearch.index.conditions import Trait
from hearch.index.embedded import postings, streams
from hearch.index.embedded.postings import COUNT_BITS, MAX_COUNT, ROW_BITS, TERM_SHIFT
from hearch.index.embedded.spellings import Spellings
from hearch.index.segments import row_arrays
from hearch.store.pages import Change
from hearch.text.stems import COMPOUNDING, UNSPACED_BIT, pair_term, stemmer_of

COLUMNS = np.dtype(
    [
        ("page_ids", "i8"),
        ("placed", "i8"),
        ("lengths", "u2"),
        ("title_ends", "i4"),
        ("heading_ends", "i4"),
        ("site_ids", "i8"),
        ("days", "i4"),
        ("traits", "u1"),
        ("langs", "S4"),
    ]
)
"""`placed` is the number of terms in the row's stream, and 0 for a page that is gone."""
_NAMES = COLUMNS.names or ()
_ROW_MASK = (1 << ROW_BITS) - 1
_BATCH = 1 << 20


class _Row(NamedTuple):
    columns: tuple[int | bytes, ...]
    placed: bytes = b""
    unplaced: bytes = b""


@dataclass(slots=True)
class _Unpacked:
    """Some rows in plain numbers. Terms go by their place in `terms`, which begins with the gap."""

    table: Array
    terms: Array
    postings: Array
    stream: Array
    spellings: Spellings


class Draft:
    """The changes that the next segment will hold."""

    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._rows: dict[int, _Row] = {}
        self._words = 0

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def words(self) -> int:
        return self._words

    def add(self, change: Change) -> None:
        if change.stored is None:
            self._rows[change.page_id] = _Row((change.page_id, 0, 1, 0, 0, 0, 0, 0, b""))
            return
        page = change.stored.page
        fields, unplaced = self._analyser.analyse(page)
        title, headings, main = (len(field) // WORD_BYTES for field in fields)
        placed = title + headings + main
        shape = (placed, length_of(page, placed), title, title + headings)
        facts = (change.stored.site_id or 0, day_number(page.published), traits_of(page))
        row = (change.page_id, *shape, *facts, page.lang.encode("ascii", "ignore"))
        self._rows[change.page_id] = _Row(row, b"".join(fields), unplaced)
        self._words += placed + len(unplaced) // WORD_BYTES

    def segment(self) -> Arrays:
        rows, tables = list(self._rows.values()), self._analyser.tables()
        starts = starts_of(np.array([len(row.placed) + len(row.unplaced) for row in rows]))
        return _packed([_inverted(rows[some], *tables) for some in batches(starts, _BATCH * WORD_BYTES)])


def merge(segments: Sequence[Arrays], keep: Sequence[Array]) -> Arrays:
    return _packed([_unpacked(segment, rows) for segment, rows in zip(segments, keep, strict=True)])


def _inverted(rows: Sequence[_Row], word_terms: Array, keys: Array) -> _Unpacked:
    table = np.array([row.columns for row in rows], COLUMNS)
    words = np.frombuffer(b"".join([row.placed for row in rows] + [row.unplaced for row in rows]), np.uint32)
    sizes = np.append(table["placed"], [len(row.unplaced) // WORD_BYTES for row in rows])
    owners, placed = np.tile(np.arange(len(rows)), 2).repeat(sizes), table["placed"].sum()
    is_title = np.zeros(len(words), bool)
    is_title[spans(starts_of(table["placed"])[:-1], table["title_ends"])] = True

    is_character = (word_terms & UNSPACED_BIT).astype(bool)[words[:placed]]
    pair_places = (is_character[:-1] & is_character[1:]).nonzero()[0]
    pairs = pair_term(word_terms[words[pair_places]], word_terms[words[pair_places + 1]])
    uses = np.bincount(words, minlength=len(keys))
    used = np.append(GAP, uses[1:].nonzero()[0] + 1)
    terms, numbers = np.unique(np.concatenate([word_terms[used], pairs]), return_inverse=True)
    by_word = np.zeros(len(keys), np.int64)
    by_word[used] = numbers[: len(used)]
    stream = by_word.take(words)

    # One sort of (term, row) numbers inverts them all.
    word_cells, pair_cells = (
        stream << ROW_BITS | owners,
        numbers[len(used) :] << ROW_BITS | owners[pair_places],
    )
    title_cells = [word_cells[is_title], pair_cells[is_title[pair_places]]] * (TITLE_COUNT - 1)
    cells = np.concatenate([word_cells, pair_cells, *title_cells])
    cells.sort()
    cells = cells[cells.searchsorted(1 << ROW_BITS) :]  # Without the gaps.
    firsts = run_starts(cells)
    counted = cells[firsts] << COUNT_BITS | np.diff(firsts, append=len(cells)).clip(max=MAX_COUNT)
    spellings = Spellings(keys[used], by_word[used], uses[used])
    return _Unpacked(table, terms, counted, stream[:placed].astype(np.uint32), spellings)


def _unpacked(segment: Arrays, keep: Array) -> _Unpacked:
    table = np.zeros(len(keep), COLUMNS)
    for name in _NAMES:
        table[name] = segment[name]
    starts, pieces = segment["stream_starts"].astype(np.int64), []
    for rows in batches(starts, _BATCH):
        values = streams.values_in(segment["stream"][starts[rows.start] : starts[rows.stop]])
        values = values[keep[rows].repeat(table["placed"][rows])]
        pieces.append(streams.numbers_of(values, segment["ranked"]).astype(np.uint32))
    terms, spellings = segment["terms"], Spellings.of(segment)
    counted = postings.unpack(segment["postings"], segment["term_starts"])
    if not keep.all():
        before = _frequencies(counted, len(terms))
        counted = _renumbered(counted, np.arange(len(terms)), np.where(keep, keep.cumsum() - 1, -1))
        spellings = spellings.scaled(_frequencies(counted, len(terms)) / np.maximum(before, 1))
    return _Unpacked(table[keep], terms, counted, joined(pieces, np.uint32), spellings)


def _packed(parts: list[_Unpacked]) -> Arrays:
    """Empties the list, to free each part as soon as it is done with."""
    table = np.concatenate([part.table for part in parts])
    order = np.lexsort((table["page_ids"], table["site_ids"], table["traits"] & (Trait.BRIEF | Trait.LISTED)))
    new_rows, table = order.argsort(), table[order]
    in_use = [part.terms[_frequencies(part.postings, len(part.terms)) > 0] for part in parts]
    terms = np.sort(np.concatenate([np.array([GAP], np.uint64), *in_use]))
    terms, starts = terms[run_starts(terms)], starts_of(table["placed"])
    counted = np.empty(sum(len(part.postings) for part in parts), np.int64)
    stream, spellings, done = np.empty(starts[-1], np.uint32), [], 0
    while parts:
        part = parts.pop(0)
        rows, new_rows = np.split(new_rows, [len(part.table)])
        numbers, own_starts = terms.searchsorted(part.terms), starts_of(part.table["placed"])
        counted[done : done + len(part.postings)] = _renumbered(part.postings, numbers, rows)
        done += len(part.postings)
        for some in batches(own_starts, _BATCH):
            own = part.stream[own_starts[some.start] : own_starts[some.stop]]
            stream[spans(starts[rows[some]], part.table["placed"][some])] = numbers.take(own)
        spellings.append(part.spellings.renumbered(numbers))
    counted.sort()
    packed, term_starts = postings.pack(counted, len(terms))
    columns = {name: table[name] if name == "langs" else narrowed(table[name]) for name in _NAMES}
    return (
        columns
        | row_arrays(table["page_ids"], table["placed"] + 2 * _row_postings(counted, len(table)))
        | {"terms": terms, "term_starts": term_starts, "postings": packed}
        | streams.pack(stream, starts, len(terms))
        | Spellings.united(spellings).arrays(_worth_spelling(counted, len(terms), table["langs"]))
    )


def _renumbered(counted: Array, new_terms: Array, new_rows: Array) -> Array:
    """Without the rows whose new number is negative. It reuses the array."""
    done, shifted_terms, shifted_rows = 0, new_terms << TERM_SHIFT, new_rows << COUNT_BITS
    for start in range(0, len(counted), _BATCH):
        some = counted[start : start + _BATCH]
        some = shifted_terms.take(some >> TERM_SHIFT) | shifted_rows.take(_rows_of(some)) | some & MAX_COUNT
        some = some[some >= 0]
        counted[done : done + len(some)], done = some, done + len(some)
    return counted[:done]


def _rows_of(counted: Array) -> Array:
    return np.asarray(counted >> COUNT_BITS & _ROW_MASK)


def _frequencies(counted: Array, term_count: int) -> Array:
    return np.diff(counted.searchsorted(np.arange(term_count + 1) << TERM_SHIFT))


def _row_postings(counted: Array, row_count: int) -> Array:
    totals = np.zeros(row_count, np.int64)
    for start in range(0, len(counted), _BATCH):
        totals += np.bincount(_rows_of(counted[start : start + _BATCH]), minlength=row_count)
    return totals


def _worth_spelling(counted: Array, term_count: int, langs: Array) -> Array:
    """By term: whether a spelling matters even if it is used once, as in a title or a German compound."""
    names, numbers = np.unique(langs, return_inverse=True)
    has_compounds = np.array([stemmer_of(name.decode()) in COMPOUNDING for name in names], bool)[numbers]
    if not len(counted):
        return np.zeros(term_count, bool)
    firsts = counted.take(counted.searchsorted(np.arange(term_count) << TERM_SHIFT), mode="clip")
    return np.asarray((firsts & MAX_COUNT >= TITLE_COUNT) | has_compounds[_rows_of(firsts)])
