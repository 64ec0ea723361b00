import zipfile

import pytest

from hearch.errors import HearchError
from hearch.explore import background
from hearch.explore.summaries import summarise
from hearch.explore.terms import lexicon, tagger
from hearch.explore.terms.candidates import candidates_in
from hearch.explore.terms.phrases import words_in
from hearch.page.model import Page


def classes(home, words):
    return {word: found.word_class for word, found in lexicon.look_up(home, words.split(), "en").items()}


@pytest.mark.parametrize(
    ("expected", "words"),
    [
        ("noun", "antenna keyboards tofu painting zigbee hat"),
        ("modifier", "new tiny chopped beautiful happier"),
        ("activity", "knitting choosing"),
        ("other", "the quickly don't choose cómo luego"),
    ],
)
def test_word_classes_without_a_tagger(prepared_home, expected, words):
    assert classes(prepared_home, words) == dict.fromkeys(words.split(), expected)


def test_addresses_and_identifiers_are_not_words():
    assert words_in("See https://a.example/b, run_it() or main.py in C++.") == ["see", "or", "in", "c++"]


def test_subjects_are_whole_noun_phrases(prepared_home):
    text = (
        "I put my old Amiga 500 on the Appalachian Trail with a new table and some black and white film. " * 2
    )
    found = candidates_in(prepared_home, [("", text + "\nif (cable) { cable; }" * 2)], "en")
    assert {each.spelling for each in found.values() if each.termhood()} == {"Amiga 500", "Appalachian Trail"}


def test_a_summary_takes_the_central_sentences():
    central = "The bees fill the hive with honey, and the hive hums with bees until the honey is capped."
    text = (
        f"Sorry for not posting in such a long while, everyone.\n{central}\nI weigh the honey of each hive."
    )
    summary = summarise(Page("", "Bees and honey", f"{text} My bees make a dark honey in autumn.", "en"))
    assert summary.startswith(central)
    assert summarise(Page("", "", "")) == ""


@pytest.fixture
def wheel(tmp_path):
    """A real spaCy pipeline, which calls "kite" a verb and every other word a noun."""
    import spacy

    nlp = spacy.blank("en")
    ruler = nlp.add_pipe("attribute_ruler")
    ruler.add([[{"LOWER": {"NOT_IN": ["kite"]}}]], {"POS": "NOUN"})
    ruler.add([[{"LOWER": "kite"}]], {"POS": "VERB"})
    nlp.to_disk(tmp_path / "model")
    with zipfile.ZipFile(tmp_path / "model.whl", "w") as archive:
        for path in (tmp_path / "model").rglob("*"):
            archive.write(path, f"package/{path.relative_to(tmp_path)}")
    return tmp_path / "model.whl"


def test_an_installed_tagger_overrules_the_dictionary(stocked, wheel):
    home = stocked.settings.home
    assert classes(home, "kite strong") == {"kite": "noun", "strong": "modifier"}
    tagger.install(home, str(wheel))
    assert not background.is_prepared(stocked.settings, stocked.db)
    while not background.is_prepared(stocked.settings, stocked.db):
        assert background.prepare(stocked.settings, stocked.db, seconds=0) > 0
    assert classes(home, "kite strong") == {"kite": "other", "strong": "noun"}


def test_a_failed_install_keeps_the_old_model(settings, wheel, site, tmp_path):
    tagger.install(settings.home, str(wheel))
    (tmp_path / "text.whl").write_text("no archive")
    with zipfile.ZipFile(tmp_path / "broken.whl", "w") as archive:
        archive.writestr("model/config.cfg", "[nlp")
    for source in (
        tmp_path / "text.whl",
        tmp_path / "broken.whl",
        tmp_path / "none.whl",
        f"{site.url}/no.whl",
    ):
        with pytest.raises(HearchError):
            tagger.install(settings.home, str(source))
    assert (settings.home / tagger.FOLDER / "attribute_ruler").exists()
