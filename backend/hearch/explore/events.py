"""What exploring tells its client, one event a line."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

Event = dict[str, Any]
"""As in the API's Event schema. A stream also yields None as a tick while it waits."""


class Kind(StrEnum):
    REPHRASED = "rephrased"
    LATERAL = "lateral"
    ANTI_SEO = "anti_seo"
    TRANSLATED = "translated"


class Group(StrEnum):
    RABBIT_HOLES = "rabbit_holes"
    OTHER_LANGUAGES = "other_languages"


@dataclass(frozen=True, slots=True)
class Link:
    """What ties a subject to the user's query."""

    sites: int
    """How many write about both; with none, it is only near in meaning."""
    url: str = ""
    title: str = ""
    """Of one post that has both."""

    def as_json(self) -> dict[str, Any]:
        page = {"page": {"url": self.url, "title": self.title}} if self.url else {}
        return {"sites": self.sites, **page}


@dataclass(frozen=True, slots=True)
class Via:
    """The query that brought a result."""

    kind: Kind
    query: str
    lang: str = ""
    link: Link | None = None

    def as_json(self) -> dict[str, Any]:
        more = {"lang": self.lang, "link": self.link and self.link.as_json()}
        return {"kind": self.kind.value, "query": self.query} | {k: v for k, v in more.items() if v}


def notice(message: str) -> Event:
    return {"type": "notice", "message": message}
