"""The parts of a site that the user added."""

from dataclasses import dataclass
from enum import StrEnum

from hearch.page.urls import url_key
from hearch.store.database import Database


class ScopeKind(StrEnum):
    SITE = "site"
    PATH = "path"
    PAGE = "page"
    UNDECIDED = "undecided"
    """An address such as /cooking/, which may be a whole blog or one post. Its first visit tells."""


@dataclass(frozen=True, slots=True)
class Scope:
    kind: ScopeKind
    url: str

    def covers(self, key: str) -> bool:
        """Whether the page with this key, on the same site, is inside."""
        if self.kind is ScopeKind.SITE:
            return True
        own = url_key(self.url)
        return key == own or (self.kind is not ScopeKind.PAGE and key.startswith((f"{own}/", f"{own}?")))


def of_site(db: Database, site_id: int) -> list[Scope]:
    rows = db.rows("SELECT kind, url FROM scopes WHERE site_id = ?", [site_id])
    return [Scope(ScopeKind(row["kind"]), row["url"]) for row in rows]


def add(db: Database, site_id: int, scope: Scope) -> None:
    db.write("INSERT OR IGNORE INTO scopes VALUES (?, ?, ?)", [site_id, scope.kind, scope.url])


def remove(db: Database, site_id: int, scope: Scope) -> None:
    db.write(
        "DELETE FROM scopes WHERE site_id = ? AND kind = ? AND url = ?", [site_id, scope.kind, scope.url]
    )
