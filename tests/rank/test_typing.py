"""The word that is still being typed."""

import pytest


@pytest.fixture
def kitchen(shelf):
    shelf.add("bread.example/", "Sourdough", "Feed the sourdough starter.")
    shelf.add("lemon.example/", "Lemons", "They are sour.")
    shelf.add("kite.example/", "Box kites", "A box kite needs wind.")
    for number in range(4):
        shelf.add(f"king.example/{number}", "Kings", "The king was a kind king.")
    return shelf


def test_the_last_word_is_completed_only_while_typing(kitchen):
    answer = kitchen.search("sourd", typing=True)
    assert ([each.site for each in answer.results], answer.suggestion) == (["bread.example"], None)
    assert kitchen.find("sourd") == kitchen.find("sourd ", typing=True) == []
    assert kitchen.find("sourd xyzzy", typing=True) == []


def test_a_whole_word_comes_before_its_completions(kitchen):
    assert kitchen.find("sour", typing=True) == ["lemon.example/", "bread.example/"]


def test_the_earlier_words_choose_the_completion(kitchen):
    assert kitchen.find("ki", typing=True)[0].startswith("king.example")
    assert (
        kitchen.search("box ki", typing=True).results[0].score == kitchen.search("box kite").results[0].score
    )


@pytest.mark.parametrize("query", ["starter -sourd", "starter site:br", 'starter "sourd"', "starter OR", "s"])
def test_operators_and_single_letters_are_not_completed(kitchen, query):
    assert kitchen.search(query, typing=True) == kitchen.search(query)
