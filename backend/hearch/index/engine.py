"""The whole index: an engine for words, and vectors for meaning. Both are made from the store."""

from dataclasses import dataclass

from hearch.index.embedded.engine import EmbeddedEngine
from hearch.index.meaning.encoder import WordLlama
from hearch.index.meaning.onnx import OnnxEncoder
from hearch.index.meaning.passages import passages_as_bags
from hearch.index.meaning.vectors import VectorIndex
from hearch.index.protocol import Engine, Progress
from hearch.settings import Settings
from hearch.store.database import Database

INDEX_FOLDER = "index"


@dataclass(frozen=True, slots=True)
class Index:
    engine: Engine
    vectors: VectorIndex

    def update(self, progress: Progress | None = None) -> int:
        """Makes the store's pages searchable by their words. Returns the number of changes applied."""
        return self.engine.update(progress)

    def embed(self, seconds: float | None = None, progress: Progress | None = None) -> int:
        """Embeds waiting pages for about that long, or all of them. It never holds up `update`."""
        return self.vectors.update(seconds, progress)

    def is_current(self) -> bool:
        return self.engine.is_current()

    def is_embedded(self) -> bool:
        return self.vectors.is_current()

    def compact(self) -> None:
        """Drops dead rows and stray files and joins short segments at once, for when the disk is short."""
        self.engine.compact()
        self.vectors.compact()

    def rebuild(self, progress: Progress | None = None) -> None:
        """Indexes the words afresh. Vectors are costly and stay; `vectors.clear` drops them."""
        self.engine.rebuild(progress)


def open_index(settings: Settings, db: Database) -> Index:
    """Reads nothing yet, and loads no model."""
    folder = settings.home / INDEX_FOLDER
    if settings.encoder:
        vectors = VectorIndex(folder / "vectors", db, OnnxEncoder(settings.encoder))
    else:
        vectors = VectorIndex(folder / "vectors", db, WordLlama(), passages_as_bags, WordLlama.bits)
    if settings.opensearch_url:
        from hearch.index.opensearch.engine import OpenSearchEngine

        return Index(OpenSearchEngine(settings, db), vectors)
    return Index(EmbeddedEngine(folder / "words", db), vectors)
