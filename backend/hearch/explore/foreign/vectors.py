"""Passage vectors of the foreign pages: kept up with the store, and searched by meaning."""

import hashlib
import json
import threading
import time
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from hearch.explore import derived
from hearch.explore.foreign.encoder import DIMENSIONS, LANGUAGES, MultilingualEncoder
from hearch.explore.passages import passages_of
from hearch.page.model import Page, PageKind
from hearch.settings import Settings
from hearch.store import exploring, facts, pages
from hearch.store.database import Database

PASSAGE_WORDS = 25
PASSAGES_A_PAGE = 8
SHORTLIST = 300
"""Passages picked by the signs of their vectors, whose pages are then compared exactly."""

_CHANGES_A_STEP = 200
_BYTE_SCALE = 127 / 0.25
_SIGN_WORDS = DIMENSIONS // 64


def encoded_languages(settings: Settings) -> list[str]:
    if settings.language not in LANGUAGES:
        return []
    return sorted(LANGUAGES.intersection(settings.other_languages) - {settings.language})


def progress(settings: Settings, db: Database, store: Database) -> derived.Progress:
    return derived.Progress(db, store, "foreign", ",".join(encoded_languages(settings)))


def embed_new_pages(settings: Settings, db: Database, store: Database, deadline: float) -> int:
    """Returns how many pages were embedded."""
    done, embedded = progress(settings, db, store), 0
    encoder = cache(partial(MultilingualEncoder, settings.home))
    while changes := exploring.changes_in(db, done.revision, encoded_languages(settings), _CHANGES_A_STEP):
        for revision, page_id, is_wanted in changes:
            stored = pages.load(db, [page_id]).get(page_id) if is_wanted else None
            texts = _texts(stored.page) if stored else []
            if not stored or not texts:
                store.write("DELETE FROM foreign_pages WHERE page_id = ?", [page_id])
            elif (digest := _digest(stored.page.lang, texts)) != _stored_digest(store, page_id):
                _save(store, page_id, stored.page.lang, digest, encoder().encode(texts))
                embedded += 1
            if time.monotonic() > deadline:
                done.advance(revision)
                return embedded
        done.advance(changes[-1][0])
    return embedded


class ForeignIndex:
    """Holds 64 bytes a passage in memory; the vectors stay on disk."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._edition, self._turn = "", 0
        self._signs: NDArray[np.uint64] = np.empty((_SIGN_WORDS, 0), np.uint64)
        self._turns: NDArray[np.int64] = np.empty(0, np.int64)

    def nearest(self, settings: Settings, text: str) -> dict[int, float]:
        """By page id: the mean of the text's cosine with the page's best passage and with the whole page."""
        with derived.opened(settings.home) as store:
            with self._lock:
                self._catch_up(store)
                signs, turns = self._signs, self._turns
            if not len(turns):
                return {}
            query = MultilingualEncoder(settings.home).encode([text])
            distances = np.zeros(len(turns), np.uint16)
            for column, word in zip(signs, _signs(query)[0], strict=True):
                distances += np.bitwise_count(column ^ word)
            shortlist = turns[np.argsort(distances, kind="stable")[:SHORTLIST]]
            rows = store.rows(
                """SELECT page_id, vectors FROM foreign_pages WHERE turn IN (SELECT value FROM json_each(?))
                   AND lang IN (SELECT value FROM json_each(?))""",
                [json.dumps(shortlist.tolist()), json.dumps(encoded_languages(settings))],
            )
        return {page_id: _closeness(query[0], vectors) for page_id, vectors in rows}

    def _catch_up(self, store: Database) -> None:
        if (edition := facts.get(store, "edition")) != self._edition:
            self._edition, self._turn = edition, 0
            self._signs, self._turns = self._signs[:, :0], self._turns[:0]
        rows = store.rows("SELECT turn, signs FROM foreign_pages WHERE turn > ? ORDER BY turn", [self._turn])
        if rows:
            signs = np.frombuffer(b"".join(row["signs"] for row in rows), np.uint64).reshape(-1, _SIGN_WORDS)
            turns = np.repeat(
                [row["turn"] for row in rows], [len(row["signs"]) * 8 // DIMENSIONS for row in rows]
            )
            self._signs = np.ascontiguousarray(np.hstack([self._signs, signs.T]))
            self._turns, self._turn = np.concatenate([self._turns, turns]), rows[-1]["turn"]


def _texts(page: Page) -> list[str]:
    if page.kind is PageKind.LISTING:
        return []
    passages = passages_of(page.text, PASSAGE_WORDS)
    # The opening half says what a page is about; the other half is spread over the rest.
    opening, rest = passages[: PASSAGES_A_PAGE // 2], passages[PASSAGES_A_PAGE // 2 :]
    step = max(1, -(-len(rest) // (PASSAGES_A_PAGE // 2)))
    return [text for text in (page.title, *opening, *rest[::step]) if text.strip()]


def _digest(lang: str, texts: list[str]) -> bytes:
    return hashlib.blake2b(json.dumps([lang, texts]).encode(), digest_size=8).digest()


def _stored_digest(store: Database, page_id: int) -> bytes | None:
    digest: bytes | None = store.value("SELECT digest FROM foreign_pages WHERE page_id = ?", [page_id])
    return digest


def _save(store: Database, page_id: int, lang: str, digest: bytes, vectors: NDArray[np.float32]) -> None:
    small = np.rint(vectors * _BYTE_SCALE).clip(-127, 127).astype(np.int8)
    store.write(
        "INSERT OR REPLACE INTO foreign_pages VALUES (NULL, ?, ?, ?, ?, ?)",
        [page_id, lang, digest, _signs(vectors).tobytes(), small.tobytes()],
    )


def _signs(vectors: NDArray[np.float32]) -> NDArray[np.uint64]:
    return np.packbits(vectors > 0, axis=1).view(np.uint64)


def _closeness(query: NDArray[np.float32], stored: bytes) -> float:
    vectors = np.frombuffer(stored, np.int8).reshape(-1, DIMENSIONS).astype(np.float32) / _BYTE_SCALE
    whole = vectors.sum(axis=0)
    return float((vectors @ query).max() + whole @ query / np.linalg.norm(whole)) / 2
