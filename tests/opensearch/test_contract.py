"""What every engine must do. Each test runs on the embedded index and on a real OpenSearch node."""

import random
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from hearch.index import bm25, conditions
from hearch.index.analysis import GAP, LISTED_LENGTH
from hearch.index.conditions import AllOf
from hearch.index.embedded.postings import COUNT_LEVELS
from hearch.index.protocol import Request
from hearch.library import Library
from hearch.page.model import Depth
from hearch.rank.options import Options
from hearch.settings import Settings
from hearch.store import facts, texts
from hearch.text.stems import pair_term, term
from tests.opensearch.shelf import matching, put, put_many, remove

pytestmark = pytest.mark.timeout(600)  # The first test may have to fetch the jars.


@pytest.fixture(scope="module")
def node(start_nodes):
    with start_nodes(1) as nodes:
        yield nodes[0]


@pytest.fixture(scope="module", params=["embedded", "opensearch"])
def new_library(request, tmp_path_factory):
    url = request.getfixturevalue("node").url if request.param == "opensearch" else ""
    opened = []

    def new():
        opened.append(Library(Settings(home=tmp_path_factory.mktemp("home"), opensearch_url=url)))
        assert type(opened[-1].index.engine).__module__ == f"hearch.index.{request.param}.engine"
        return opened[-1]

    yield new
    for library in opened:
        library.db.close()


@pytest.fixture
def library(new_library):
    return new_library()


@pytest.fixture(scope="module")
def shelf(new_library):
    library = new_library()
    put(
        library, "box", "I flew a red kite over the hill", "Box kites", published="2020-05-01", text_only=True
    )
    put(library, "bird", "The kite is red and hunts mice", "Birds", published="2023-01-09", has_scripts=True)
    put(library, "bread", "Rye bread takes time", "Baking", host="b.example", headings=("Red flour",))
    put(library, "cometa", "Volamos una red kite y cometas rojas", "Cometas", "es", has_trackers=True)
    put(library, "tokyo", "東京都の猫はよく寝る", "猫", "ja")
    put(library, "kyoto", "京都から東へ行く", "旅", "ja")
    put(library, "patang", "हम छत पर पतंगें उड़ाते हैं", "त्योहार", "hi")
    put(library, "blank", "", "", "")
    library.index.update()
    return library


def english(*words):
    return [term(word, "en") for word in words]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("kites", "box bird cometa"),
        ("kite -mice", "box cometa"),
        ("mice OR rye", "bird bread"),
        ('"red kite"', "box cometa"),
        ('"flew a red"', "box"),
        ('"kite red"', ""),
        ('"red unheardof"', ""),
        ('"kites i"', ""),
        ('"flour rye"', ""),
        ('red -"red kite"', "bird bread"),
        ("intitle:kite", "box"),
        ('intitle:"box kite"', "box"),
        ("red site:b.example", "bread"),
        ("red -site:a.example", "bread"),
        ("site:a.example/box", "box"),
        ("red site:nowhere.example", ""),
        ("kite lang:es", "cometa"),
        ("kite after:2021", "bird"),
        ("kite before:2021", "box"),
        ("cometa roja", "cometa"),
        ('"東京"', "tokyo"),
        ('"京都"', "tokyo kyoto"),
        ("पतंग", "patang"),
    ],
)
def test_operators(shelf, query, names):
    assert sorted(matching(shelf, query)) == sorted(names.split())


@pytest.mark.parametrize(
    ("option", "names"), [("text_only", "box"), ("no_scripts", "box cometa"), ("no_trackers", "bird box")]
)
def test_filters(shelf, option, names):
    results = shelf.searcher.search("kite", Options(**{option: True})).results
    assert sorted(result.url.rpartition("/")[2] for result in results) == names.split()


def test_neighbouring_characters_are_filed_in_pairs(shelf):
    pairs = [pair_term(term(first, "en"), term(second, "en")) for first, second in ("東京", "京都", "都東")]
    assert shelf.index.engine.reader().frequencies(pairs) == [1, 2, 0]


def test_without_terms_the_newest_come_first(shelf):
    assert matching(shelf, "lang:en") == ["bird", "box", "bread"]


def test_statistics(shelf):
    reader = shelf.index.engine.reader()
    assert reader.statistics.languages == {"en": 3, "es": 1, "ja": 2, "hi": 1, "": 1}
    assert reader.statistics.pages == 8
    everything = reader.best(Request([], [], AllOf(), 1.2, 0.75, 100)).page_ids
    assert reader.statistics.mean_length == len(reader.documents(everything).terms) / 8
    assert reader.frequencies(english("kite", "unheardof", "red", "kite")) == [2, 0, 3, 2]
    assert reader.notice == ""


