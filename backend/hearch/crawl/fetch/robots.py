"""What a site allows: robots.txt by RFC 9309, and the X-Robots-Tag header."""

import codecs
import math
import re
from functools import lru_cache

from protego import Protego

from hearch.crawl.fetch.request import PRODUCT, Wanted

ROBOTS_WANTED = Wanted(512 * 1024, cut_when_longer=True, text_only=False)
ROBOTS_SECONDS = 86_400

_PAGE_START = 15
# Some editors leave only the start of the mark.
_UTF8_MARK = re.compile(rb"\A\xef(?:\xbb\xbf?)?")
_AGENT_LINE = re.compile(r"^[ \t]*user-agent[ \t]*:[ \t]*([\w-]+)[^\r\n]*", re.IGNORECASE | re.MULTILINE)
_DISALLOW_LINE = re.compile(r"^[ \t]*dis\w+[ \t]*:?[ \t]*[^\s:]", re.IGNORECASE | re.MULTILINE)
_TAG_WITH_A_VALUE = re.compile(r"(?:max-[\w-]+|unavailable_after)\s*:")


class Rules:
    def __init__(self, text: str, agent: str = PRODUCT) -> None:
        def whole_token(line: re.Match[str]) -> str:
            # Protego would take "Hear" to mean Hearch, and "Hearch/1.0" not to.
            return f"User-agent: {agent if line[1].lower() == agent.lower() else '-'}"

        self._parsed = Protego.parse(_AGENT_LINE.sub(whole_token, text))
        self._agent = agent
        self.forbids_any = bool(_DISALLOW_LINE.search(text))

    def allows(self, url: str) -> bool:
        return self._parsed.can_fetch(url, self._agent)

    @property
    def crawl_delay(self) -> float:
        delay = self._parsed.crawl_delay(self._agent) or 0.0
        return delay if math.isfinite(delay) else 0.0

    @property
    def sitemaps(self) -> list[str]:
        return list(self._parsed.sitemaps)


@lru_cache(maxsize=256)
def rules_in(text: str) -> Rules:
    return Rules(text)


def robots_text(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    text = _UTF8_MARK.sub(b"", content).decode(errors="replace")
    # Many sites answer with their front page, which is not worth keeping whole.
    return (
        text.lstrip()[:_PAGE_START]
        if text.lstrip().startswith("<") and not _AGENT_LINE.search(text)
        else text
    )


def header_directives(robots_tag: str) -> set[str]:
    """The directives of an X-Robots-Tag header that are meant for every crawler, or for this one."""
    found: set[str] = set()
    addressee = ""
    for part in robots_tag.lower().split(","):
        if _TAG_WITH_A_VALUE.search(part):
            continue
        name, _, value = (piece.strip() for piece in part.rpartition(":"))
        addressee = name or addressee
        if addressee in ("", PRODUCT.lower()):
            found.update(("noindex", "nofollow") if value == "none" else value.split())
    return found
