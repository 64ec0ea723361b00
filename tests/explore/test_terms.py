import zipfile

import numpy as np
import pytest

from hearch.errors import HearchError
from hearch.explore.graph import upkeep
from hearch.explore.summaries import summarise
from hearch.explore.terms import lexicon, tagger
from hearch.explore.terms.mentions import mentions_of, phrase_key
from hearch.explore.terms.phrases import words_in
from hearch.explore.terms.tokenizing import SpacyTokenizer, plain_tokens
from hearch.page.model import Page
from tests.support.small_library import add_page

TOKENIZERS = {"spacy": SpacyTokenizer(), "plain": plain_tokens}


def spellings(text, lang="en", tokenize=TOKENIZERS["spacy"], **fields):
    return {mention.spelling for mention in mentions_of(Page("", "", text, lang, **fields), tokenize)}


@pytest.mark.parametrize(
    ("expected", "words"),
    [
        ("noun", "antenna keyboards tofu painting zigbee hat"),
        ("modifier", "new tiny chopped beautiful happier"),
        ("activity", "knitting choosing"),
        ("other", "the quickly don't choose cómo luego"),
    ],
)
def test_word_classes_without_a_tagger(expected, words):
    assert {lexicon.word_of(word, "en").word_class for word in words.split()} == {expected}


def test_addresses_and_identifiers_are_not_words():
    assert words_in("See https://a.example/b, run_it() or main.py in C++.") == ["see", "or", "in", "c++"]


@pytest.mark.parametrize("tokenizer", TOKENIZERS)
def test_mentions_are_whole_noun_phrases(tokenizer):
    text = "I am choosing a new table for the wood-fired oven that I saw in San Diego.\nif (cable) { cable; }"
    assert spellings(text, tokenize=TOKENIZERS[tokenizer]) == {
        "table",
        "wood-fired oven",
        "oven",
        "San Diego",
    }


def test_a_sentence_without_stop_words_is_no_prose():
    assert spellings("We keep bees.\n" + "apples, pears, plums, " * 4) == {"bees"}


@pytest.mark.parametrize(
    ("lang", "text", "wanted", "unwanted"),
    [
        (
            "es",
            "Ayer compré la masa madre y limpié el horno de leña.",
            {"masa madre", "horno de leña"},
            "compré",
        ),
        ("hi", "हम मकर संक्रांति पर पतंग की दुकान गए।", {"मकर संक्रांति", "पतंग"}, "गए"),
        ("ja", "週末にフィルムカメラで写真を撮りました。", {"フィルムカメラ", "写真"}, "撮"),
        ("zh", "他喜欢胶片相机。这台胶片相机很旧。买胶片相机要小心。", {"胶片相机"}, "片相"),
    ],
)
def test_mentions_in_the_papers_other_languages(lang, text, wanted, unwanted):
    assert wanted <= spellings(text, lang)
    assert unwanted not in spellings(text, lang)


def test_tags_and_the_unordered_words_of_a_brief_page_are_mentions():
    assert spellings("", tags=("ham radio",), rest="moth kiln kiln kiln") == {"ham radio", "kiln"}


@pytest.mark.parametrize(
    "forms", ["ice cream|Ice-Creams|icecream", "berry|berries", "movie|movies", "box|boxes"]
)
def test_variants_share_a_key(forms):
    assert len({phrase_key(form, "en") for form in forms.split("|")}) == 1


def test_other_words_do_not():
    words = ["animal", "animation", "new", "news", "physic", "physics", "bas", "bass"]
    assert len({phrase_key(word, "en") for word in words}) == len(words)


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
    """A real spaCy pipeline, which calls "kite" a verb and "choose" the noun of a chunk."""
    import spacy

    nlp = spacy.blank("en")
    ruler = nlp.add_pipe("attribute_ruler")
    ruler.add([[{}]], {"POS": "ADJ", "DEP": "dep"})
    ruler.add([[{"LOWER": "choose"}]], {"POS": "NOUN", "DEP": "ROOT"})
    ruler.add([[{"LOWER": "kite"}]], {"POS": "VERB"})
    nlp.to_disk(tmp_path / "model")
    with zipfile.ZipFile(tmp_path / "model.whl", "w") as archive:
        for path in (tmp_path / "model").rglob("*"):
            archive.write(path, f"package/{path.relative_to(tmp_path)}")
    return tmp_path / "model.whl"


def test_an_installed_tagger_overrules_the_dictionary(settings, wheel):
    assert spellings("the kite and the choose") == {"kite"}
    tagger.install(settings.home, str(wheel))
    tagged = SpacyTokenizer(tagger.model_of(settings.home))
    assert spellings("the kite and the choose", tokenize=tagged) == {"choose"}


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


def test_the_model_reads_the_library_again_once_its_graph_is_whole(db, settings, wheel, monkeypatch):
    monkeypatch.setattr(upkeep, "SMALL_LIBRARY", 0)
    for site in "ab":
        add_page(db, f"https://{site}.example/", "the kite and the choose", "")
    tagger.install(settings.home, str(wheel))
    subjects, seen = upkeep.Subjects(settings, db), []
    while subjects.update(seconds=0):
        seen += [graph.labels(np.arange(len(graph)))] if (graph := subjects.whole()) else []
    assert seen == [["kite"], ["choose"]]
