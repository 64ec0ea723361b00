"""Makes a lexical segment, from changes in the store or from other segments.

| arrays | hold |
|---|---|
| one value a row | the columns below |
| `stream` | the rows' word numbers, in reading order |
| `word_terms`, `keys`, `letters`, `uses` | by word number: its term and its spelling |
| `terms`, `term_starts` | the sorted terms, and where the postings of each begin |
| `rows`, `counts` | the postings |
"""

from collections.abc import Sequence

import numpy as np

from hearch.index.analysis import GAP, TITLE_COUNT, WORD_BYTES, Analyser, day_number, traits_of
from hearch.index.arrays import Array, Arrays, run_starts, starts_of
from hearch.index.vocabulary import letter_sets
from hearch.store.pages import Change
from hearch.text.stems import UNSPACED_BIT, pair_term

COLUMNS = np.dtype(
    [
        ("page_ids", "i8"),
        ("sizes", "i4"),
        ("title_ends", "u2"),
        ("heading_ends", "u2"),
        ("site_ids", "i4"),
        ("days", "i4"),
        ("traits", "u1"),
        ("langs", "S4"),
    ]
)
_COLUMN_NAMES = COLUMNS.names or ()
_ROW_BITS = 16


class Draft:
    """The changes that the next segment will hold."""

    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._rows: list[tuple[int | bytes, ...]] = []
        self._stream = bytearray()

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def words(self) -> int:
        return len(self._stream) // WORD_BYTES

    def add(self, change: Change) -> None:
        if change.stored is None:
            self._rows.append((change.page_id, 0, 0, 0, 0, 0, 0, b""))
            return
        page, start, ends = change.stored.page, self.words, []
        for field in self._analyser.fields(page):
            self._stream += field
            ends.append(self.words - start)
        facts = (change.stored.site_id or 0, day_number(page.published), traits_of(page))
        self._rows.append(
            (change.page_id, ends[2], ends[0], ends[1], *facts, page.lang.encode("ascii", "ignore"))
        )

    def segment(self) -> Arrays:
        table = np.array(self._rows, COLUMNS)
        columns = {name: table[name] for name in _COLUMN_NAMES}
        return _segment(columns, np.frombuffer(self._stream, np.uint32), *self._analyser.tables())


def merge(segments: Sequence[Arrays], keep: Sequence[Array]) -> Arrays:
    kept = list(zip(segments, keep, strict=True))
    columns = {name: np.concatenate([each[name][rows] for each, rows in kept]) for name in _COLUMN_NAMES}
    firsts = starts_of(np.array([len(each["keys"]) for each in segments])).tolist()
    stream = np.concatenate(
        [
            each["stream"][rows.repeat(each["sizes"])] + first
            for (each, rows), first in zip(kept, firsts, strict=False)
        ]
    )
    word_terms, keys = (np.concatenate([each[name] for each in segments]) for name in ("word_terms", "keys"))
    return _segment(columns, stream, word_terms, keys)


def _segment(columns: Arrays, stream: Array, word_terms: Array, keys: Array) -> Arrays:
    words = _words_in_use(stream, word_terms, keys)
    return columns | words | _postings(columns, words["stream"], words["word_terms"])


def _words_in_use(stream: Array, word_terms: Array, keys: Array) -> Arrays:
    """Numbers the words afresh, in the order of their spelling and without doubles."""
    uses = np.bincount(stream, minlength=len(keys))
    used = uses.nonzero()[0]
    used = used[np.lexsort((word_terms[used], keys[used]))]
    is_new = np.zeros(len(used), bool)
    is_new[run_starts(keys[used])] = is_new[run_starts(word_terms[used])] = True
    numbers = np.zeros(len(keys), np.uint32)
    numbers[used] = is_new.cumsum() - 1
    distinct = used[is_new]
    return {
        "stream": numbers[stream],
        "word_terms": word_terms[distinct],
        "keys": keys[distinct],
        "letters": letter_sets(keys[distinct]),
        "uses": np.bincount(numbers[used], uses[used], len(distinct)).astype(np.uint32),
    }


def _postings(columns: Arrays, stream: Array, word_terms: Array) -> Arrays:
    sizes, title_ends = columns["sizes"], columns["title_ends"].astype(np.int32)
    rows = np.arange(len(sizes), dtype=np.uint16).repeat(sizes)
    is_title = np.tile([True, False], len(sizes)).repeat(
        np.stack([title_ends, sizes - title_ends], 1).ravel()
    )
    is_character = (word_terms & UNSPACED_BIT).astype(bool)[stream]
    pair_places = (is_character[:-1] & is_character[1:]).nonzero()[0]
    pairs = pair_term(word_terms[stream[pair_places]], word_terms[stream[pair_places + 1]])
    terms, numbers = np.unique(np.concatenate([word_terms, pairs]), return_inverse=True)

    # One sort of (term, row) numbers inverts the whole segment.
    numbers <<= _ROW_BITS
    word_uses = numbers[stream]
    word_uses |= rows
    pair_uses = numbers[len(word_terms) :] | rows[pair_places]
    title_uses = [word_uses[is_title], pair_uses[is_title[pair_places]]] * (TITLE_COUNT - 1)
    uses = np.concatenate([word_uses, pair_uses, *title_uses])
    del word_uses
    uses.sort()
    if len(terms) and terms[0] == GAP:
        uses = uses[uses.searchsorted(1 << _ROW_BITS) :]
    firsts = run_starts(uses)
    postings = uses[firsts]
    return {
        "terms": terms,
        "term_starts": postings.searchsorted(np.arange(len(terms) + 1) << _ROW_BITS).astype(np.uint32),
        "rows": postings.astype(np.uint16),
        "counts": np.diff(firsts, append=len(uses)).clip(max=255).astype(np.uint8),
    }
