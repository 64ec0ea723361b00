"""Tests rows against a condition: first by postings and columns, then, for phrases, by reading the pages."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hearch.index import conditions
from hearch.index.arrays import Array
from hearch.index.conditions import Condition, Phrase
from hearch.index.embedded.building import COLUMNS
from hearch.index.protocol import Documents

if TYPE_CHECKING:
    from hearch.index.embedded.snapshot import Snapshot

_PhraseTest = Callable[[Phrase, bool], Array]
"""Is also told whether the phrase is wanted, or stands under a negation."""


class Filter:
    def __init__(self, snapshot: "Snapshot", condition: Condition) -> None:
        self._snapshot, self._condition = snapshot, condition
        self._holders: dict[Phrase, Array] = {}
        self.needs_reading = False
        """Known after `may_pass`: whether its answer needs `passes` to confirm it."""

    def may_pass(self, rows: Array) -> Array:
        return self._test(self._condition, rows, partial(self._guess, rows), wanted=True)

    def passes(self, rows: Array) -> Array:
        documents = self._snapshot.documents_at(rows)
        return self._test(self._condition, rows, partial(self._read, rows, documents), wanted=True)

    def _test(self, condition: Condition, rows: Array, phrase_test: _PhraseTest, wanted: bool) -> Array:
        match condition:
            case Phrase():
                return phrase_test(condition, wanted)
            case conditions.Not(part):
                return ~self._test(part, rows, phrase_test, not wanted)
            case conditions.AllOf(parts) | conditions.AnyOf(parts):
                needs_all = isinstance(condition, conditions.AllOf)
                result, combine = (
                    np.full(len(rows), needs_all),
                    np.logical_and if needs_all else np.logical_or,
                )
                for part in parts:
                    combine(result, self._test(part, rows, phrase_test, wanted), out=result)
                return result
            case _:
                return self._test_column(condition, rows)

    def _test_column(self, condition: Condition, rows: Array) -> Array:
        column = self._snapshot.rows.select(rows).values
        result: Array
        match condition:
            case conditions.OnSites(site_ids):
                result = np.isin(column("site_ids"), site_ids)
            case conditions.AmongPages(page_ids):
                result = np.isin(column("page_ids"), page_ids)
            case conditions.InLanguage(lang):
                result = column("langs", COLUMNS["langs"]) == lang.encode()
            case conditions.Published(first, end):
                days = column("days")
                result = (days >= first) & (days < end)
            case conditions.Has(trait):
                result = column("traits") & trait.value > 0
        return result

    def _guess(self, rows: Array, phrase: Phrase, wanted: bool) -> Array:
        if _is_settled_by_postings(phrase):
            return self._with_every_word(phrase, rows)
        self.needs_reading = True
        return self._with_every_word(phrase, rows) & wanted

    def _read(self, rows: Array, documents: Documents, phrase: Phrase, wanted: bool) -> Array:
        possible = self._with_every_word(phrase, rows)
        if _is_settled_by_postings(phrase) or not possible.any():
            return possible
        terms = documents.terms
        places = np.isin(terms, np.array(phrase.words[0], np.uint64)).nonzero()[0]
        for step, word in enumerate(phrase.words[1:], start=1):
            places = places[np.isin(terms.take(places + step, mode="clip"), np.array(word, np.uint64))]
        pages = documents.starts.searchsorted(places, "right") - 1
        if phrase.in_title:
            pages = pages[places - documents.starts[pages] < documents.title_ends[pages]]
        return np.bincount(pages, minlength=len(rows)) > 0

    def _with_every_word(self, phrase: Phrase, rows: Array) -> Array:
        if phrase not in self._holders:
            holders = np.ones(self._snapshot.rows.bases[-1], bool)
            for word in set(phrase.words):
                holds = np.zeros_like(holders)
                holds[self._snapshot.postings([word])[0]] = True
                holders &= holds
            self._holders[phrase] = holders
        return self._holders[phrase][rows]


def _is_settled_by_postings(phrase: Phrase) -> bool:
    return len(phrase.words) == 1 and not phrase.in_title
