import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from hearch.index.embedded.spellings import Spelled, Spellings
from hearch.index.vocabulary import KEY_BYTES, Vocabulary, letter_sets, spelling_key

spellings = st.text("abcde", min_size=2, max_size=6)


@given(st.sets(spellings, max_size=40), spellings, st.integers(1, 2), st.sampled_from(["abcde", "абвгд"]))
def test_the_shortcuts_lose_no_near_word(known, word, edits, letters):
    script = str.maketrans("abcde", letters)
    known, word = {each.translate(script) for each in known}, word.translate(script)
    keys = np.sort(np.array([spelling_key(each) for each in known], f"S{KEY_BYTES}"))
    vocabulary = Vocabulary(keys, letter_sets(keys), np.ones(len(keys), int))
    assert dict(vocabulary.near(word, edits)) == {
        each: 1 for each in known if OSA.distance(word, each) <= edits
    }
    assert vocabulary.uses(word) == (word in known)


@given(st.sets(spellings, max_size=40), spellings, st.sampled_from(["abcde", "абвгд"]))
def test_words_are_found_by_their_beginning_or_any_part(known, part, letters):
    script = str.maketrans("abcde", letters)
    known, part = {each.translate(script) for each in known}, part[:3].translate(script)
    spelled = Spelled([segment_of(known), segment_of([])])
    assert spelled.beginning_with(part, 99).keys() == {each for each in known if each.startswith(part)}
    assert spelled.containing(part, 99).keys() == {each for each in known if part in each and each != part}


def test_a_sample_of_many_large_segments_stands_for_all(monkeypatch):
    monkeypatch.setattr("hearch.index.embedded.spellings._ALL_KEPT", 1)
    spelled = Spelled([segment_of(["kite", f"own{letter}"]) for letter in "abcdefghijklmnop"])
    assert (spelled.near("kyte", 1), spelled.uses("kite")) == ({"kite": 16}, 16)
    assert len(spelled.near("own", 1)) == 8
    assert len(spelled.beginning_with("own", 99)) == 16


def segment_of(words):
    keys = np.array(sorted(map(spelling_key, words)), f"S{KEY_BYTES}")
    return Spellings(keys, np.zeros(len(keys), int), np.ones(len(keys), int)).arrays(np.ones(1, bool))
