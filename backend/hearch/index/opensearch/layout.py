"""What a page looks like in the cluster. Hearch makes every token; OpenSearch only splits at spaces.

| field | holds |
|---|---|
| `terms` | the terms in reading order; then those without a place: the title again, pairs, `Page.rest` |
| `title` | the title's terms |
| `words` | the folded words as they are spelled, for suggestions |
| `routing`, `followed` | only in checkpoints |
"""

from collections.abc import Sequence

import numpy as np

from hearch.index.analysis import GAP, TITLE_COUNT, Analyser, day_number, length_of, traits_of
from hearch.index.arrays import Array, joined, starts_of
from hearch.index.conditions import Trait
from hearch.index.opensearch.cluster import Json
from hearch.index.protocol import Documents
from hearch.settings import Settings
from hearch.store.pages import StoredPage
from hearch.text.stems import UNSPACED_BIT, pair_term

FORMAT = "2"
"""Change it with the layout, and every index is built again."""

_TERM = np.dtype(">u8")
_TEXT = {"type": "text", "analyzer": "whitespace"}
_FIELDS = {
    "terms": _TEXT,
    "title": _TEXT | {"norms": False},
    "words": _TEXT | {"norms": False, "index_options": "freqs"},
    "page": {"type": "long"},
    "site": {"type": "long"},
    "day": {"type": "integer"},
    "lang": {"type": "keyword"},
    "traits": {"type": "keyword", "doc_values": False},
    "length": {"type": "integer", "index": False},
    "ends": {"type": "object", "enabled": False},
    "routing": {"type": "keyword"},
    "followed": {"type": "long"},
}
_MAX_IDS_IN_A_FILTER = 2_000_000


def definition(settings: Settings) -> Json:
    return {
        "settings": {
            "number_of_shards": settings.opensearch_shards,
            # As many as there are nodes for, so that a lone node is not for ever yellow.
            "auto_expand_replicas": f"0-{settings.opensearch_replicas}",
            # Every update ends in a refresh; this one shows a long first build as it grows.
            "refresh_interval": "15s",
            "max_terms_count": _MAX_IDS_IN_A_FILTER,
        },
        "mappings": {"dynamic": "strict", "properties": _FIELDS},
    }


def tokens(terms: Array | Sequence[int]) -> str:
    return np.asarray(terms, _TERM).tobytes().hex(" ", _TERM.itemsize)


def token(term: int) -> str:
    return f"{term:016x}"


def sources_of(stored: Sequence[StoredPage], analyser: Analyser) -> list[Json]:
    analysed = [
        [np.frombuffer(part, np.uint32) for part in (*fields, unplaced)]
        for fields, unplaced in (analyser.analyse(each.page) for each in stored)
    ]
    word_terms, keys = analyser.tables()
    return [_source(each, parts, word_terms, keys) for each, parts in zip(stored, analysed, strict=True)]


def documents_of(sources: Sequence[Json], counted: Sequence[int] = ()) -> Documents:
    streams = [np.frombuffer(bytes.fromhex(source["terms"][0]), _TERM) for source in sources]
    ends = np.array([source["ends"] for source in sources], np.int64).reshape(-1, 2)
    wanted = list(map(token, counted))
    counts = [[part.count(each) for each in wanted] for source in sources for part in source["terms"]]
    return Documents(
        page_ids=np.array([source["page"] for source in sources], np.int64),
        terms=joined(streams, np.uint64),
        starts=starts_of(np.array([len(stream) for stream in streams], np.int64)),
        title_ends=ends[:, 0],
        heading_ends=ends[:, 1],
        lengths=np.array([source["length"] for source in sources], np.int64),
        traits=np.array([sum(Trait[name] for name in source["traits"]) for source in sources], np.int64),
        counts=np.array(counts, float).reshape(len(sources), 2, len(wanted)).sum(1),
    )


def _source(stored: StoredPage, fields: list[Array], word_terms: Array, keys: Array) -> Json:
    numbers = np.concatenate(fields)
    stream, title = word_terms[np.concatenate(fields[:3])], word_terms[fields[0]]
    # Gaps keep a phrase from being found among words that have no order.
    unplaced = np.stack([word_terms[fields[3]], np.full(len(fields[3]), GAP, np.uint64)], 1).ravel()
    unread = [_pairs(stream), *[title, _pairs(title)] * (TITLE_COUNT - 1), unplaced]
    return {
        "terms": [tokens(stream), tokens(np.concatenate(unread))],
        "title": tokens(title),
        "words": b" ".join(key[1:] for key in keys[numbers].tolist() if key).decode(),
        "page": stored.id,
        "site": stored.site_id or 0,
        "day": day_number(stored.page.published),
        "lang": stored.page.lang,
        "traits": [trait.name for trait in Trait(traits_of(stored.page))],
        "length": length_of(stored.page, len(stream)),
        "ends": [len(fields[0]), len(fields[0]) + len(fields[1])],
    }


def _pairs(terms: Array) -> Array:
    is_character = (terms & UNSPACED_BIT).astype(bool)
    places = (is_character[:-1] & is_character[1:]).nonzero()[0]
    return np.asarray(pair_term(terms[places], terms[places + 1]))
