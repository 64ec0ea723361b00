"""Makes the next graph from the last one and some pages that have changed. It does no I/O.

| for each | arrays |
|---|---|
| page, by id | page_ids, voices, page_languages, lots, mention_starts |
| mention, page by page | mention_keys, marks |
| subject, by key | keys, labels, votes, zipfs, languages, codes, scales, posting_starts, and the counts |

Mentions of phrases that are no subject yet are kept too, as hashes: a second site may come to use them.
"""

import json
from array import array
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hearch.explore.graph.graph import USES, Mark, SubjectGraph, count_distinct, hashed, is_about
from hearch.explore.graph.meaning import BITS, SubjectEncoder
from hearch.explore.terms.mentions import Mention
from hearch.index.arrays import Array, Arrays, find_sorted, run_starts, spans, starts_of
from hearch.index.meaning import codes
from hearch.store.pages import StoredPage

MANY_SITES = 100
"""In a language with fewer, two pages of one site make a subject too."""

_PAGE_BYTES, _MENTION_BYTES, _SUBJECT_BYTES = 20, 9, 140
_SHARE_FOR_SUBJECTS = 0.35
_PAGE_COLUMNS = {"page_ids": "u4", "voices": "u4", "page_languages": "S4", "lots": "f4", "sizes": "i8"}
_NO_SITE = 1 << 31
"""A page's voice is its site. A document without one is a voice of its own, under this bit."""
_ABOUT_COUNT = 3
_SURE_VOTES = 4
"""For a spelling from inside a sentence. One from a title has a single vote."""


@dataclass(frozen=True, slots=True)
class _Label:
    text: str
    votes: int
    zipf: float


class Batch:
    """Pages that were read, and the ids of all that changed."""

    def __init__(self) -> None:
        self.changed = array("I")
        self.pages: list[tuple[int, int, str, float, int]] = []
        self.keys, self.marks = array("I"), array("B")
        self.spellings: Counter[tuple[int, str, float]] = Counter()

    def add(self, stored: StoredPage, mentions: list[Mention], lot: float = 0.0) -> None:
        """When the graph is full, the pages with the highest `lot` leave."""
        lang = stored.page.lang or "en"
        self.pages.append((stored.id, stored.site_id or _NO_SITE | stored.id, lang, lot, len(mentions)))
        for each in mentions:
            key, is_sure = hashed(each.key, lang), each.is_name is not None
            case = (Mark.NAME.value if each.is_name else Mark.PLAIN.value) * is_sure
            self.keys.append(key)
            self.marks.append(min(each.uses, USES) | Mark.TITLED.value * each.is_titled | case)
            spelling = each.spelling if each.is_name else _lowered(each.spelling)
            self.spellings[key, spelling, each.zipf] += _SURE_VOTES if is_sure else 1


def built(
    old: SubjectGraph | None,
    batch: Batch,
    encoder: SubjectEncoder,
    most_bytes: int,
    notes: Mapping[str, Any],
    least_uses: int = 2,
) -> Arrays:
    """A subject needs `least_uses` sites, or as many pages in a language with few sites."""
    arrays, bar = _pages(old, batch, int(most_bytes * (1 - _SHARE_FOR_SUBJECTS)))
    postings, sizes = _inverted(arrays, least_uses)
    firsts = starts_of(sizes)[:-1]
    rows = arrays["mention_starts"].searchsorted(postings, "right") - 1
    keys, languages = arrays["mention_keys"][postings[firsts]], arrays["page_languages"][rows[firsts]]
    counts = _counts(sizes, arrays["voices"][rows], arrays["marks"][postings])

    sizes_by_language = _sizes_by_language(arrays)
    widespread = [lang.encode() for lang, (_, sites) in sizes_by_language.items() if sites >= MANY_SITES]
    # Where there are sites enough, a phrase that no page is about needs two more of them.
    least_sites = np.where(np.isin(languages, widespread), least_uses + 2 * (counts["about_sites"] == 0), 1)
    is_spelled = np.isin(keys, batch.keys) | (np.isin(keys, old["keys"]) if old else False)
    chosen = ((counts["sites"] >= least_sites) & is_spelled).nonzero()[0]
    standing = (_ABOUT_COUNT * counts["about_sites"] + counts["sites"])[chosen]
    room = int(most_bytes * _SHARE_FOR_SUBJECTS) // _SUBJECT_BYTES
    chosen = np.sort(chosen[(-standing).argsort(kind="stable")[:room]])

    own_notes = {"encoder": encoder.name, "bar": bar, "sizes": sizes_by_language}
    return {
        **arrays,
        **{name: values[chosen].clip(max=0xFFFF).astype(np.uint16) for name, values in counts.items()},
        **_described(old, batch, keys[chosen], languages[chosen], encoder),
        "postings": postings[spans(firsts[chosen], sizes[chosen])].astype(np.uint32),
        "posting_starts": starts_of(sizes[chosen]).astype(np.uint32),
        "notes": np.frombuffer(json.dumps({**notes, **own_notes}).encode(), np.uint8),
    }


def _inverted(arrays: Arrays, least_uses: int) -> tuple[Array, Array]:
    """The places of the mentions of each phrase that has so many, the strongest first; and their numbers."""
    keys, marks = arrays["mention_keys"], arrays["marks"]
    strengths = (marks & USES) + np.uint8(USES) * (marks & Mark.TITLED.value > 0)
    order = (keys.astype(np.uint64) << 8 | 255 - strengths).argsort(kind="stable")
    starts = run_starts(keys[order])
    sizes = np.diff(starts, append=len(order))
    is_repeated = sizes >= least_uses
    return order[spans(starts[is_repeated], sizes[is_repeated])], sizes[is_repeated]


