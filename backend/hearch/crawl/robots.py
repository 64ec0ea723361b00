"""What a site allows: robots.txt by RFC 9309, and the X-Robots-Tag header."""

import math
import re
from functools import lru_cache

from protego import Protego

from hearch.crawl.fetch import PRODUCT, Wanted

ROBOTS_WANTED = Wanted(512 * 1024, cut_when_longer=True, text_only=False)
ROBOTS_SECONDS = 86_400

_TAG_PART = re.compile(r"\s*(?:([\w-]+)\s*:)?\s*(.*?)\s*", re.DOTALL)
_TAGS_WITH_A_VALUE = {"max-snippet", "max-image-preview", "max-video-preview", "unavailable_after"}


class Rules:
    def __init__(self, text: str, agent: str = PRODUCT) -> None:
        self._parsed = Protego.parse(text)
        self._agent = agent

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
    is_utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    return content.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")


def header_directives(robots_tag: str) -> set[str]:
    """The directives of an X-Robots-Tag header that are meant for every crawler, or for this one."""
    found: set[str] = set()
    addressee = ""
    for part in robots_tag.lower().split(","):
        if match := _TAG_PART.fullmatch(part):
            if match[1] and match[1] not in _TAGS_WITH_A_VALUE:
                addressee = match[1]
            if addressee in ("", PRODUCT.lower()):
                found.update(("noindex", "nofollow") if match[2] == "none" else match[2].split())
    return found
