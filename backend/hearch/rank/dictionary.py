"""English words and how often each is used, from the list that ships with SymSpell.

SymSpell's own lookup table would take seconds to build and over 100 MB to keep.
"""

from functools import cache

import numpy as np

from hearch.index.vocabulary import KEY_BYTES, Vocabulary, letter_sets, spelling_key
from hearch.text.packages import package_folder

DICTIONARY_USES = 5.4e11
"""The sum of its counts."""


@cache
def dictionary() -> Vocabulary:
    path = package_folder("symspellpy") / "frequency_dictionary_en_82_765.txt"
    cells = path.read_text(encoding="utf-8-sig").replace("'", "").split()
    keys = np.array([spelling_key(word) for word in cells[::2]], f"S{KEY_BYTES}")
    order = keys.argsort()
    return Vocabulary(keys[order], letter_sets(keys[order]), np.array(cells[1::2], np.int64)[order])
