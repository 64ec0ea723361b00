import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from hearch.page.model import PageKind, Signal

FILLER = "The committee met on a grey morning and agreed the minutes. " * 8
TEXT = "A paper kite needs a steady wind. " + FILLER


@pytest.mark.parametrize(
    ("part", "better", "worse"),
    [
        ("title", {"title": "Paper kite"}, {"title": "Grey morning"}),
        ("headings", {"headings": ("Paper kite",)}, {"headings": ("Grey morning",)}),
        ("main", {"text": "paper kite " + FILLER}, {"text": "kite kite " + FILLER}),
        ("phrase", {"text": "paper kite " + FILLER}, {"text": "kite paper " + FILLER}),
        ("proximity", {"text": f"kite of paper {FILLER}"}, {"text": f"kite {FILLER} of paper"}),
        ("early", {"text": f"paper kite {FILLER}"}, {"text": f"{FILLER} paper kite"}),
    ],
)
def test_each_signal_lifts_a_page(shelf, part, better, worse):
    shelf.add("worse.example/", **{"title": "Notes", "text": TEXT} | worse)
    shelf.add("better.example/", **{"title": "Notes", "text": TEXT} | better)
    first, second = shelf.search("paper kite", explain=True).results
    points = [
        sum(each.points for each in result.explanation.parts if each.name == part)
        for result in (first, second)
    ]
    assert first.site == "better.example"
    assert points[0] > points[1]


def test_a_clean_page_beats_a_commercial_twin_unless_strictness_is_off(shelf):
    shelf.add("shop.example/", "Kites", TEXT, penalty=7.5, signals=(Signal("ads", "Shows ads", 7.5),))
    shelf.add("clean.example/", "Kites", TEXT)
    clean, shop = shelf.search("kite", explain=True).results
    assert clean.site == "clean.example"
    assert shop.score / clean.score == pytest.approx(501 / (501 + 20 * 7.5), abs=1e-4)
    assert [signal.label for signal in shop.explanation.signals] == ["Shows ads"]
    assert len({each.score for each in shelf.search("kite", strictness=0).results}) == 1


def test_the_explanation_adds_up_to_the_score(shelf):
    shelf.add("a.example/", "Kites", FILLER * 20 + TEXT, penalty=5, kind=PageKind.LISTING)
    shelf.change_site("a.example", preference="boost", rank=0.5)
    (result,) = shelf.search("paper kite", explain=True).results
    why = result.explanation
    relevance = why.site_factor * sum(part.points for part in why.parts)
    assert result.score == pytest.approx((1 + relevance) / (1 + 20 * why.penalty / 501) / 100, abs=1e-3)
    assert why.penalty == 4
    assert why.percentile == 100
    assert why.tiles[:7] == [0] * 7
    assert why.tiles[7] > 0.5


def test_a_post_beats_the_tag_page_that_repeats_its_words(shelf):
    shelf.add("a.example/tags/kites", "Kites", "My kites. More kites. Kites again.", kind=PageKind.LISTING)
    shelf.add("a.example/post", "Making kites", TEXT)
    assert shelf.find("kites") == ["a.example/post", "a.example/tags/kites"]


def test_site_standing_applies_at_once(shelf):
    for name in "abc":
        shelf.add(f"{name}.example/", "Kites", TEXT)
    shelf.library.catch_up()
    shelf.change_site("c.example", preference="boost")
    shelf.change_site("a.example", preference="demote")
    assert shelf.find("kite") == ["c.example/", "b.example/", "a.example/"]
    shelf.change_site("c.example", preference="block")
    assert shelf.library.index.is_current()
    assert shelf.find("kite") == ["b.example/", "a.example/"]
    assert shelf.search("kite").total == 2


@pytest.mark.parametrize("standing", [{"origin": "user"}, {"penalty": 1.0}, {"rank": 0.8}])
def test_trust_and_rank_lift_a_site(shelf, standing):
    shelf.add("a.example/", "Kites", TEXT)
    shelf.add("b.example/", "Kites", TEXT)
    shelf.change_site("b.example", **standing)
    assert shelf.find("kite") == ["b.example/", "a.example/"]
    assert (shelf.find("kite", pagerank=0)[0] == "a.example/") == ("rank" in standing)


def test_a_page_removed_from_the_store_is_gone_before_the_index_knows(shelf):
    shelf.add("a.example/", "Kites", TEXT)
    shelf.library.catch_up()
    shelf.remove("a.example/")
    assert shelf.library.searcher.search("kite").results == []


def test_page_filters(shelf):
    shelf.add("plain.example/", "Kites", TEXT)
    shelf.add("script.example/", "Kites", TEXT, has_scripts=True, text_only=False)
    shelf.add("tracker.example/", "Kites", TEXT, has_trackers=True, text_only=False)
    assert shelf.find("kite", text_only=True) == ["plain.example/"]
    assert shelf.find("kite", no_scripts=True) == ["plain.example/", "tracker.example/"]
    assert shelf.find("kite", no_trackers=True) == ["plain.example/", "script.example/"]


