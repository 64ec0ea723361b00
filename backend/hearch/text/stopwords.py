"""spaCy's stop words, folded as the index folds words.

Importing spaCy takes seconds, which no search may cost, and an upgrade of it must not change what the index
holds. So its lists are exported to a table. `python -m hearch.text.stopwords` writes that again.
"""

import pkgutil
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from hearch.text.words import words

TABLE = Path(__file__).with_name("stopwords.tsv")

_SPACY_NAMES = {"no": "nb"}
# What spaCy's lists lack: negations, which our words keep in one piece, and some question words.
_MORE = {
    "en": "aint arent cant couldnt didnt doesnt dont hadnt hasnt havent isnt shouldnt wasnt werent wouldnt",
    "hi": "क्या कब कहाँ क्यों कैसे कैसा कैसी कितने कितनी किसने किसका किसके किसकी किसको किन",
}


@cache
def stop_words(lang: str) -> frozenset[str]:
    """Empty for a language that spaCy lacks."""
    start = f"{_SPACY_NAMES.get(lang, lang)}\t".encode(errors="replace")
    with TABLE.open("rb") as lines:
        listed = next((line.decode().split()[1:] for line in lines if line.startswith(start)), [])
    return frozenset(listed + words(_MORE.get(lang, "")))


def from_spacy(lang: str) -> set[str]:
    from spacy.util import get_lang_class

    return {"".join(words(entry)) for entry in get_lang_class(lang).Defaults.stop_words} - {""}


def export() -> None:
    import spacy.lang

    package = distribution("spacy")
    licence = package.read_text("licenses/LICENSE") or package.read_text("LICENSE") or ""
    lines = [f"# {line}".rstrip() for line in (f"From spaCy {package.version}.", "", *licence.splitlines())]
    for module in pkgutil.iter_modules(spacy.lang.__path__):
        if module.ispkg and (listed := from_spacy(module.name)):
            lines.append(f"{module.name}\t{' '.join(sorted(listed))}")
    TABLE.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    export()
