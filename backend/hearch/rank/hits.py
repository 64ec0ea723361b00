"""Where the query's terms stand in the candidates."""

from dataclasses import dataclass

import numpy as np

from hearch.index.arrays import Array, find_sorted
from hearch.index.protocol import Documents
from hearch.rank.terms import Terms

TITLE, HEADINGS, MAIN = range(3)


@dataclass(frozen=True, slots=True)
class Hits:
    """One entry for each occurrence: first of the words in reading order, then of the character pairs."""

    pages: Array
    columns: Array
    places: Array
    """In the run of all the candidates' terms."""
    fields: Array
    offsets: Array
    """From the start of the main text; negative before it."""
    of_words: int
    """How many of the entries are words."""


def find_hits(terms: Terms, documents: Documents) -> Hits:
    owners = {term: column for column in range(len(terms.words)) for term in terms.alternatives[column]}
    wanted = np.array(sorted(owners), np.uint64)
    # A table of the terms' lowest bits turns nearly every word away in one cheap pass.
    is_suspect = np.zeros(1 << 16, bool)
    is_suspect[wanted.astype(np.uint16)] = True
    places = is_suspect.take(documents.terms.view(np.int64) & 0xFFFF).nonzero()[0]
    numbers, is_wanted = find_sorted(wanted, documents.terms[places])
    places = places[is_wanted]
    columns = np.array([owners[term] for term in sorted(owners)], np.intp)[numbers[is_wanted]]
    of_words = len(places)
    if terms.pairs:
        firsts, pairs = neighbours(places, columns, terms.pairs)
        places = np.concatenate([places, places[firsts]])
        columns = np.concatenate([columns, pairs + len(terms.words)])
    pages = documents.starts.searchsorted(places, "right") - 1
    positions = places - documents.starts[pages]
    offsets = positions - documents.heading_ends[pages]
    fields = (positions >= documents.title_ends[pages]).astype(np.intp) + (offsets >= 0)
    return Hits(pages, columns, places, fields, offsets, of_words)


def neighbours(places: Array, columns: Array, pairs: tuple[tuple[int, int], ...]) -> tuple[Array, Array]:
    """The hits at which one of these distinct pairs of columns stands side by side, and which pair it is."""
    keys = np.array([first << 32 | second for first, second in pairs])
    order = keys.argsort()
    firsts = (places[1:] - places[:-1] == 1).nonzero()[0]
    numbers, found = find_sorted(keys[order], columns[firsts] << 32 | columns[firsts + 1])
    return firsts[found], order[numbers[found]]
