import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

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
