"""Passage vectors of the foreign pages alone, and the pages nearest to a text."""

import math
from collections.abc import Sequence

import numpy as np

from hearch.explore import FOLDER
from hearch.explore.foreign.encoder import LANGUAGES, MultilingualEncoder
from hearch.explore.passages import passages_of
from hearch.index.meaning.vectors import VectorIndex
from hearch.page.model import Depth, Page, PageKind
from hearch.settings import Settings
from hearch.store.database import Database

PASSAGE_WORDS = 25
OPENING_PASSAGES = 4
FURTHER_PASSAGES = 4
"""Spread evenly over the rest of a page."""


def encoded_languages(settings: Settings) -> list[str]:
    if settings.language not in LANGUAGES:
        return []
    return sorted(LANGUAGES.intersection(settings.other_languages) - {settings.language})


def foreign_vectors(settings: Settings, db: Database) -> VectorIndex:
    """Made anew for each job: whatever it has mapped into memory goes when it does."""
    languages = encoded_languages(settings)

    def cut(page: Page) -> list[str]:
        # One vector would cost a listed page twice its own size.
        is_wanted = page.lang in languages and page.kind is PageKind.POST and page.depth > Depth.LISTED
        return _texts(page) if is_wanted else []

    encoder = MultilingualEncoder(settings.home, languages)
    return VectorIndex(settings.home / FOLDER / "foreign", db, encoder, cut)


def nearest_foreign(vectors: VectorIndex, text: str, limit: int, also: Sequence[int]) -> dict[int, float]:
    """By page id: the mean of the text's cosines with the page's best passage and with the whole page."""
    view = vectors.view()
    if not len(view) or not any(map(str.isalnum, text)):
        return {}
    vector = vectors.encoder.encode_queries([text])[0]
    page_ids = list(dict.fromkeys([*(page_id for page_id, _ in view.nearest(vector, limit)), *also]))
    similarity = view.similarity(vector, np.array(page_ids))
    cosines = ((similarity.best + similarity.page_vectors @ vector) / 2).tolist()
    return {
        page_id: cosine for page_id, cosine in zip(page_ids, cosines, strict=True) if not math.isnan(cosine)
    }


def _texts(page: Page) -> list[str]:
    passages = passages_of(page.text, PASSAGE_WORDS)
    opening, rest = passages[:OPENING_PASSAGES], passages[OPENING_PASSAGES:]
    step = max(1, -(-len(rest) // FURTHER_PASSAGES))
    return [text for text in (page.title, *opening, *rest[::step]) if text.strip()]
