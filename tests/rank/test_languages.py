import json

import pytest

from hearch.rank.options import Options
from hearch.rank.searcher import Searcher
from hearch.settings import LiveSettings, save_settings

POSTS = {
    "es": (
        "Mi Raspberry Pi",
        "Instalé la Raspberry Pi en el salón. La Raspberry Pi sirve de servidor casero. ",
    ),
    "de": ("Sauerteig mit Roggen", "Der Sauerteig braucht Roggen. Mein Sauerteig steht über Nacht warm. "),
    "ja": ("Emacs の設定", "Emacs の設定を見直しました。Emacs の設定ファイルは短いほうがいいです。"),
    "hi": ("Ubuntu की किताब", "Ubuntu की यह किताब अच्छी है। किताब में Ubuntu के पाठ हैं। "),
    "en": ("Sharpening chisels", "I sharpen my chisels on a stone. Sharpening chisels takes patience. "),
}


@pytest.fixture
def polyglot(shelf):
    for lang, (title, text) in POSTS.items():
        shelf.add(f"{lang}.example/post", title, text * 4, lang)
    shelf.library.catch_up()
    return shelf


@pytest.mark.parametrize(
    ("own", "query", "lang", "is_good"),
    [
        ("en", "raspberry pi", "es", False),
        ("es", "raspberry pi", "es", True),
        ("en", "raspberry pi servidor casero", "es", True),
        ("en", "la raspberry pi en el salón", "es", True),
        ("en", "raspberry pi lang:es", "es", True),
        ("en", "raspberry pi site:es.example", "es", True),
        ("en", "sauerteig", "de", True),
        ("en", "emacs", "ja", False),
        ("en", "emacs 設定", "ja", True),
        ("zh", "emacs 設定", "ja", False),
        ("zh", "emacs の設定", "ja", True),
        ("en", "ubuntu", "hi", False),
        ("en", "ubuntu किताब", "hi", True),
        ("ja", "sharpening chisels", "en", True),
    ],
)
@pytest.mark.parametrize("careful", [False, True])
def test_a_page_is_good_only_in_the_language_of_the_user_or_the_query(
    polyglot, own, query, lang, is_good, careful
):
    library = polyglot.library
    searcher = Searcher(LiveSettings(library.settings), library.db, library.index)
    save_settings(library.settings.home, {"language": own})
    answer = searcher.search(query, Options(careful=careful))
    first = answer.results[0]
    assert (first.lang, first.good, first.foreign, answer.confident) == (lang, is_good, not is_good, is_good)


def test_exploring_moves_a_foreign_result_under_other_languages(polyglot, client):
    events = [json.loads(line) for line in client.get("/api/v1/explore?q=emacs").text.splitlines()]
    shown = [(event.get("group"), result) for event in events for result in event.get("results", [])]
    ((group, result),) = shown
    assert (group, result["url"], result["good"]) == ("other_languages", "https://ja.example/post", True)
    assert result["via"] == {"kind": "translated", "query": "emacs", "lang": "ja"}
    assert result["summary"].startswith("Emacs の設定を見直しました。")
    assert not events[0]["confident"]
