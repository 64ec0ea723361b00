"""Listed and brief pages beside full ones."""

import pytest

from hearch.page.model import Depth

FILLER = "The committee met on a grey morning and agreed the minutes. " * 12
POST = f"{FILLER}\nWe flew a box kite over the dunes. The kite rose, and the box kite held.\n{FILLER}"


def scores(shelf, query):
    return {each.site: each.score for each in shelf.search(query).results}


def test_each_depth_is_found_by_the_words_that_it_keeps(shelf):
    for depth in Depth:
        shelf.add(f"{depth.name.lower()}.example/", "Windy Sunday", POST, depth=depth)
    assert scores(shelf, "windy").keys() == {"listed.example", "brief.example", "full.example"}
    assert scores(shelf, "dunes").keys() == {"brief.example", "full.example"}
    assert shelf.find("windy -dunes") == ["listed.example/"]


@pytest.mark.parametrize("query", ["box kite", "the kite over the dunes", "windy sunday", "committee"])
def test_a_brief_page_scores_about_as_it_would_in_full(shelf, query):
    for depth in (Depth.BRIEF, Depth.FULL):
        shelf.add(f"{depth.name.lower()}.example/", "Windy Sunday", POST, depth=depth)
    found = scores(shelf, query)
    assert found["brief.example"] == pytest.approx(found["full.example"], rel=0.2)


def test_a_listed_page_stands_between_a_page_on_the_subject_and_one_that_mentions_it(shelf):
    shelf.add("listed.example/", "Box kite plans", POST, depth=Depth.LISTED)
    shelf.add("subject.example/", "Box kite plans", "A box kite needs spars. " * 4 + FILLER)
    shelf.add("mention.example/", "Minutes", f"{FILLER * 3} Someone saw a box kite.")
    assert shelf.find("box kite") == ["subject.example/", "listed.example/", "mention.example/"]


def test_a_long_page_gains_nothing_by_being_brief(shelf):
    shelf.add("long.example/", "Notes", f"A kite. {FILLER * 20}", depth=Depth.BRIEF)
    shelf.add("short.example/", "Notes", f"A kite. {FILLER * 2}")
    assert shelf.find("kite") == ["short.example/", "long.example/"]


def test_a_phrase_that_cannot_be_seen_comes_last_and_is_not_called_good(shelf):
    shelf.add("maybe.example/", "Kites", POST, depth=Depth.BRIEF)
    shelf.add("opening.example/", "Notes", f"A box kite. {FILLER}", depth=Depth.BRIEF)
    shelf.add("title.example/", "Box kites", POST, depth=Depth.LISTED)
    shelf.add("apart.example/", "Kite in a box", "The kite came in a box.")
    shelf.add("half.example/", "Kites", FILLER, depth=Depth.BRIEF)
    results = shelf.search('"box kite"', explain=True).results
    assert [(each.site, each.good) for each in results] == [
        ("title.example", True),
        ("opening.example", True),
        ("maybe.example", False),
    ]
    assert "unconfirmed" in [part.name for part in results[-1].explanation.parts]
    assert sorted(shelf.find('kite -"box kite"')) == ["apart.example/", "half.example/", "maybe.example/"]


def test_a_brief_page_without_spaces_is_found_by_its_pairs_and_characters(shelf):
    filler = "今天下了一整天的雨。" * 20
    shelf.add("brief.example/", "周末", f"{filler}我喜欢风筝，也养猫。", "zh", depth=Depth.BRIEF)
    shelf.add("other.example/", "周末", f"{filler}古筝和台风。", "zh")
    assert shelf.find("风筝")[0] == "brief.example/"
    assert shelf.find("猫") == shelf.find('"喜欢风筝"') == ["brief.example/"]


def test_meaning_reaches_the_rest_of_a_brief_page_and_a_listed_one_has_no_vector(shelf, library):
    text = FILLER[:300] + "I ride my bicycle daily, and I love bikes and cycling. " * 9
    brief = shelf.add("brief.example/", "Bikes", text, depth=Depth.BRIEF)
    listed = shelf.add("listed.example/", "Bikes", text)
    assert sorted(shelf.find("cyclist")) == ["brief.example/", "listed.example/"]
    shelf.add("listed.example/", "Bikes", text, depth=Depth.LISTED)
    assert shelf.find("cyclist") == ["brief.example/"]
    view = library.index.vectors.view()
    assert (view.vector_of(brief) is None, view.vector_of(listed) is None) == (False, True)
