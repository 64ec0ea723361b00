"""What the readers of files hand over: a site to queue, a page to store, or a row that is neither."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from hearch.errors import InputError
from hearch.page.markup import one_line, storable
from hearch.page.model import Page
from hearch.page.urls import is_feed_service, site_of, site_root, typed_address
from hearch.store.pages import Body
from hearch.store.scopes import ScopeKind

_MAX_TITLE = 200
# The password and the parameters of an address that a message quotes.
_MAYBE_SECRET = re.compile(r"(?<=:)[^\s/:@]+(?=@)|(?<=\?)[\w%-]+=[^\s']*")
_FEED_PART = re.compile(
    r"""/(?: (?:feeds?|rss2?|atom|posts_feed)(?:\.\w+)?(?:/.*)? | [^/]*\.(?:xml|rss2?|atom|rdf) )$""",
    re.IGNORECASE | re.VERBOSE,
)
_FEED_QUERY = re.compile(r"(?:^|&)(?:feed|format|type|alt|mode)=(?:rss|atom|feed)", re.IGNORECASE)
_FEED_FILTER = re.compile(r"/(?:tags?|categor(?:y|ies)|api|xml|data)(?:/.*)?$")


@dataclass(frozen=True, slots=True)
class SiteEntry:
    url: str
    """The same as `feed` when only the feed can say whose it is."""
    feed: str = ""
    title: str = ""
    scope: ScopeKind | None = None
    """Set only by Hearch's own export, for a path or a single page."""


@dataclass(frozen=True, slots=True)
class Document:
    page: Page
    """Its address is empty when only `external_id` names it."""
    external_id: str = ""
    body: Body | None = None


@dataclass(frozen=True, slots=True)
class Problem:
    place: str
    cause: str

    def __str__(self) -> str:
        return _MAYBE_SECRET.sub("…", f"{self.place}: {self.cause}")


class Remark(Problem):
    """A doubt about a row that is kept all the same."""


def site_entry(place: str, address: str, feed: str = "", title: str = "") -> SiteEntry | Problem:
    """Either address may be missing or broken, and `address` may really be a feed's."""
    found, faults = [], []
    for text in (address, re.sub(r"^feed:(?://)?", "", feed.strip())):
        try:
            found.append(_web_address(text) if text.strip() else "")
        except InputError as error:
            found.append("")
            faults.append(str(error))
    url, feed = found
    if not url and not feed:
        return Problem(place, faults[0] if faults else "no address")
    home = _home_of_feed(url or feed)
    if home is not None and not feed:
        feed = url
    return SiteEntry(home or url or site_root(feed), feed, one_line(storable(title))[:_MAX_TITLE])


def _web_address(text: str) -> str:
    if "@" in text.partition("/")[0]:
        raise InputError(f"{text.strip()[:200]!r} is an e-mail address")
    return typed_address(text)


def _home_of_feed(url: str) -> str | None:
    """The page that a feed's address lies under, or None if this does not look like a feed's."""
    parts = urlsplit(url)
    if is_feed_service(url):
        return url
    folder, count = _FEED_PART.subn("", parts.path)
    if not count and not _FEED_QUERY.search(parts.query):
        return None
    folder = _FEED_FILTER.sub("", folder if count else re.sub(r"/[^/]*\.\w+$", "", folder))
    home = f"{parts.scheme}://{parts.netloc}{folder.rstrip('/')}/"
    # On a platform, the feed's address names its writer.
    return home if site_of(home) == site_of(url) else site_root(url)
