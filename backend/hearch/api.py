"""What programs use: `from hearch import Hearch`. The commands go through it too."""

import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from hearch import locks
from hearch.errors import HearchError, InputError
from hearch.library import Library
from hearch.settings import load_settings
from hearch.sites import curation, reports
from hearch.store import frontier
from hearch.store.scopes import ScopeKind
from hearch.store.sites import Preference, Site

if TYPE_CHECKING:
    from hearch.rank.results import Results
    from hearch.transfer import ImportReport

Progress = Callable[[str], AbstractContextManager[Callable[[int, int], None]]]
"""Is given the name of a long step, and then told how much of it is done, and of how much."""

_MAX_RESULTS = 1000
_POLL_SECONDS = 0.2
_OFFLINE_PATIENCE_SECONDS = 3


@dataclass(frozen=True, slots=True)
class AddedSite:
    site: str
    address: str
    """What was really added, which leaves out anything that looks like a secret."""
    pages: int
    problem: str = ""
    """Why the site, or part of it, could not be read."""
    warning: str = ""


@dataclass(frozen=True, slots=True)
class Find:
    url: str
    title: str
    snippet: str
    site: str
    lang: str
    published: str | None
    good: bool
    via: str
    """The query that brought it; empty for a direct result."""
    summary: str
    """Of a page in another language."""


@dataclass(frozen=True, slots=True)
class Finds:
    results: list[Find] = field(default_factory=list)
    suggestions: list[str] = field(default_factory=list)
    rabbit_holes: list[Find] = field(default_factory=list)
    other_languages: list[Find] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


class Hearch:
    """The library in a folder; by default, the user's own. It works with or without a running server.

    Each failure that a user can act on is a `HearchError`.
    """

    def __init__(self, home: str | PathLike[str] | None = None, progress: Progress | None = None) -> None:
        self._library = Library(load_settings(Path(home).expanduser().absolute() if home else None))
        self._progress: Progress = progress or (lambda _: nullcontext(lambda done, total: None))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._library.db.close()

    @property
    def is_served(self) -> bool:
        """Whether a server runs on this library, and so crawls what is queued."""
        return locks.is_held(self._library.settings.home, locks.SERVER_LOCK)

    def add(self, url: str, scope: Literal["site", "path", "page"] | None = None) -> AddedSite:
        """Queues a site, or has it checked for changes. A server crawls it, and so does `wait`."""
        if scope not in (None, "site", "path", "page"):
            raise InputError(f"a scope is site, path or page, and not {scope!r}")
        added = curation.add_site(self._library.db, url, ScopeKind(scope) if scope else None, refresh=True)
        return AddedSite(added.site.name, added.address, added.site.pages, warning=added.notice)

    def wait(self, *added: AddedSite) -> list[AddedSite]:
        """Returns when these sites are crawled and searchable, with how each has fared."""
        from hearch.crawl.discovery.site_rank import rank_sites

        crawled = self._crawl([each.address for each in added])
        rank_sites(self._library.db)
        self.catch_up()
        return [
            AddedSite(site.name, address, 0, site.problem or "it is blocked.")
            if site.preference is Preference.BLOCK
            else AddedSite(site.name, address, site.pages, site.problem, site.warning)
            for address, site in crawled
        ]

    def import_file(self, path: str | PathLike[str], *, catch_up: bool = True) -> "ImportReport":
        """Queues the sites that a file lists, and stores the pages that it holds."""
        from hearch.transfer import import_file

        file = Path(path).expanduser()
        with self._progress(f"Kilobytes of {file.name}") as tell:
            report = import_file(self._library.db, file, lambda done, size: tell(done // 1000, size // 1000))
        if report.pages and catch_up:
            self.catch_up()
        return report

    def catch_up(self) -> None:
        """Makes every stored page searchable. After many imports, doing so once is quicker."""
        with self._progress("Indexing") as tell:
            self._library.catch_up(tell)

    def search(
        self, query: str, limit: int = 10, *, careful: bool = True, explain: bool = False
    ) -> "Results":
        """With `careful`, a model reads the best results before they are ordered and called good."""
        from hearch.rank.options import Options

        _check_limit(limit)
        with self._progress("Indexing") as tell:
            self._library.index.update(tell)
        return self._library.searcher.search(query, Options(careful=careful, explain=explain), limit)

    def explore(self, query: str, limit: int = 10, *, llm: bool | None = None) -> Finds:
        """A careful search, and where it leads. Left at None, `llm` follows the setting `llm_mode`."""
        from hearch.rank.options import Options

        _check_limit(limit)
        self.catch_up()
        with self._progress("Finding subjects") as tell:
            self._library.explorer.catch_up(tell)
        stream = self._library.explorer.explore(query, Options(careful=True), limit, llm)
        events, finds = [event for event in stream if event], Finds()
        summaries = {event["url"]: event["summary"] for event in events if event["type"] == "summary"}
        for event in events:
            pages: list[Find] = getattr(finds, event.get("group", "results"))
            pages.extend(_find(result, summaries) for result in event.get("results", ()))
            finds.suggestions.extend(via["query"] for via in event.get("queries", ()))
            finds.notices.extend(filter(None, (event.get("notice"), event.get("message"))))
        return finds

    def status(self) -> dict[str, Any]:
        """As the route of that name."""
        return self._library.status()

    def _crawl(self, addresses: list[str]) -> list[tuple[str, Site]]:
        from hearch.background.stages import CRAWLING_ADDITIONS, INDEXING
        from hearch.background.supervisor import Supervisor

        library, db, started = self._library, self._library.db, time.time()
        # If the indexer fails, the crawl still runs to its end, and catching up then names the cause.
        crawler, indexer = Supervisor(library, [CRAWLING_ADDITIONS]), Supervisor(library, [INDEXING])
        with closing(crawler), closing(indexer), self._progress("Crawling") as tell:
            while True:
                # Looked up by address each time, since a site may move or merge while it is crawled.
                found = {(site := curation.find_site(db, url)).id: (url, site) for url in addresses}
                if not (working := [site for _, site in found.values() if reports.is_working(site)]):
                    return list(found.values())
                if obstacle := self._obstacle(started):
                    raise HearchError(f"queued, but not crawled. {obstacle}")
                if not self.is_served:
                    crawler.tend()
                    indexer.tend()
                if crawler.problem:
                    raise HearchError(crawler.problem)
                known = sum(frontier.known(db, site_id) for site_id in found)
                tell(known - sum(frontier.waiting(db, site.id) for site in working), known)
                time.sleep(_POLL_SECONDS)

    def _obstacle(self, waiting_since: float) -> str:
        from hearch.crawl import budget, outages

        db = self._library.db
        if (allowance := budget.allowance(db, self._library.settings)).ceiling is None:
            return allowance.message
        if (outage := outages.current(db)) and outage.checked_at > waiting_since + _OFFLINE_PATIENCE_SECONDS:
            return f"{outages.MESSAGE} `hearch doctor` says more."
        return ""


def _check_limit(limit: int) -> None:
    if not 1 <= limit <= _MAX_RESULTS:
        raise InputError(f"limit must be from 1 to {_MAX_RESULTS:,}")


def _find(result: Mapping[str, Any], summaries: Mapping[str, str]) -> Find:
    return Find(
        **{name: result[name] for name in ("url", "title", "snippet", "site", "lang", "published", "good")},
        via=result.get("via", {}).get("query", ""),
        summary=summaries.get(result["url"]) or result.get("summary", ""),
    )
