"""spaCy's stop lists, read without importing spaCy, which takes two seconds and 48 MB."""

import runpy
from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def stop_words(lang: str) -> frozenset[str]:
    """English ones are always among them, since pages in every language quote English."""
    spec = find_spec("spacy")
    folder = Path(spec.origin if spec and spec.origin else "").with_name("lang")
    lists = [folder / code / "stop_words.py" for code in {"en", lang} if code.isalpha()]
    return frozenset(
        word for path in lists if path.exists() for word in runpy.run_path(str(path))["STOP_WORDS"]
    )
