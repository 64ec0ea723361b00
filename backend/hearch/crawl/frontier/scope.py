"""How much of a site the crawler may enter."""

import re
from urllib.parse import urlsplit

from hearch.page.model import Page, PageKind
from hearch.page.urls import is_on_large_platform, site_of, site_root, url_key
from hearch.store import scopes
from hearch.store.database import Database
from hearch.store.scopes import Scope, ScopeKind
from hearch.store.sites import Origin, Site

_PART_OF_A_SITE = re.compile(
    r"\w*(?:blog|log|post|article|note|journal|diar[yi]o?|writing|essay|news|feed|rss|archive|comment|forum|wiki"
    r"|word|thought|text|page|categor\w+|tag|site|home|main|content|docs?)s?|wp|wordpress|[a-z]{2}(?:-[a-z]{2,4})?|\d+",
    re.IGNORECASE,
)


class SiteScope:
    def __init__(self, db: Database, site: Site) -> None:
        self._site = site.name
        self.scopes = scopes.of_site(db, site.id)
        found_by_hearch = not site.is_chosen or site.former_origin not in ("", Origin.IMPORT)
        is_tenant = bool(self.scopes) and not site.is_chosen
        self.is_whole_site = (found_by_hearch and not is_tenant) or any(
            scope.kind is ScopeKind.SITE for scope in self.scopes
        )

    @property
    def is_single_pages(self) -> bool:
        return not self.is_whole_site and all(scope.kind is ScopeKind.PAGE for scope in self.scopes)

    def folder_of(self, url: str) -> str:
        """The added path that holds this address, or else the address."""
        paths = (it.url for it in self.scopes if it.kind is ScopeKind.PATH and it.covers(url_key(url)))
        return next(paths, url)

    def covers(self, url: str) -> bool:
        return site_of(url) == self._site and self.covers_key(url_key(url))

    def covers_key(self, key: str) -> bool:
        return self.is_whole_site or any(scope.covers(key) for scope in self.scopes)


def guessed_kind(url: str) -> ScopeKind:
    """What an address means when the user does not say: its site, unless it may be a blog in a folder."""
    if is_on_large_platform(url):
        return ScopeKind.PAGE
    below_root = url_key(url).removeprefix(url_key(site_root(url))).strip("/")
    may_be_folder = below_root and not urlsplit(url).query and not {"/", "."} & set(below_root)
    return ScopeKind.UNDECIDED if may_be_folder else ScopeKind.SITE


def decided_kind(scope: Scope, page: Page) -> ScopeKind:
    """A folder's front page links mostly to pages beneath it. A post links to its siblings."""
    inner = {url_key(link.url) for link in page.links if site_of(link.url) == site_of(page.url)}
    inner.discard(url_key(page.url))
    beneath = sum(map(scope.covers, inner))
    is_folder = beneath and (page.kind is PageKind.LISTING or 2 * beneath >= len(inner))
    return ScopeKind.PATH if is_folder else ScopeKind.SITE


def other_canonical(page: Page) -> str:
    """The key of the different page on the same site that this one defers to, or empty."""
    if page.canonical and site_of(page.canonical) == site_of(page.url):
        key = url_key(page.canonical)
        return key if key != url_key(page.url) else ""
    return ""


def tenant_folder(home: str, urls: list[str]) -> str:
    """The folder of `home`, if that is one writer's on a host of many: all these addresses are inside it."""
    root = site_root(home)
    name, is_folder, _ = home.removeprefix(root).partition("?")[0].partition("/")
    if (
        (not is_folder and "." in name)
        or not name
        or _PART_OF_A_SITE.fullmatch(name)
        or not home.startswith(root)
    ):
        return ""
    folder = Scope(ScopeKind.PATH, f"{root}{name}/")
    return folder.url if all(folder.covers(url_key(url)) for url in urls) else ""
