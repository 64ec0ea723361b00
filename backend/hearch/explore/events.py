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
class Via:
    """The query that brought a result."""

    kind: Kind
    query: str
    lang: str = ""

    def as_json(self) -> dict[str, str]:
        return {"kind": self.kind.value, "query": self.query} | ({"lang": self.lang} if self.lang else {})


def notice(message: str) -> Event:
    return {"type": "notice", "message": message}
