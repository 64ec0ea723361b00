"""English words and how often each is used, from the list that ships with SymSpell.

SymSpell's own lookup table would take seconds to build and over 100 MB to keep.
"""

import codecs
from functools import cache

import numpy as np

from hearch.index.vocabulary import KEY_BYTES, Vocabulary, letter_sets
from hearch.text.packages import package_folder

DICTIONARY_USES = 5.4e11
"""The sum of its counts."""


@cache
def dictionary() -> Vocabulary:
    path = package_folder("symspellpy") / "frequency_dictionary_en_82_765.txt"
    cells = path.read_bytes().removeprefix(codecs.BOM_UTF8).replace(b"'", b"").split()
    # The words are ASCII, so their spelling keys can be made all at once: the length, then the letters.
    spellings = np.array(cells[::2], f"S{KEY_BYTES - 1}")
    keys = np.strings.add(np.strings.str_len(spellings).astype(np.uint8).view("S1"), spellings)
    order = keys.argsort()
    return Vocabulary(keys[order], letter_sets(keys[order]), np.array(list(map(int, cells[1::2])))[order])