def test_million_short_drops_popular_domains_but_not_their_tenants(shelf):
    for host in ("news.big.com", "second.org", "kites.github.io"):
        shelf.add(f"{host}/", "Kites", TEXT)
    assert "subscribe" in shelf.search("kite", skip_top=10).notice
    shelf.db.write_many(
        "INSERT INTO popular_sites VALUES (?, ?)", [("big.com", 1), ("github.io", 2), ("second.org", 3)]
    )
    assert shelf.find("kite", skip_top=2) == ["second.org/", "kites.github.io/"]
    assert shelf.find("kite", skip_top=3) == ["kites.github.io/"]


def test_one_page_a_site_comes_first_even_when_one_site_has_all_the_best(shelf):
    with shelf.db.transaction():
        for number in range(120):
            shelf.add(f"big.example/{number}", "Paper kite", "A paper kite needs wind.")
    shelf.add("b.example/", "Paper kite notes", TEXT)
    shelf.add("c.example/", "A weekend with a paper kite", TEXT)
    shelf.add("weak.example/", "Minutes", FILLER + "Bring paper.")
    results = shelf.search("paper kite", limit=5).results
    assert [each.site for each in results] == [
        "big.example",
        "b.example",
        "c.example",
        "big.example",
        "big.example",
    ]
    assert [each.more_from_site for each in results] == [False, False, False, True, True]
    assert shelf.search("paper kite", limit=1, offset=3).results[0].more_from_site


def test_diversity_moves_a_different_page_above_a_copy(shelf):
    shelf.add("a.example/", "Kites", TEXT)
    shelf.add("copy.example/", "Kites", TEXT)
    shelf.add("other.example/", "Beach day", "Sand everywhere, gulls overhead, one kite lost among dunes.")
    assert shelf.find("kite")[1] == "copy.example/"
    assert shelf.find("kite", relevance=0.3, diversity=0.7)[1] == "other.example/"
    assert shelf.find("kite", relevance=0, diversity=0.2, fairness=0)[1] == "other.example/"
    assert len(shelf.find("kite", relevance=0, diversity=0, fairness=0)) == 3


def test_paging_never_repeats_or_skips(shelf):
    with shelf.db.transaction():
        for number in range(230):
            shelf.add(
                f"site{number % 7}.example/{number}",
                "Notes",
                "kite " * (1 + number % 4) + "wind " * (number % 9),
            )

    @hypothesis_settings(max_examples=8)
    @given(st.integers(20, 100), st.floats(0, 1), st.sampled_from(["kite wind", "lang:en"]))
    def check(size, diversity, query):
        paged = [
            url
            for offset in range(0, 230, size)
            for url in shelf.find(query, size, offset, diversity=diversity)
        ]
        assert paged == shelf.find(query, 300, diversity=diversity)
        assert len(set(paged)) == 230 == shelf.search(query).total

    check()


PAGES_BY_LANGUAGE = {
    "en.example/": ("Die casting", "Corn grows near Tuebingen. We develop C-41 film and write C++.", "en"),
    "r.example/": ("Statistics", "Plots in R, and 41 lines of C.", "en"),
    "de.example/": ("Die Häuser", "Die Häuser stehen an der Ecke.", "de"),
    "es.example/": ("Canciones", "Las mejores canciones de la montaña.", "es"),
    "ja.example/": ("凧揚げ", "東京でカメラを買った。Running Vim が好きです。", "ja"),
    "zh.example/": ("风筝", "京东的东西很多，我们放风筝。", "zh"),
    "hi.example/": ("पतंग", "मुझे किताबें पढ़ना पसंद है।", "hi"),
    "sw.example/": ("Tiara", "Watoto wanarusha tiara.", "sw"),
}


def test_a_short_query_finds_its_page_in_any_language(shelf):
    for address, content in PAGES_BY_LANGUAGE.items():
        shelf.add(address, *content)
    expected = {
        "en": ["tübingen", "C-41", "c++", "die casting"],
        "r": ["R"],
        "de": ["haus"],
        "es": ["cancion", "montanas"],
        "ja": ["東京", "ｶﾒﾗ", "凧", "runs vim"],
        "zh": ["风筝", "京东"],
        "hi": ["किताब"],
        "sw": ["watoto"],
    }
    for name, queries in expected.items():
        for query in queries:
            assert shelf.find(query)[:1] == [f"{name}.example/"], query
    assert shelf.library.searcher.ranking("カメラ 東京", 1)[0].coverage == pytest.approx(1)
    # The German stem of "corner" is "corn".
    assert shelf.find('"corner"') == []
    assert shelf.find('"東京"') == ["ja.example/"]
