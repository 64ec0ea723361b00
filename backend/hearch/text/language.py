"""The language of a text. What a page declares is only a hint, since themes say "en" for everyone.

The script or the commonest words settle nearly every page. py3langid takes a second and 100 MB to
load, so it is asked only about the rest.
"""

import re
from collections import Counter

_SAMPLE_PART = 400
_LEAST_WORDS_FOR_MODEL = 20

# Each script's languages, the likeliest first, and how many Latin letters one of its characters outweighs.
# Posts about software in these scripts are full of Latin names and code.
_SCRIPTS = {
    re.compile(r"[\u3040-\u30ff\u3400-\u9fff]+"): (("zh", "ja"), 12),
    re.compile(r"[\uac00-\ud7af]+"): (("ko",), 10),
    re.compile(r"[\u0900-\u097f]+"): (("hi", "mr", "ne", "sa"), 3),
    re.compile(r"[\u0370-\u03ff]+"): (("el",), 1),
    re.compile(r"[\u0590-\u05ff]+"): (("he", "yi"), 2),
    re.compile(r"[\u0e00-\u0e7f]+"): (("th",), 2),
}
_KANA = re.compile(r"[\u3041-\u3096\u30a1-\u30fa]")
_LEAST_KANA_SHARE = 0.12
_FEW_CHARACTERS = 40
_ALPHABETS = re.compile(r"[a-z\u0400-\u04ff\u0600-\u06ff]+")
_OTHER_SCRIPT = re.compile(r"[\u0370-\u1dff\u3040-\ud7af]{2}")
_LETTER_BEYOND_ASCII = re.compile(r"[^\W\d\0-\x7f]")

# Frequent in one language and rare in its neighbours.
_MARKERS = {
    "en": "the and of that with this you it from have are which not but they what be about how when your",
    "es": "el los las y del una por con pero más muy como cuando también hay sus fue qué esto puede",
    "de": "und ist nicht ich mit auf ein eine für von sich auch wird dem zu das wir sind oder aber",
    "fr": "les et est une dans pour pas qui sur avec ce au cette sont nous vous aux être à",
    "it": "il di che per della sono più anche gli è nel questo alla delle dei",
    "pt": "não uma os com em é ao mais você são também foi muito isso pelo dos",
    "nl": "het een van ik niet voor zijn dat ook maar naar wordt aan bij",
    "ru": "что это как я с он был было только если чтобы или из уже очень все его который",
    "uk": "що це як і з він був було тільки якщо щоб або вже дуже його який",
}
_MARKERS_OF = {language: frozenset(words.split()) for language, words in _MARKERS.items()}
_LANGUAGE_OF_MARKER = {word: language for language, words in _MARKERS_OF.items() for word in words}
_LEAST_LEAD = 0.6
_LEAST_MARKER_SHARE = 0.07
_LEAST_MARKERS = 3
_ALIASES = {"jp": "ja", "cn": "zh", "cmn": "zh", "nb": "no", "nn": "no", "iw": "he", "eng": "en", "und": ""}


def detect_language(text: str, declared: str = "") -> str:
    """An ISO 639 code without region, or an empty string when nothing tells."""
    declared, sample = _code(declared), _sample(text).lower()
    has_other_script = not sample.isascii() and bool(_OTHER_SCRIPT.search(sample))
    if has_other_script and (language := _by_script(sample, declared)):
        return language
    words = sample.split()
    votes = Counter(filter(None, map(_LANGUAGE_OF_MARKER.get, words)))
    leader, count = votes.most_common(1)[0] if votes else ("", 0)
    is_ahead = count > _LEAST_LEAD * votes.total() and count >= _LEAST_MARKER_SHARE * len(words)
    if is_ahead and len(_MARKERS_OF[leader].intersection(words)) >= _LEAST_MARKERS:
        return leader
    if declared not in ("", "en"):
        return declared
    if leader == "en" and count >= _LEAST_MARKERS:
        return leader
    # Plain ASCII with few function words is nearly always code or a list, which misleads the model too.
    is_foreign = bool(_LETTER_BEYOND_ASCII.search(sample)) or not (declared or votes["en"])
    if is_foreign and (len(words) >= _LEAST_WORDS_FOR_MODEL or (has_other_script and not declared)):
        return _by_model(sample)
    return leader if count >= _LEAST_MARKERS else declared or leader


def _code(tag: str) -> str:
    match = re.match(r"[a-z]{2,3}(?![a-z])", tag.strip().lower())
    return _ALIASES.get(match[0], match[0]) if match else ""


def _sample(text: str) -> str:
    if len(text) <= 3 * _SAMPLE_PART:
        return text
    return " ".join(text[start : start + _SAMPLE_PART] for start in (0, len(text) // 3, 2 * len(text) // 3))


def _by_script(sample: str, declared: str) -> str:
    counts = {script: sum(map(len, script.findall(sample))) for script in _SCRIPTS}
    script = max(counts, key=counts.__getitem__)
    (languages, weight), characters = _SCRIPTS[script], counts[script]
    if characters * weight <= sum(map(len, _ALPHABETS.findall(sample))):
        return ""
    if "ja" in languages:
        # A few Han characters with no kana could be either language.
        if len(_KANA.findall(sample)) > _LEAST_KANA_SHARE * characters:
            return "ja"
        if characters > _FEW_CHARACTERS:
            return "zh"
    return declared if declared in languages else languages[0]


def _by_model(sample: str) -> str:
    import py3langid

    language: str = py3langid.classify(sample)[0]
    return "" if language == "zxx" else _code(language)
