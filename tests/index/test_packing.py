"""The codes of a segment give back what went in, and the shortcuts through them lose nothing."""

import numpy as np
import pytest

from hearch.index import bm25
from hearch.index.arrays import starts_of
from hearch.index.embedded import postings, streams
from hearch.index.embedded.leaders import Scorer
from hearch.index.meaning import codes
from hearch.index.meaning.encoder import unit_rows
from hearch.index.segments import MAX_ROWS, Rows, row_arrays

FREQUENCIES = [0, 1, 2, 61, 62, 63, 0, 500, 9000, 30_000, MAX_ROWS, 0]
LEVELS = np.array([0, *postings.COUNT_LEVELS])


@pytest.fixture(scope="module")
def filed():
    """Counts by term and row, and their postings."""
    chance, counts = np.random.default_rng(0), np.zeros((len(FREQUENCIES), MAX_ROWS), np.int64)
    for own, frequency in zip(counts, FREQUENCIES, strict=True):
        own[chance.choice(MAX_ROWS, frequency, replace=False)] = chance.zipf(2, frequency).clip(max=255)
    counts[2] = 0
    counts[2, [0, -1]] = 255
    terms, rows = counts.nonzero()
    packed, starts = postings.pack(
        terms << postings.TERM_SHIFT | rows << 8 | counts[terms, rows], len(counts)
    )
    return LEVELS[LEVELS.searchsorted(counts, "right") - 1], packed, starts


def lists_of(packed, starts, segments=1):
    bases = [MAX_ROWS * number for number in range(segments)]
    pieces = (packed.data[starts[term] : starts[term + 1]] for term in range(len(FREQUENCIES)))
    return [postings.Postings.of([piece] * segments, bases) for piece in pieces]


def test_postings_unpack_whole_or_by_row(filed):
    counts, packed, starts = filed
    terms, rows = counts.nonzero()
    assert (
        postings.unpack(packed, starts) == terms << postings.TERM_SHIFT | rows << 8 | counts[terms, rows]
    ).all()
    asked = np.random.default_rng(1).permutation(2 * MAX_ROWS)
    for own, expected in zip(lists_of(packed, starts, 2), np.tile(counts, 2), strict=True):
        assert own.frequency() == np.count_nonzero(expected)
        assert (own.counts_at(asked) == expected[asked]).all()
        assert (own.counts_at(asked[:9]) == expected[asked[:9]]).all()


@pytest.mark.parametrize("depth", [1, 20, 300, 10**6])
@pytest.mark.parametrize(
    "weights", [{1: 1, 3: 2}, {7: 5, 9: 1, 10: 0.5}, {8: 3, 9: 1}, {3: 5, 10: 3}, {10: 1}]
)
def test_skipping_postings_loses_no_leader(filed, weights, depth):
    counts, packed, starts = filed
    lengths, lists = np.random.default_rng(2).integers(1, 2000, MAX_ROWS, np.uint16), lists_of(packed, starts)
    scores = sum(
        weight * bm25.saturation(counts[term], lengths, 600, 1.5, 0.75) for term, weight in weights.items()
    )
    dead = np.arange(0, MAX_ROWS, 7)
    scores[dead] = 0
    found = Scorer(lengths, dead, 600, 1.5, 0.75).leaders([(lists[n], w) for n, w in weights.items()], depth)
    assert len(found.rows) >= min(depth, np.count_nonzero(scores))
    assert np.allclose(found.scores, scores[found.rows], rtol=1e-5)
    assert np.delete(scores, found.rows).max() <= found.floor * (1 + 1e-5)


@pytest.mark.parametrize("term_count", [1, 200, 20_000, 900_000])
def test_streams_unpack_row_by_row(term_count):
    chance = np.random.default_rng(0)
    starts = starts_of(np.array([0, 3, 60_000, 0, 1]))
    numbers = np.append(chance.integers(0, term_count, starts[-1] - 1), term_count - 1)
    packed = streams.pack(numbers, starts, term_count)
    for row in range(len(starts) - 1):
        values = streams.values_in(packed["stream"][slice(*packed["stream_starts"][row : row + 2])])
        assert (
            streams.numbers_of(values, packed["ranked"]).tolist()
            == numbers[starts[row] : starts[row + 1]].tolist()
        )


@pytest.mark.parametrize(("bits", "error"), [(2, 0.03), (4, 0.01)])
def test_coded_vectors_give_cosines_without_bias(bits, error):
    chance = np.random.default_rng(0)
    queries, noise = unit_rows(chance.normal(size=(2, 500, 200)))
    vectors = unit_rows(queries + noise)
    errors = ((codes.decode(*codes.encode(vectors, bits), 200) - vectors) * queries).sum(1)
    assert abs(errors.mean()) < 0.003 and errors.std() < error


def test_rows_worked_out_step_by_step_know_each_pages_last_row():
    chance, segments, rows = np.random.default_rng(0), [], None
    for size in (3000, 5, 40, 1, 2500, 200, 7):
        page_ids = chance.choice(70_000 if size > 100 else 250, size, replace=False)
        segments.append(row_arrays(page_ids, chance.integers(0, 3, size)))
        rows = Rows.of(segments, rows)
        last = {page_id: row for row, page_id in enumerate(rows.page_ids.tolist())}
        assert rows.is_last.nonzero()[0].tolist() == sorted(last.values())
        sizes = rows.sizes
        assert rows.find(np.arange(70_000))[0].tolist() == [
            row for _, row in sorted(last.items()) if sizes[row]
        ]


def test_scores_are_those_of_bm25s_own_index():
    import bm25s

    texts = [["kite"] * 3 + ["sky"], ["kite", *["wind"] * 9], ["sky"]]
    theirs = bm25s.BM25(k1=1.2, b=0.6)
    theirs.index(texts, show_progress=False)
    scores = bm25.idf(2, 3) * bm25.saturation(np.array([3, 1]), np.array([4, 10]), 5, 1.2, 0.6)
    assert np.allclose(
        bm25.summed(scores, np.array([0, 1]), np.array([0, 2]), 3), theirs.get_scores(["kite"])
    )
