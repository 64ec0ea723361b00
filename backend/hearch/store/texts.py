"""A page's signals, headings, text, bag of words and tags, as one frame under a trained dictionary.

Rows are only ever appended, since SQLite fills its pages best that way.
"""

import json
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from hearch.store import compression
from hearch.store.compression import DICTIONARY_SAMPLES, Dictionary
from hearch.store.database import Database

_SEPARATOR = b"\xff"  # Never part of UTF-8.
_TRAINING_EVERY = 128
_TRAINING_WINDOW = 20_000
_MOST_SAMPLES = 2000
# A library's first pages come from few sites, so a dictionary is trained anew as the library grows.
_GROWTH_BETWEEN_DICTIONARIES = 12
_ROWS_A_STRETCH = 32
_SPARSE = 0.8

_dictionaries: dict[int, Dictionary] = {}
"""By zstd's own id, which is a hash of the content and so means the same in every store."""


class Text(NamedTuple):
    signals: str = ""
    headings: str = ""
    text: str = ""
    rest: str = ""
    tags: str = ""
    """A frame has this part only if there are any."""

    def encode(self) -> bytes:
        parts = (*self[:3], _by_count(self.rest), *filter(None, [self.tags]))
        return _SEPARATOR.join(part.encode(errors="replace") for part in parts)


def save(db: Database, page_id: int, text: Text) -> None:
    db.write("DELETE FROM page_texts WHERE page_id = ?", [page_id])
    if not any(text):
        return
    is_bag = bool(text.rest)
    newest = db.row("SELECT id, trained_at FROM dictionaries WHERE is_bag = ? ORDER BY 2 DESC", [is_bag])
    frame = compression.compress(text.encode(), _dictionary(db, newest["id"] if newest else 0))
    row_id = db.value("INSERT INTO page_texts VALUES (NULL, ?, ?, ?) RETURNING id", [page_id, is_bag, frame])
    is_due = not newest or row_id >= newest["trained_at"] * _GROWTH_BETWEEN_DICTIONARIES
    if is_due and row_id % _TRAINING_EVERY == 0:
        _train(db, is_bag, row_id)


def unpack(db: Database, frame: bytes | None) -> Text:
    if frame is None:
        return Text()
    signals, headings, text, rest, *tags = map(bytes.decode, _content(db, frame).split(_SEPARATOR))
    lines = enumerate(rest.split("\n"), start=1)
    repeated = " ".join(word for count, line in lines for word in line.split() for _ in range(count))
    return Text(signals, headings, text, repeated, *tags)


def row_ids(db: Database, page_ids: Iterable[int]) -> list[int]:
    sql = "SELECT id FROM page_texts WHERE page_id IN (SELECT value FROM json_each(?))"
    return db.column(sql, [json.dumps(list(page_ids))])


def close_gaps(db: Database, deleted: Iterable[int]) -> None:
    """Moves the neighbours of deleted rows to the end. SQLite frees a page only when it is nearly empty."""
    for first in sorted({row_id - row_id % _ROWS_A_STRETCH for row_id in deleted}):
        left = db.column(
            "SELECT id FROM page_texts WHERE id >= ? AND id < ?", [first, first + _ROWS_A_STRETCH]
        )
        if len(left) < _SPARSE * _ROWS_A_STRETCH:
            move = "UPDATE page_texts SET id = (SELECT max(id) + 1 FROM page_texts) WHERE id = ?"
            db.write_many(move, [(row_id,) for row_id in left])


def _by_count(rest: str) -> str:
    """Line n holds the words that occur n times."""
    lines: dict[int, list[str]] = {}
    for word, uses in groupby(rest.split()):
        lines.setdefault(len(list(uses)), []).append(word)
    return "\n".join(" ".join(lines.get(count, ())) for count in range(1, max(lines, default=0) + 1))


def _content(db: Database, frame: bytes) -> bytes:
    return compression.decompress(frame, _dictionary(db, compression.dictionary_id(frame)))


def _dictionary(db: Database, dictionary_id: int) -> Dictionary | None:
    if dictionary_id and dictionary_id not in _dictionaries:
        content = db.value("SELECT content FROM dictionaries WHERE id = ?", [dictionary_id])
        _dictionaries[dictionary_id] = Dictionary(content)
    return _dictionaries.get(dictionary_id)


def _train(db: Database, is_bag: bool, last_id: int) -> None:
    rows = db.rows(
        "SELECT id, content FROM page_texts WHERE is_bag = ? AND id > ? ORDER BY random() LIMIT ?",
        [is_bag, last_id - _TRAINING_WINDOW, _MOST_SAMPLES],
    )
    samples = [_content(db, row["content"]) for row in rows] if len(rows) >= DICTIONARY_SAMPLES else []
    if (dictionary := compression.train(samples)) is None:
        return
    db.write(
        "INSERT OR REPLACE INTO dictionaries VALUES (?, ?, ?, ?)",
        [dictionary.dict_id, is_bag, last_id, dictionary.dict_content],
    )
    db.write_many(
        "UPDATE page_texts SET id = (SELECT max(id) + 1 FROM page_texts), content = ? WHERE id = ?",
        [
            (compression.compress(sample, dictionary), row["id"])
            for row, sample in zip(rows, samples, strict=True)
            if not compression.dictionary_id(row["content"])
        ],
    )
