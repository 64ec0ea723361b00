"""spaCy's stop words, folded as the index folds words."""

import runpy
from functools import cache

from hearch.text.packages import package_folder
from hearch.text.words import words

_SPACY_NAMES = {"no": "nb"}
# What spaCy's lists lack: negations, which our words keep in one piece, and some question words.
_MORE = {
    "en": "aint arent cant couldnt didnt doesnt dont hadnt hasnt havent isnt shouldnt wasnt werent wouldnt",
    "hi": "क्या कब कहाँ क्यों कैसे कैसा कैसी कितने कितनी किसने किसका किसके किसकी किसको किन",
}


@cache
def stop_words(lang: str) -> frozenset[str]:
    """Empty for a language that spaCy lacks. Only its file is read, since spaCy is slow to import."""
    path = package_folder("spacy") / "lang" / _SPACY_NAMES.get(lang, lang) / "stop_words.py"
    if not lang.isalpha() or not path.is_file():
        return frozenset()
    listed = {"".join(words(entry)) for entry in runpy.run_path(str(path))["STOP_WORDS"]}
    return frozenset(listed.union(words(_MORE.get(lang, ""))) - {""})
