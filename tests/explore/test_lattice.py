import json
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hearch.explore.lattice import salience as salience_module
from hearch.explore.lattice.distances import ranked_distance, unranked_distance
from hearch.explore.lattice.lattice import lattice
from hearch.explore.lattice.paths import find_paths
from tests.support.small_library import add_page

NOUNS = ["anchor", "barrel", "candle", "donkey", "engine", "feather", "goblet"]


class Shelf:
    """A search engine small enough to check by eye: documents are sets of terms, ranked as listed."""

    def __init__(self, documents, shown):
        self.documents, self.shown = documents, shown

    def terms(self, query):
        results = [document for document in self.documents if document >= set(query)][: self.shown]
        return sorted(set().union(*results) - set(query))

    def is_salient(self, term, query):
        return term in self.terms(query)


def assert_is_lattice(paths, a, b, is_salient):
    assert len({len(path) for path in paths}) <= 1
    assert len(set(map(tuple, paths))) == len(paths)
    for path in map(tuple, paths):
        assert (path[0], path[-1]) == (a, b)
        assert is_salient(b, path[:-1])
        for place in range(1, len(path) - 1):
            assert not is_salient(path[place], path[:place])
            assert not is_salient(b, path[:place])


@settings(max_examples=500)
@given(st.lists(st.sets(st.sampled_from("bcdefg"), max_size=3), min_size=4, max_size=14), st.integers(1, 2))
def test_paths_meet_the_definition_and_no_short_one_is_missed(others, shown):
    shelf = Shelf([{"a", *terms} for terms in others], shown)
    paths = find_paths(shelf, "a", "b", lambda: False).paths
    assert_is_lattice(paths, "a", "b", shelf.is_salient)
    if shelf.is_salient("b", ("a",)):
        assert paths == [("a", "b")]
    else:
        bridges = {x for x in shelf.terms(("a", "b")) if not shelf.is_salient(x, ("a",))}
        assert {path[1] for path in paths if len(path) == 3} == {
            x for x in bridges if shelf.is_salient("b", ("a", x))
        }


def test_a_path_may_need_two_terms_and_dead_ends_are_left_out():
    shelf = Shelf([{"a"}, {"a", "x"}, {"a", "y"}, {"a", "z"}, {"a", "x", "z"}, {"a", "x", "y", "b"}], 1)
    assert find_paths(shelf, "a", "b", lambda: False).paths == [("a", "x", "y", "b"), ("a", "y", "x", "b")]


def test_lattices_over_the_real_index_meet_the_definition(stocked, monkeypatch):
    monkeypatch.setattr(salience_module, "RESULTS", 2)
    rounds, lengths = count(), set()

    @settings(max_examples=20)
    @given(st.lists(st.sets(st.sampled_from(NOUNS), min_size=1, max_size=3), min_size=6, max_size=10))
    def check(documents):
        a = f"start{next(rounds)}"
        ids = {
            add_page(
                stocked.db, f"https://{a}.example/{number}", "", f"{a} {' '.join(sorted(terms))}."
            ): terms
            for number, terms in enumerate(documents)
        }
        stocked.index.update()

        def is_salient(term, query):
            return any(term in ids[page_id] for page_id in stocked.searcher.matching(" ".join(query), 2))

        for b in NOUNS[:3]:
            paths = lattice(stocked.explorer.salience(), a, b, seconds=60)["paths"]
            assert_is_lattice(paths, a, b, is_salient)
            lengths.update(map(len, paths))

    check()
    assert {2, 3} <= lengths


@pytest.fixture
def bridged(stocked):
    """Sixty pages on tea hide the one that leads to clay."""
    for number in range(60):
        add_page(stocked.db, f"https://tea.example/{number}", "Tea", "Tea, more tea and a biscuit.")
    text = "I drink tea while I work. " + "It is quiet in here and so it goes on. " * 12
    add_page(stocked.db, "https://pots.example/kiln", "Notes", text + "The kiln slowly hardens the clay.")
    stocked.index.update()
    return stocked


def test_the_route_gives_nouns_with_their_pages_and_repeats_itself(bridged, get):
    found = get("lattice", a="tea", b="clay").json
    assert ["tea", "kiln", "clay"] in found["paths"]
    assert not {"slowly", "the", "biscuit"} & {path[1] for path in found["paths"]}
    step = next(step for step in found["steps"] if step["terms"] == ["tea", "kiln"])
    assert [(page["url"], page["title"]) for page in step["pages"]] == [
        ("https://pots.example/kiln", "Notes")
    ]
    last = next(step for step in found["steps"] if step["terms"] == ["tea", "kiln", "clay"])
    assert "The kiln slowly hardens the clay." in last["pages"][0]["quote"]
    assert get("search", q=step["query"]).json["results"][0]["url"] == "https://pots.example/kiln"
    assert get("lattice", a="tea", b="clay").json == found


def test_the_start_may_be_a_boolean_query(bridged, get):
    assert ["tea OR cocoa", "kiln", "clay"] in get("lattice", a="tea OR cocoa", b="clay").json["paths"]
    assert not get("lattice", a="tea AND NOT kiln", b="clay").json["paths"]


def test_an_empty_lattice_says_why(bridged, get):
    assert "no page in the library has “zeppelin”" in get("lattice", a="tea", b="zeppelin").json["message"]
    assert "no page has both" in get("lattice", a="tea", b="kite").json["message"]
    assert (
        lattice(bridged.explorer.salience(), "tea", "clay", seconds=-1)["message"]
        == "No path was found in time."
    )
    assert [get("lattice", a=a, b="clay").status_code for a in ("", "()", "x" * 201)] == [400] * 3


def test_the_commands(bridged, run_hearch):
    def printed(*arguments):
        return json.loads(run_hearch(*arguments, "--json", check=True).stdout)

    assert printed("lattice", "tea", "biscuit")["paths"] == [["tea", "biscuit"]]
    assert "tea → kiln → clay" in run_hearch("lattice", "tea", "clay", check=True).stdout
    assert printed("salient", "tea AND NOT kiln")["terms"] == ["biscuit"]
    assert printed("distance", "tea", "kite") == {"ranked": 1, "unranked": 1}


def test_the_distances_by_hand():
    assert unranked_distance("ab", "ba") == 0
    assert ranked_distance("ab", "ba") == pytest.approx(1 / 2)
    assert unranked_distance("ab", "ac") == pytest.approx(2 / 3)
    assert ranked_distance("ab", "ac") == pytest.approx(1 / 2)


@pytest.mark.parametrize("distance", [ranked_distance, unranked_distance])
@given(*[st.lists(st.integers(0, 6), unique=True)] * 3)
def test_the_distances_are_bounded_metrics(distance, x, y, z):
    assert distance(x, x) == 0
    assert 0 <= distance(x, y) == pytest.approx(distance(y, x))
    assert distance(x, z) <= min(distance(x, y) + distance(y, z), 1) + 1e-9
