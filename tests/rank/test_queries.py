import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.errors import InputError
from hearch.library import Library
from hearch.rank.syntax import MAX_CLAUSES, Text, parse
from hearch.settings import Settings
from tests.support.shelf import Shelf

PAGES = {
    "a.example/kites/red": ("Red kite", "A red kite needs wind.", "en", "2019-05-01"),
    "a.example/kitesurf": ("Surfing", "The kite is red and the sea is cold.", "en", "2021-01-01"),
    "blog.a.example/wind": ("Wind", "Wind turns the mill.", "en", ""),
    "ba.example/cometa": ("Cometas", "Las cometas rojas, o kite, vuelan.", "es", "2023-07-09"),
    "uni.example/~lab/who": ("The Who", "To be or not to be.", "en", ""),
}
RED, SURF, WIND, COMETA, WHO = PAGES


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    shelf = Shelf(Library(Settings(home=tmp_path_factory.mktemp("queries"))))
    for address, (title, text, lang, published) in PAGES.items():
        shelf.add(address, title, text, lang, published=published)
    shelf.library.catch_up()
    return shelf


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('"red kite"', {RED}),
        ("“red kite”", {RED}),
        ('"kite a"', set()),
        ('kite -"red kite" lang:en -mill', {SURF}),
        ("kite -wind -cold", {COMETA}),
        ("kite NOT red NOT mill", {COMETA}),
        ("kite AND wind", {RED}),
        ("mill OR sea", {WIND, SURF}),
        ("mill | sea", {WIND, SURF}),
        ("(mill OR sea) AND kite", {SURF}),
        ("mill OR sea AND kite", {WIND, SURF}),
        ("(red wind) OR vuelan", {RED, COMETA}),
        ("kite -(sea OR wind)", {COMETA}),
        ("the OR vuelan", {SURF, WIND, WHO, COMETA}),
        ("site:a.example", {RED, SURF, WIND}),
        ("SITE:https://www.A.example/kites", {RED}),
        ("site:uni.example", {WHO}),
        ("site:uni.example/~lab", {WHO}),
        ("site:nowhere.example kite", set()),
        ("kite -site:a.example", {COMETA}),
        ("site:ba.example OR site:uni.example", {COMETA, WHO}),
        ("kite lang:es-MX", {COMETA}),
        ("intitle:wind", {WIND}),
        ('intitle:"red kite"', {RED}),
        ("kite before:2021", {RED}),
        ("kite after:2021/01/01", {SURF, COMETA}),
        ("after:2020 before:2023-07-09", {SURF}),
        ("", set()),
        ("?!", set()),
        ("-kite", set()),
    ],
)
def test_operators(shelf, query, expected):
    assert set(shelf.find(query)) == expected


@pytest.mark.parametrize(
    "query",
    [
        '"mill',
        "(mill",
        "mill)",
        "mill AND",
        "OR mill",
        "mill ()",
        "mill - x",
        "mill before:soon",
        "mill site:",
        "mill filetype:pdf",
        "(" * 500 + "mill" + ")" * 500,
        "NOT " * 40 + "AND mill",
    ],
)
def test_broken_syntax_falls_back_to_words(shelf, query):
    assert shelf.find(query)[0] == WIND


def test_filters_outlive_broken_syntax(shelf):
    assert shelf.find("(kite lang:es") == [COMETA]


def test_too_many_clauses_are_words():
    query = " OR ".join(["kite"] * 2 * MAX_CLAUSES)
    assert parse(query).parts == (Text(query),)


def test_a_long_query_is_refused(shelf):
    with pytest.raises(InputError, match="at most 2048"):
        shelf.search("kite " * 5000)


def test_full_matches_lead_and_partial_ones_follow(shelf):
    found = shelf.find("kite wind")
    assert found[0] == RED
    assert set(found) == {RED, SURF, WIND, COMETA}


def test_a_query_of_stop_words_finds_them(shelf):
    assert shelf.find("to be or not to be")[0] == shelf.find("the who")[0] == WHO


def test_two_forms_of_a_word_match_as_one(shelf):
    assert shelf.library.searcher.ranking("mill mills", 1)[0].coverage == pytest.approx(1)


def test_filters_alone_list_the_newest_first(shelf):
    assert shelf.find("after:2000") == [COMETA, SURF, RED]


def test_plain_rankings_read_no_operators(shelf):
    searcher = shelf.library.searcher
    assert (
        searcher.ranking('-mill "', 1)[0].page_id == searcher.quick_rankings(["NOT mill"])[0][0].page_id == 3
    )


HOLDERS = {
    "kite": {1, 2, 4},
    "red": {1, 2},
    "wind": {1, 3},
    "sea": {2},
    '"red kite"': {1},
    "intitle:wind": {3},
}
expressions = st.recursive(
    st.sampled_from(list(HOLDERS.items())),
    lambda inner: st.one_of(
        st.builds(lambda a, b: (f"({a[0]} AND {b[0]})", a[1] & b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]} OR {b[0]})", a[1] | b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]} NOT {b[0]})", a[1] - b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]} OR NOT {b[0]})", a[1] | ({1, 2, 3, 4, 5} - b[1])), inner, inner),
    ),
    max_leaves=6,
)


@given(expressions)
def test_boolean_queries_are_set_algebra(shelf, expression):
    query, expected = expression
    assert set(shelf.library.searcher.matching(query, 100)) == expected


PIECES = [
    "kite",
    " ",
    " ",
    '"',
    "(",
    ")",
    "-",
    " OR ",
    " AND ",
    " NOT ",
    "site:",
    "lang:",
    "intitle:",
    "before:",
    "2020",
    "凧",
    "/",
    "[",
    "\0",
    "\ud800",
    "%",
]


@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_anything_typed_is_a_query(shelf, query):
    results = shelf.search(query, explain=True).results
    assert [each.score for each in results] == sorted((each.score for each in results), reverse=True)
    assert all(0 <= start < end <= len(each.snippet) for each in results for start, end in each.highlights)
