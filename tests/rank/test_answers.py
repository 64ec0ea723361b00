import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.rank.searcher import highlighter

FILLER = "The committee met on a grey morning and agreed the minutes. " * 12


@pytest.fixture
def blog(shelf):
    shelf.add(
        "a.example/bread",
        "My sourdough starter",
        "I fed the starter rye flour. The sourdough rose for hours. " * 5,
    )
    shelf.add(
        "a.example/radio",
        "Repairing a valve radio",
        f"The capacitors had leaked, so I replaced each. {FILLER}",
    )
    shelf.add(
        "a.example/tako", "凧揚げの話", "公園で凧揚げをしました。風が強くて、凧はよく揚がりました。", "ja"
    )
    return shelf


@pytest.mark.parametrize(
    "query",
    [
        "sourdough starter",
        "how to repair a valve radio",
        "sourdough recipe",
        "凧揚げ",
        '"rye flour"',
        "site:a.example",
    ],
)
@pytest.mark.parametrize("is_embedded", [True, False])
def test_a_tiny_library_speaks_up_on_its_subjects(blog, query, is_embedded):
    blog.library.catch_up() if is_embedded else blog.library.index.update()
    answer = blog.library.searcher.search(query)
    assert answer.confident
    assert answer.results[0].good


@pytest.mark.parametrize(
    "query",
    [
        "walmart opening hours",
        "radio shop near me",
        "grey mortgage calculator",
        "buy flour",
        "公園 駐車場 料金",
    ],
)
def test_a_passing_mention_is_no_reason_to_speak(blog, query):
    answer = blog.search(query)
    assert answer.results
    assert not answer.confident
    assert not any(result.good for result in answer.results)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("sourdugh startr", "sourdough starter"),
        ('"Capaciters" -radoi site:exampel.org', '"Capacitors" -radoi site:exampel.org'),
        ("comittee", "committee"),
        ("recieve", "receive"),
        ("sourdough", None),
        ("flower", None),
        ("x86 凧揚", None),
        ("qzxvbw", None),
    ],
)
def test_suggestions(blog, query, expected):
    assert blog.search(query).suggestion == expected


def test_the_library_teaches_its_own_words_and_forgets_them(blog):
    blog.add(
        "b.example/", "Zettelkasten", "My zettelkasten is a zettelkasten, written in nixos. Nixos! Nixos!"
    )
    assert blog.search("zettlekasten").suggestion == "zettelkasten"
    assert blog.search("nixos").suggestion is None
    blog.remove("b.example/")
    assert blog.search("zettlekasten").suggestion is None


def marked(snippet, spans):
    return [snippet[start:end] for start, end in spans]


@pytest.mark.parametrize(
    ("query", "lang", "text", "expected"),
    [
        (
            "the flying kite",
            "en",
            f"A kite. {FILLER}🪁 We flew Kites, flying high. {FILLER}",
            ["Kites", "flying"],
        ),
        ("tubingen", "en", f"İ ß {FILLER} Back in TÜBINGEN now.", ["TÜBINGEN"]),
        ("tubingen", "en", f"{FILLER} Back in Tuebingen now.", ["Tuebingen"]),
        ("tuebingen", "en", f"{FILLER} Back in Tübingen now.", ["Tübingen"]),
        ("vim", "ja", "東へ行った。" * 40 + "昨日はVimで書いた。", ["Vim"]),
        ("c41", "en", "Develop C-41 at home.", ["C-41"]),
        ("R", "en", f"Rather rare. {FILLER} Plots in R today.", ["R"]),
        ("c++ -kite", "en", f"{FILLER} A kite in C++ or C.", ["C++"]),
        ("東京タワー", "ja", "東へ行った。" * 40 + "昨日は東京タワーに登った。", ["東京タワー"]),
        ("किताब", "hi", "यह एक वाक्य है। " * 30 + "मुझे किताबें पसंद हैं।", ["किताबें"]),
    ],
)
def test_the_snippet_shows_the_best_stretch(query, lang, text, expected):
    assert marked(*highlighter(query).snippet(text, lang)) == expected


def test_a_snippet_begins_with_its_sentence():
    snippet, _ = highlighter("wind").snippet(f"{FILLER}Every kite needs wind. {FILLER}", "en")
    assert snippet.startswith("Every kite needs wind.")
    assert snippet.endswith(" …")


@given(st.text(max_size=8), st.text(max_size=300), st.sampled_from(["en", "ja", "hi"]))
def test_snippets_are_short_and_their_highlights_ordered(query, text, lang):
    snippet, spans = highlighter(query).snippet(f"{text} {query} {text}", lang)
    edges = [edge for span in spans for edge in span]
    assert len(snippet) <= 230
    assert edges == sorted(set(edges))
    assert all(0 <= edge <= len(snippet) for edge in edges)
