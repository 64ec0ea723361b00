"""Other engines, each set up as its documentation suggests, to measure Hearch beside."""

import re
import sqlite3
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, Protocol

_WORD = re.compile(r"[^\W_]+")


class Peer(Protocol):
    def __init__(self, folder: Path) -> None: ...

    def build(self, texts: Iterable[str]) -> None: ...

    def search(self, query: str, limit: int) -> list[int]:
        """The numbers of the best texts that have any of the words."""


class Bm25s:
    """With English stems and stop words. It lives in memory only."""

    def __init__(self, folder: Path) -> None:
        import bm25s
        import Stemmer

        stemmer = Stemmer.Stemmer("english")
        self._tokenize = partial(bm25s.tokenize, stopwords="en", stemmer=stemmer, show_progress=False)
        self._model = bm25s.BM25()

    def build(self, texts: Iterable[str]) -> None:
        self._model.index(self._tokenize(list(texts)), show_progress=False)

    def search(self, query: str, limit: int) -> list[int]:
        return list(
            self._model.retrieve(self._tokenize([query]), k=limit, show_progress=False)[0][0].tolist()
        )


class Tantivy:
    def __init__(self, folder: Path) -> None:
        import tantivy

        schema = tantivy.SchemaBuilder()
        schema.add_text_field("text", tokenizer_name="en_stem")
        schema.add_unsigned_field("number", fast=True)
        folder.mkdir(parents=True, exist_ok=True)
        self._index: Any = tantivy.Index(schema.build(), str(folder))

    def build(self, texts: Iterable[str]) -> None:
        import tantivy

        writer = self._index.writer(500_000_000, 1)
        for number, text in enumerate(texts):
            document = tantivy.Document(text=text)
            document.add_unsigned("number", number)
            writer.add_document(document)
        writer.commit()
        writer.wait_merging_threads()
        self._index.reload()

    def search(self, query: str, limit: int) -> list[int]:
        parsed, _ = self._index.parse_query_lenient(" ".join(_WORD.findall(query.lower())), ["text"])
        searcher = self._index.searcher()
        # Without a count of all matches, tantivy may skip blocks that cannot reach the top.
        hits = searcher.search(parsed, limit, count=False).hits
        return list(searcher.fast_field_values("number", [address for _, address in hits]))


class Fts5:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._db = sqlite3.connect(folder / "fts5.db")

    def build(self, texts: Iterable[str]) -> None:
        with self._db:
            self._db.execute(
                "CREATE VIRTUAL TABLE pages USING fts5(text, content='', tokenize='porter unicode61')"
            )
            self._db.executemany("INSERT INTO pages (rowid, text) VALUES (?, ?)", enumerate(texts))
            self._db.execute("INSERT INTO pages (pages) VALUES ('optimize')")

    def search(self, query: str, limit: int) -> list[int]:
        match = " OR ".join(f'"{word}"' for word in _WORD.findall(query)) or '""'
        rows = self._db.execute(
            "SELECT rowid FROM pages WHERE pages MATCH ? ORDER BY rank LIMIT ?", [match, limit]
        )
        return [row[0] for row in rows]


PEERS: dict[str, type[Peer]] = {"bm25s": Bm25s, "tantivy": Tantivy, "fts5": Fts5}
