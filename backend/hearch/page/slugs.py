"""What an address alone says of its post."""

import re
from urllib.parse import unquote, urlsplit

from hearch.page.urls import url_key
from hearch.text.words import is_unspaced

_FILE_ENDING = re.compile(r"(?:/index)?\.(?:s?html?|php|aspx?|md|txt|gmi)$", re.IGNORECASE)
_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)[-/_](0[1-9]|1[0-2])[-/_](0[1-9]|[12]\d|3[01])(?!\d)")
_SEPARATORS = re.compile(r"[-_+\s]+")
_IDENTIFIER = re.compile(r"(?=.*\d)(?:[0-9a-f]{6,}|\w{10,})|\d{5,}", re.IGNORECASE | re.ASCII)
# These name a kind of page and not a subject, as in /posts/12/ or viewtopic.php?t=3.
_CONTAINER = re.compile(
    r"(?:post|entry|entrie|article|node|item|blog|page|index|status|note|view\w*)s?", re.I
)
_LEAST_LETTERS = 4


def title_in(url: str) -> str:
    """The words of the slug, or empty if the address has none."""
    slug = _FILE_ENDING.sub("", unquote(urlsplit(url).path).rstrip("/")).rpartition("/")[2]
    words = [
        word for word in _SEPARATORS.split(_DATE.sub("", slug)) if word and not _IDENTIFIER.fullmatch(word)
    ]
    telling = "".join(word for word in words if not (word.isdigit() or _CONTAINER.fullmatch(word)))
    if (
        "?" in url_key(url)
        or not telling.isprintable()
        or (len(telling) < _LEAST_LETTERS and not is_unspaced(telling))
    ):
        return ""
    title = " ".join(words)
    return title[0].upper() + title[1:]


def date_in(url: str) -> str:
    found = _DATE.search(urlsplit(url).path)
    return "-".join(found.groups()) if found else ""
