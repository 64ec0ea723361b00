import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.text.sentences import count_words, sentence_spans


@pytest.mark.parametrize(
    "parts",
    [
        ["It rose. ", "Did it fall? ", "No!"],
        ["Use thread, e.g. linen, of 0.5 mm. ", "See kites.example for Fig. 2."],
        ['She said "Let go." ', "It flew."],
        ["A heading\n", "and a line"],
        ["凧を揚げた。", "「高い！」", "楽しかった"],
        ["पतंग उड़ी। ", "हवा तेज़ थी।"],
        ["Wait... what was that? ", "A gull."],
    ],
)
def test_sentences(parts):
    text = "".join(parts)
    assert [text[start:end] for start, end in sentence_spans(text)] == [part.strip() for part in parts]


@given(st.text('aB .!?\n。।"」凧'))
def test_spans_cover_every_visible_character_once(text):
    sentences = [text[start:end] for start, end in sentence_spans(text)]
    assert all(sentence and sentence == sentence.strip() for sentence in sentences)
    assert "".join("".join(sentences).split()) == "".join(text.split())


@pytest.mark.parametrize(
    ("text", "words"),
    [("two  words", 2), ("我昨天放了风筝。", 4), ("凧を Linux で", 3), ("पतंग उड़ी", 2), ("", 0)],
)
def test_words_are_counted_fairly_in_every_script(text, words):
    assert count_words(text) == words