def _pages(old: SubjectGraph | None, batch: Batch, most_bytes: int) -> tuple[Arrays, float | None]:
    """The pages that fit with their mentions, and the lowest lot of those that did not."""
    columns = {
        name: np.array([page[place] for page in batch.pages], dtype)
        for place, (name, dtype) in enumerate(_PAGE_COLUMNS.items())
    }
    mentions: Arrays = {
        "mention_keys": np.array(batch.keys, np.uint32),
        "marks": np.array(batch.marks, np.uint8),
    }
    is_live = np.ones(len(batch.pages), bool)
    if old is not None:
        earlier = old.arrays | {"sizes": np.diff(old["mention_starts"])}
        columns, mentions = (
            {name: np.append(earlier[name], values) for name, values in group.items()}
            for group in (columns, mentions)
        )
        is_live = np.append(~np.isin(old["page_ids"], batch.changed), is_live)
    sizes = columns.pop("sizes")
    rows = (is_live & (sizes > 0)).nonzero()[0]
    # A page that changed twice while the batch was read counts as it was last.
    rows = rows[::-1][np.unique(columns["page_ids"][rows[::-1]], return_index=True)[1]]
    by_lot = columns["lots"][rows].argsort(kind="stable")
    fitting = int((_PAGE_BYTES + _MENTION_BYTES * sizes[rows[by_lot]]).cumsum().searchsorted(most_bytes))
    bar = float(columns["lots"][rows[by_lot[fitting]]]) if fitting < len(rows) else None
    rows = rows[np.sort(by_lot[:fitting])]
    places = spans(starts_of(sizes)[rows], sizes[rows])
    return {
        **{name: values[rows] for name, values in columns.items()},
        **{name: values[places] for name, values in mentions.items()},
        "mention_starts": starts_of(sizes[rows]).astype(np.uint32),
    }, bar


def _counts(sizes: Array, voices: Array, marks: Array) -> Arrays:
    """Of sites, so that no one writer makes a subject or decides its kind."""
    phrases = np.arange(len(sizes)).repeat(sizes)
    kinds = {
        "sites": np.ones(len(marks), bool),
        "about_sites": is_about(marks),
        "title_sites": marks & Mark.TITLED.value > 0,
        "name_sites": marks & Mark.NAME.value > 0,
        "plain_sites": marks & Mark.PLAIN.value > 0,
    }
    return {name: count_distinct(phrases[kind], voices[kind], len(sizes)) for name, kind in kinds.items()}


def _sizes_by_language(arrays: Arrays) -> dict[str, tuple[int, int]]:
    """Pages and sites."""
    languages, numbers, pages = np.unique(arrays["page_languages"], return_inverse=True, return_counts=True)
    sites = count_distinct(numbers, arrays["voices"], len(languages))
    return {lang.decode(): (int(n), int(m)) for lang, n, m in zip(languages, pages, sites, strict=True)}


def _described(
    old: SubjectGraph | None, batch: Batch, keys: Array, languages: Array, encoder: SubjectEncoder
) -> Arrays:
    """Labels and vectors. Variants differ too little to be worth a new vector."""
    places, is_old = find_sorted(old["keys"] if old else keys[:0], keys)
    labels: dict[int, _Label] = {}
    if old:
        kept = places[is_old]
        known = map(_Label, old.labels(kept), old["votes"][kept].tolist(), old["zipfs"][kept].tolist())
        labels.update(zip(keys[is_old].tolist(), known, strict=True))
    wanted = set(keys.tolist())
    for (key, text, zipf), votes in batch.spellings.items():
        if key in wanted:
            labels[key] = _elected(labels.get(key), _Label(text, votes, zipf))
    chosen = [labels[key] for key in keys.tolist()]
    columns = np.zeros((BITS * codes.words_in(encoder.dimensions), len(keys)), np.uint64)
    scales = np.zeros(len(keys), np.float16)
    is_missing = languages == b"en"
    if old:
        columns[:, is_old], scales[is_old] = old["codes"][:, places[is_old]], old["scales"][places[is_old]]
        is_missing &= ~is_old
    for some in np.array_split(is_missing.nonzero()[0], 1 + len(keys) // 1000):
        if len(some):
            vectors = encoder.encode([chosen[subject].text.lower() for subject in some.tolist()])
            columns[:, some], scales[some] = codes.encode(vectors, BITS)
    texts = [label.text.encode(errors="replace") for label in chosen]
    return {
        "keys": keys,
        "languages": languages,
        "labels": np.frombuffer(b"".join(texts), np.uint8),
        "label_starts": starts_of(np.array(list(map(len, texts)), np.int64)).astype(np.uint32),
        "votes": np.array([min(label.votes, 0xFFFF) for label in chosen], np.uint16),
        "zipfs": np.array([label.zipf for label in chosen], np.float16),
        "codes": columns,
        "scales": scales,
    }


def _elected(leader: _Label | None, rival: _Label) -> _Label:
    """Boyer and Moore's vote, which finds the spelling that has a majority and remembers no other."""
    if leader is None:
        return rival
    if leader.text == rival.text:
        return _Label(leader.text, leader.votes + rival.votes, leader.zipf)
    winner = leader if leader.votes >= rival.votes else rival
    return _Label(winner.text, abs(leader.votes - rival.votes), winner.zipf)


def _lowered(text: str) -> str:
    """Acronyms stay as they are."""
    return " ".join(word.lower() if word[1:].islower() else word for word in text.split())