def test_documents_come_in_the_order_asked(shelf):
    documents = shelf.index.engine.reader().documents(np.array([8, 999, 3]))
    title, headings, text = (
        english("baking"),
        english("red", "flour"),
        english("rye", "bread", "takes", "time"),
    )
    assert documents.page_ids.tolist() == [8, 3]
    assert documents.terms.tolist() == [GAP] * 3 + [*title, GAP, *headings, GAP, *text, GAP]
    assert documents.starts.tolist() == [0, 3, 13]
    assert (documents.title_ends.tolist(), documents.heading_ends.tolist()) == ([1, 2], [2, 5])


def test_spellings(shelf):
    reader = shelf.index.engine.reader()
    assert [reader.uses(word) for word in ("kite", "kites", "the", "kyte", "2020")] == [3, 1, 2, 0, 0]
    assert reader.words_near("ikte", 1) == {"kite": 3}
    assert reader.words_near("kite", 1) == {"kite": 3, "kites": 1}
    assert reader.words_near("kytez", 2) == {"kite": 3, "kites": 1}
    assert shelf.searcher.search("cometaz rojas").suggestion == "cometas rojas"


def test_completions_and_longer_words(shelf):
    reader = shelf.index.engine.reader()
    assert list(reader.completions("kit", 5).items()) == [("kite", 3), ("kites", 1)]
    assert (reader.completions("k", 1), reader.completions("z" * 40, 5)) == ({"kite": 3}, {})
    assert reader.completions("पत", 5) == {"पतंगें": 1}
    assert (reader.words_with("kite", 5), reader.words_with("ometa", 5)) == ({"kites": 1}, {"cometas": 2})


def test_shallow_pages(library):
    text = "Wind " * 60 + "and then the box broke, and the kite fell in the sea with a kite string"
    ids = [put(library, depth.name, text, "Red day", depth=depth, words=76) for depth in Depth]
    library.index.update()
    reader = library.index.engine.reader()
    assert (reader.statistics.pages, reader.statistics.brief, reader.statistics.listed) == (3, 1, 1)
    documents = reader.documents(np.array(ids), english("red", "kite", "unheardof"))
    assert documents.depths.tolist() == list(Depth)
    assert documents.counts.tolist() == [[3, 0, 0], [3, 2, 0], [3, 2, 0]]
    assert documents.lengths.tolist() == [LISTED_LENGTH + 5, 81, 81]
    assert sorted(matching(library, '"red day"')) == ["BRIEF", "FULL", "LISTED"]
    assert matching(library, "kite") == ["BRIEF", "FULL"]
    # The brief page keeps these two side by side, but only because they are sorted.
    assert matching(library, '"box broke"') == ["FULL"]
    assert [each.depth for each in library.searcher.search('"box broke"').results] == [
        Depth.FULL,
        Depth.BRIEF,
    ]


def test_an_empty_library_answers(library):
    for _ in ("before an update", "after it"):
        answer = library.searcher.search('kite "red kyte"')
        assert (answer.results, answer.notice, library.index.is_current()) == ([], "", True)
        assert library.index.update() == 0


def test_changes_replace_what_was_there(library):
    put_many(library, 20)
    assert not library.index.is_current()
    assert library.index.update() == 20
    put(library, 0, "bread")
    remove(library, 1)
    put(library, "brief", "kite")
    remove(library, "brief")
    told = []
    assert library.index.update(lambda *counts: told.append(counts)) == 3
    assert (told[-1], library.index.is_current(), library.index.update()) == ((3, 3), True, 0)
    assert matching(library, "kite") == list(map(str, range(2, 20)))
    assert library.searcher.frequencies(["kite", "bread", "1"]) == [18, 1, 0]
    assert library.searcher.languages() == {"en": 19}


def test_another_process_sees_each_update(library):
    other = Library(library.settings)
    for count in (1, 2):
        put(library, count, "kite")
        library.index.update()
        assert other.index.is_current()
        assert len(matching(other, "kite")) == count
    other.db.close()


def test_searches_use_the_old_index_until_a_rebuild_is_whole(library):
    put(library, "old", "kite")
    library.index.update()
    put(library, "new", "kite")
    meanwhile = []
    library.index.rebuild(lambda *_: meanwhile.append(matching(library, "kite")))
    assert (meanwhile, matching(library, "kite")) == ([["old"]], ["old", "new"])
    assert library.index.is_current()


