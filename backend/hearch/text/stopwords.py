"""spaCy's stop words, folded as the index folds words."""

import runpy
from functools import cache

from hearch.text.packages import package_folder
from hearch.text.words import words

_SPACY_NAMES = {"no": "nb"}
# spaCy lists "n't" alone, while our words keep it attached.
_NEGATED = "ai are ca could did does do had has have is should was were wo would"


@cache
def stop_words(lang: str) -> frozenset[str]:
    """Empty for a language that spaCy lacks. Only its file is read, since spaCy is slow to import."""
    path = package_folder("spacy") / "lang" / _SPACY_NAMES.get(lang, lang) / "stop_words.py"
    if not lang.isalpha() or not path.is_file():
        return frozenset()
    listed = {"".join(words(entry)) for entry in runpy.run_path(str(path))["STOP_WORDS"]}
    if lang == "en":
        listed.update(f"{verb}nt" for verb in _NEGATED.split())
    return frozenset(listed - {""})
