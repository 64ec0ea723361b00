"""Pages that the library does not hold."""

import pytest

from hearch.page.model import Depth, Page


def result(title, text, lang="en"):
    return Page("https://elsewhere.example/", title, text, lang, depth=Depth.BRIEF if text else Depth.LISTED)


RESULTS = [
    result("Feeding a sourdough starter", "I feed my sourdough starter rye flour and water every morning."),
    result("Replacing a starter motor", "The van would not turn over, so out came the starter."),
    result("", ""),
    result("Cómo alimentar la masa madre", "La masa madre se alimenta con harinas integrales.", "es"),
    result("凧揚げの話", "公園で凧揚げをしました。凧はよく揚がりました。", "ja"),
    result("Sourdough starter", "Mein Sourdough Starter bekommt jeden Morgen Mehl und Wasser.", "de"),
]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("sourdough starter", [0]),
        ('sourdough starter "rye flour" lang:en', [0]),
        ('sourdough starter "flour rye"', []),
        ("sourdough starter intitle:rye", []),
        ("sourdough starter -rye", []),
        ("sourdough starter site:other.example", []),
        ("sourdough starter near me", []),
        ("alimentar la masa madre", [3]),
        ("凧揚げ", [4]),
        ("", []),
    ],
)
def test_an_empty_library_judges_other_pages(shelf, query, expected):
    verdicts = shelf.library.searcher.are_good(query, RESULTS)
    assert verdicts == [place in expected for place in range(len(RESULTS))]


def test_no_pages_get_no_verdicts(shelf):
    assert shelf.library.searcher.are_good("kites", []) == []
