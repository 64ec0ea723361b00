"""Takes out of an address whatever may let its holder in: it must be neither kept nor fetched."""

import re
from urllib.parse import unquote, urlsplit, urlunsplit

from hearch.page.urls import site_root, typed_address

NOTICE = "Part of the address looked like a secret, and was left out."

_SECRET_NAME = re.compile(
    r"token|secret|passw|pwd|sess|auth(?!or\b|ors\b|or_)|signature|credential|ticket|nonce|jwt|otp|invit|verif"
    r"|confirm|reset|magic|e-?mail|^x-(?:amz|goog)-|(?:^|[-_]|api|access|rl|resource)(?:key|code|sig|sid|pass|pin)$"
    r"|^(?:state|hash|hmac|login)$",
    re.IGNORECASE,
)
# What follows one of these in a path is a secret if it has a digit, however short it is.
_BEFORE_A_SECRET = re.compile(
    r"(?:[\w-]*[-_])?(?:reset|token|invites?|invitations?|verify|confirm(?:ation)?|activate|unsubscribe|magic"
    r"|auth|session|secret|private|key)(?:[-_](?:password|link|email|account))?",
    re.IGNORECASE,
)
_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_LONG_HEX = re.compile(r"(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{20,}", re.IGNORECASE)
_ADDRESS = re.compile(r"[\w.+-]+@[\w-]+\.\w+")
_PIECE = re.compile(r"[A-Za-z0-9_+=-]{15,}")
_WORD = re.compile(r"[A-Z]?[a-z]+|\d{1,4}")
_RUN = re.compile(r"[A-Z]?[a-z]+|[A-Z]+|\d+")
# In words and dates, letters of one case or digits go on for longer than this on average.
_RANDOM_RUN_LENGTH = 2.6


def without_secrets(text: str) -> tuple[str, bool]:
    """The address to add for what was typed, and whether anything secret was left out of it."""
    url = typed_address(text)
    parts, typed = urlsplit(url), urlsplit(text.strip() if "://" in text else f"//{text.strip()}")
    pairs = parts.query.split("&")
    kept = [pair for pair in pairs if not _is_secret_pair(pair)]
    has_secret_fragment = any(map(_is_secret_pair, re.split("[&?/]", typed.fragment)))
    if _has_secret_path(parts.path):
        root = site_root(url)
        return (f"{parts.scheme}://{parts.netloc}/" if _has_secret_path(urlsplit(root).path) else root), True
    clean = urlunsplit(parts._replace(query="&".join(kept), fragment=""))
    return clean, kept != pairs or has_secret_fragment or "@" in typed.netloc


def _is_secret_pair(pair: str) -> bool:
    name, is_pair, value = unquote(pair).partition("=")
    is_nested = "=" in value.rstrip("=") and any(map(_is_secret_pair, re.split("[&?]", value)))
    return bool(is_pair and value and _SECRET_NAME.search(name)) or is_nested or _looks_secret(value or name)


def _has_secret_path(path: str) -> bool:
    segments = unquote(path).split("/")
    return any(
        (_looks_secret(segment) and not segment.startswith("@"))
        or any(map(_is_secret_pair, segment.split(";")[1:]))
        or (_BEFORE_A_SECRET.fullmatch(before) and re.fullmatch(r"(?=.*\d)[\w=]{6,}", segment, re.ASCII))
        for before, segment in zip(["", *segments], segments, strict=False)
    )


def _looks_secret(value: str) -> bool:
    if _UUID.search(value) or _LONG_HEX.search(value) or _ADDRESS.search(value):
        return True
    return any(map(_is_random, _PIECE.findall(value)))


def _is_random(piece: str) -> bool:
    """Short words make short runs too, as in how-i-got-to-be-a-dj, but they stand between dashes."""
    runs = _RUN.findall(piece)
    in_words = sum(len(part) for part in re.split("[-_+]", piece) if _WORD.fullmatch(part))
    return 3 * in_words < len(piece) and sum(map(len, runs)) < _RANDOM_RUN_LENGTH * len(runs)
