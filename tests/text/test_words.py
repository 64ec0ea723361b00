import subprocess
import sys
from importlib.metadata import version

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.index.analysis import GAP, Analyser
from hearch.page.model import Page
from hearch.text import words
from hearch.text.stems import pair_term, stemmer_of, term
from hearch.text.stopwords import TABLE, from_spacy, stop_words

TRICKY = "aZ5_ -+#'’sßİé\u0301\u00ad\u200d\u3000\n.漢かｶﾞー々कि़्ｃ＋ไม่한ﬁ½й"
texts = st.text(max_size=40) | st.text(TRICKY, max_size=40)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C++, C# and R; C-41!", ["c++", "c#", "and", "r", "c41"]),
        ("C++20 F♯ issue#4 covid-19", ["c++", "20", "f#", "issue", "4", "covid", "19"]),
        ("The baker's dough isn’t l'amour", ["the", "baker", "dough", "isnt", "l", "amour"]),
        ("Ｃ＋＋ ＴＯＫＹＯ Straße ﬁn Søren", ["c++", "tokyo", "strasse", "fin", "soren"]),
        ("हिंदी कविता।", ["हिंदी", "कविता"]),
        ("Vimでｶﾞｷﾞ漢字", ["vim", "で", "ガ", "ギ", "漢", "字"]),
        ("hy\u00adphen snake_case Ёлка мой", ["hyphen", "snake", "case", "елка", "мой"]),
    ],
)
def test_splits_and_folds(text, expected):
    assert words.words(text) == expected


@pytest.mark.parametrize(
    ("lang", "forms"),
    [
        ("en", "Tübingen tubingen Tuebingen TÜBINGEN Tu\u0308bingen"),
        ("de", "Tübingen tubingen Tuebingen"),
        ("es", "canción cancion canciones"),
        ("hi", "किताब किताबें किताबों"),
        ("hi", "हिन्दी हिंदी"),
        ("ja", "running runs"),
        ("en", "книга книги"),
    ],
)
def test_forms_share_a_term(lang, forms):
    assert len({term(word, stemmer_of(lang)) for word in words.words(forms)}) == 1


@pytest.mark.parametrize("pair", ["poet pot", "guest gust", "c c++", "c# c++", "shoe sho"])
def test_different_words_stay_apart(pair):
    assert len({term(word, "en") for word in words.words(pair)}) == 2


def test_a_language_without_a_stemmer_keeps_plain_words():
    assert term("running", stemmer_of("sw")) != term("run", stemmer_of("sw"))


@given(texts)
def test_spans_are_ordered_and_give_the_words(text):
    spans = words.spans(text)
    assert [text[start:end] for start, end in spans] == words.split(text)
    assert sorted(edges := [edge for span in spans for edge in span]) == edges
    assert all(words.words(text))


@given(texts, st.sampled_from(["en", "ja", "hi", "sw", ""]))
def test_the_index_files_a_text_under_the_terms_that_a_query_would_use(text, lang):
    analyser = Analyser()
    numbers = np.frombuffer(analyser.fields(Page("", "", text, lang))[2], np.uint32)
    expected = [term(word, stemmer_of(lang)) for word in words.words(text)]
    assert analyser.tables()[0][numbers].tolist() == [*expected, GAP]


@given(st.integers(0, 2**64 - 1), st.integers(0, 2**64 - 1))
def test_pair_terms_are_the_same_for_numbers_and_arrays(first, second):
    assert pair_term(*np.array([[first], [second]], np.uint64)).tolist() == [pair_term(first, second)]


def test_stop_words_come_from_spacy_without_importing_it():
    assert {"the", "dont"} <= stop_words("en")
    assert "tambien" in stop_words("es")
    assert not stop_words("zz")
    code = (
        "import sys; from hearch.text.stopwords import *; stop_words('en'); sys.exit('spacy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_table_of_stop_words_is_what_spacy_gives():
    if f"spaCy {version('spacy')}." not in TABLE.read_text(encoding="utf-8"):
        pytest.skip("the table comes from another version of spaCy")
    for lang in ("de", "es", "ja", "zh"):
        assert stop_words(lang) == from_spacy(lang)
