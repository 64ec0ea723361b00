"""Other spellings of a word."""

import pytest

from hearch.page.model import Depth

FILLERS = {
    "en": "The committee met on a grey morning and agreed the minutes. ",
    "de": "Wir sind am Morgen lange spazieren gegangen. ",
    "nl": "Het was een lange dag en we gingen naar huis. ",
    "sv": "Det var en lång dag och vi gick hem. ",
    "ja": "今日は一日中雨で、本を読みました。",
    "zh": "今天下了一整天的雨。",
}
SPELLINGS = [
    ("en", "wifi", "Wi-Fi"),
    ("en", "wi-fi", "WiFi"),
    ("en", "oreilly", "O’Reilly"),
    ("en", "O'Reilly", "OReilly"),
    ("en", "vuejs", "Vue.js"),
    ("en", "vue.js", "VueJS"),
    ("en", "nasa", "N.A.S.A."),
    ("de", "Schlüssel", "Haustürschlüssel"),
    ("de", "Garten", "Gartenzaun"),
    ("de", "Fahrräder", "Fahrradhelm"),
    ("nl", "fiets", "fietsenmaker"),
    ("sv", "bulle", "kanelbulle"),
    ("ja", "いちご", "イチゴ"),
    ("ja", "メガネ", "めがね"),
    ("zh", "電腦", "电脑"),
    ("zh", "头发", "頭髮"),
    ("zh", "貓", "猫"),
]


@pytest.mark.parametrize(("lang", "query", "other"), SPELLINGS)
def test_another_spelling_is_found_after_the_exact_one(shelf, lang, query, other):
    filler = FILLERS[lang]
    shelf.add("none.example/", "", filler * 3, lang)
    shelf.add("other.example/", "", f"{other} {filler} {other} {filler}", lang)
    assert shelf.find(query) == ["other.example/"]
    shelf.add("exact.example/", "", f"{filler} {query} {filler}", lang)
    assert shelf.find(query) == ["exact.example/", "other.example/"]


@pytest.mark.parametrize(("lang", "query", "other"), [*SPELLINGS, ("en", "emails", "E-mail")])
def test_another_spelling_is_shown_and_marked(shelf, lang, query, other):
    shelf.add("other.example/", "", f"{FILLERS[lang] * 20} {other} {FILLERS[lang]}", lang)
    (found,) = shelf.search(query).results
    assert [found.snippet[start:end] for start, end in found.highlights] == [other.rstrip(".")]


@pytest.mark.parametrize(("lang", "query", "other"), SPELLINGS[::4])
def test_a_brief_page_is_found_by_another_spelling(shelf, lang, query, other):
    shelf.add("other.example/", "", f"{FILLERS[lang] * 12} {other}", lang, Depth.BRIEF)
    assert shelf.find(query) == ["other.example/"]


def test_another_spelling_is_better_than_none(shelf):
    shelf.add("other.example/", "", "Wi-Fi and bluetooth share a radio band.")
    shelf.add("none.example/", "", "Zigbee and bluetooth share a radio band.")
    assert shelf.find("wifi bluetooth") == ["other.example/", "none.example/"]


def test_a_word_inside_another_by_chance_is_no_compound(shelf):
    shelf.add("pig.example/", "", "Das Schwein kostet einen hohen Preis.", "de")
    shelf.add("english.example/", "", "The kuchenmaker was here.")
    assert shelf.find("Wein") == shelf.find("Eis") == shelf.find("Kuchen lang:en") == []


def test_a_compound_that_no_page_has_is_sought_by_its_parts(shelf):
    shelf.add("parts.example/", "", "Die Kerzen für den Geburtstag sind da.", "de")
    assert shelf.find("Geburtstagskerzen") == ["parts.example/"]
    shelf.add("quote.example/", "", "Er sagte: some people think so.", "de")
    assert shelf.search("somethink").suggestion == "something"


def test_a_quoted_word_keeps_its_spelling(shelf):
    shelf.add("other.example/", "", "我的电脑坏了。", "zh")
    assert shelf.find('"電腦"') == []