def test_a_restored_store_is_indexed_afresh(library):
    page_id = put(library, "page", "kite")
    library.index.update()
    texts.save(library.db, page_id, texts.Text("", "", "bread", ""))
    facts.put(library.db, "store_id", "restored")
    restarted = Library(library.settings)
    assert not restarted.index.is_current()
    restarted.index.update()
    assert (matching(restarted, "kite"), matching(restarted, "bread")) == ([], ["page"])
    restarted.db.close()


def test_an_index_that_is_ahead_of_its_store_starts_again(library):
    put(library, "early", "kite")
    with closing(sqlite3.connect(":memory:")) as earlier:
        library.db.connection.backup(earlier)
        put(library, "undone", "kite")
        library.index.update()
        earlier.backup(library.db.connection)
    library.index.update()
    assert (matching(library, "kite"), library.index.is_current()) == (["early"], True)


def test_any_number_of_matches_and_of_terms(library):
    page_ids = put_many(library, 10_050)
    library.index.update()
    assert library.searcher.matching("kite", 20_000) == page_ids
    assert library.searcher.matching("lang:en", 10_020) == page_ids[:10_020]
    terms = [(each,) for each in english(*map(str, range(1500)))]
    among = conditions.AmongPages(tuple(range(2, 70_000)))
    request = Request(terms, [1 + number / 10 for number in range(1500)], among, 1.2, 0.75, 5000)
    assert library.index.engine.reader().best(request).page_ids.tolist() == page_ids[1:1500][::-1]


WORDS = ["kite", "wind", "rope", "sail", "hill", "crow"]


@pytest.fixture(scope="module")
def heap(new_library):
    """A library after many changes, and the title and text that each page should now have."""
    library, chance, model = new_library(), random.Random(0), {}
    for _ in range(3):
        for name in chance.sample(range(70), 40):
            title, text = (chance.choices(WORDS, range(1, 7), k=chance.randrange(most)) for most in (3, 60))
            page_id = put(library, name, " ".join(text), " ".join(title))
            model[page_id] = (title, text)
            if chance.random() < 0.2:
                remove(library, name)
                del model[page_id]
        library.index.update()
    return library, model


phrases = st.tuples(st.lists(st.sampled_from(WORDS), min_size=1, max_size=3), st.booleans())
trees = st.recursive(
    phrases.map(lambda phrase: ("phrase", phrase)),
    lambda parts: st.tuples(st.sampled_from(["all", "any", "none"]), st.lists(parts, max_size=3)),
    max_leaves=5,
)


def condition_of(kind, content):
    if kind == "phrase":
        return conditions.Phrase(tuple((each,) for each in english(*content[0])), content[1])
    parts = tuple(condition_of(*part) for part in content)
    either = conditions.AnyOf(parts)
    return {"all": AllOf(parts), "any": either, "none": conditions.Not(either)}[kind]


def holds(page, kind, content):
    if kind == "phrase":
        return any(" ".join(content[0]) in " ".join(field) for field in page[: 1 if content[1] else 2])
    found = [holds(page, *part) for part in content]
    return {"all": all(found), "any": any(found), "none": not any(found)}[kind]


@hypothesis_settings(max_examples=80)
@given(
    weights=st.dictionaries(st.sampled_from(WORDS), st.floats(0.05, 1), min_size=1, max_size=3),
    tree=trees,
    k1=st.floats(0, 3),
    b=st.floats(0, 1),
    limit=st.integers(1, 70),
)
def test_the_best_pages_are_those_of_bm25_worked_out_plainly(heap, weights, tree, k1, b, limit):
    library, model = heap
    lengths = {page_id: len(title) + len(text) + 3 for page_id, (title, text) in model.items()}
    mean_length, scores = np.mean(list(lengths.values())), {}
    for page_id, (title, text) in model.items():
        counts = np.array([3 * title.count(word) + text.count(word) for word in weights])
        if not library.settings.opensearch_url:
            counts = np.array([max(level for level in (0, *COUNT_LEVELS) if level <= n) for n in counts])
        if counts.any() and holds((title, text), *tree):
            scores[page_id] = bm25.saturation(counts, lengths[page_id], mean_length, k1, b) @ [
                *weights.values()
            ]
    terms = [(each,) for each in english(*weights)]
    request = Request(terms, list(weights.values()), condition_of(*tree), k1, b, limit)
    found = library.index.engine.reader().best(request).page_ids.tolist()
    assert len(set(found)) == len(found)
    assert [scores[each] for each in found] == pytest.approx(sorted(scores.values())[::-1][:limit], rel=1e-4)
