"""Checks an answer that would add, replace or remove a page against the site's other answers.

Two controls need no list of phrases: an address that cannot exist must answer differently, and a page that
the library holds must still be there. These make requests, so they run before the visit's transaction.
"""

import secrets
import time
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from urllib.parse import urljoin

from hearch.crawl.fetch.client import PoliteClient
from hearch.crawl.fetch.request import Failed, Fetched, Forbidden, Gone, Redirected, Wall, Walled
from hearch.crawl.ingest import likeness
from hearch.crawl.ingest.documents import WANTED
from hearch.crawl.ingest.likeness import FEW_WORDS, inner_links, is_bare, is_same_answer, is_still
from hearch.page.feed import Feed
from hearch.page.model import Depth, Page, PageKind
from hearch.page.urls import host_of, is_on_large_platform, origin_of, owner_at, site_of, site_root, url_key
from hearch.store import pages, site_pages, sites
from hearch.store.database import Database
from hearch.store.frontier import Job, JobKind
from hearch.store.pages import Source
from hearch.store.sites import Site

Read = Callable[[str, Fetched], Page | None]

_CAUSES = {
    Wall.CHALLENGE: "answers with a bot challenge",
    Wall.PORTAL: "answers with a network's sign-in page (a captive portal)",
    Wall.PARKED: "answers with the page of a parked domain",
    Wall.SOFT_404: "answers with its page for addresses that do not exist (a soft 404)",
    Wall.SHELL: "answers with an empty shell that needs JavaScript",
    Wall.CATCH_ALL: "answers every address with one page, as a bot wall, a portal or a parked domain does",
    Wall.SITE_WIDE: "has lost or changed all its pages at once",
}
_WANTED = WANTED[JobKind.PAGE]
_WITNESSES = 3
_LINKS_OF_A_SITE = 5
_WELL_SECONDS, _UNWELL_SECONDS = 10, 60
_SHORT_ANSWERS_KEPT = 8
_REMEMBERED_SITES = 2000


class _UnansweredError(Exception):
    """A control could not be asked, so nothing is known."""

    def __init__(self, failure: Failed) -> None:
        self.failure = failure


class Verifier:
    def __init__(self, db: Database, client: PoliteClient, read: Read) -> None:
        self._db, self._client, self._read = db, client, read
        self._nowhere: dict[int, Page | None] = {}
        self._well_until: dict[int, float] = {}
        self._unwell_until: dict[int, float] = {}
        self._short: dict[int, deque[Page]] = defaultdict(lambda: deque(maxlen=_SHORT_ANSWERS_KEPT))

    def check_page(self, site: Site, job: Job, page: Page, content: bytes) -> Walled | Failed | None:
        try:
            return self._check_page(site, job, page, content)
        except _UnansweredError as error:
            is_harmless = not site_pages.has(self._db, page.url) and (job.failures or not is_bare(page))
            return None if is_harmless else error.failure

    def _check_page(self, site: Site, job: Job, page: Page, content: bytes) -> Walled | None:
        stored, is_start = pages.find(self._db, page.url), job.kind in (JobKind.START, JobKind.FEED)
        held = stored.page if stored else None
        # A notice in the site's own theme may carry the title of its front page, or of all its pages.
        is_known = is_still if held and held.depth is Depth.LISTED else likeness.keeps_its_text
        if held and is_known(held, page):
            return None
        has_shrunk = held is not None and 2 * page.words < held.words
        if wall := likeness.marked_wall(page, content, is_suspect=False):
            return _walled(wall, page.url)
        if has_shrunk and likeness.marked_wall(page, content, is_suspect=True) is Wall.SHELL:
            return _walled(Wall.SHELL, page.url)
        if not held and not is_bare(page) and (page.noindex or (is_start and page.feeds)):
            return None
        nowhere = self._probe(site, page.url, afresh=bool(held) or is_bare(page))
        if nowhere and is_same_answer(page, nowhere):
            if job.kind is JobKind.START and self._is_real_front(page, content, held):
                return None
            wall = likeness.marked_wall(page, content, is_suspect=True)
            is_local = not (wall or job.kind is JobKind.START) and (
                self._is_well(site, page.url, or_front=True) if site.pages else not is_bare(page)
            )
            return _walled(wall or (Wall.SOFT_404 if is_local else Wall.CATCH_ALL), page.url)
        if held and (held.depth > Depth.LISTED or is_bare(page)) and not is_still(held, page):
            return self._check_change(site, page, content)
        return None if is_start else self._check_repeats(site, page)

    def check_loss(self, site: Site, job: Job, answer: Gone | Forbidden | Redirected) -> Walled | None:
        """A page leaves only while the rest of its site is well, unless the site says so in plain terms."""
        rules = self._client.rules(job.url)
        is_meant = (isinstance(answer, Gone) and answer.is_deliberate) or not (
            rules and rules.allows(job.url)
        )
        if is_meant or not (stored := pages.find(self._db, job.url)):
            return None
        # Stale feeds and sitemaps name many dead pages, which need not each cost a second request.
        is_dead_link = isinstance(answer, Gone) and stored.source is not Source.FETCH
        if is_dead_link and time.monotonic() < self._well_until.get(site.id, 0):
            return None
        if self._is_well(site, job.url, or_front=not isinstance(answer, Forbidden)):
            return None
        what = f"{job.url} redirects to {answer.url}" if isinstance(answer, Redirected) else answer.reason
        return Walled(Wall.SITE_WIDE, f"{what}, and the site's other pages are not to be had either")

    def check_move(self, site: Site, job: Job, redirect: Redirected) -> Walled | None:
        """For a start address that leads to another site."""
        known = sites.at(self._db, redirect.url)
        is_familiar = owner_at(redirect.url) == owner_at(job.url) or (
            known and (known.pages or known.is_chosen)
        )
        is_lasting = redirect.permanent or (is_familiar and not site.pages)
        if not is_lasting or is_on_large_platform(redirect.url):
            how = "" if redirect.permanent else " for now, as behind a captive portal,"
            return Walled(
                Wall.DETOUR,
                f"{job.url} redirects{how} to {origin_of(redirect.url)}; add that if it is the site",
            )
        url, answer = self._client.get_now(redirect.url, _WANTED)
        page = self._read(url, answer) if isinstance(answer, Fetched) else None
        if page and isinstance(answer, Fetched):
            wall = likeness.marked_wall(page, answer.content, is_suspect=False)
            if wall and wall is not Wall.SHELL:
                return _walled(wall, job.url)
            with suppress(_UnansweredError):
                nowhere = self._probe(site, url, afresh=True) if is_bare(page) and not wall else None
                if nowhere and is_same_answer(page, nowhere):
                    return _walled(Wall.CATCH_ALL, job.url)
        held = pages.find(self._db, job.url)
        if not site.pages or (held and page and is_still(held.page, page)) or self._is_well(site, job.url):
            return None
        if page and page.feeds and site.title in (page.site_name, page.title):
            return None
        return Walled(Wall.PARKED, f"{job.url} redirects to {origin_of(url)}, which has none of its pages")

    def has_first_entry(self, feed: Feed, site: Site) -> bool:
        """Whether the first entry that the feed puts on this site is really there."""
        entry = next((entry for entry in feed.entries if site_of(entry.url) == site.name), None)
        if entry is None or site_pages.has(self._db, entry.url):
            return entry is not None
        page = self._page_at(entry.url)
        return page is not None and is_still(entry, page)

    def _is_real_front(self, page: Page, content: bytes, held: Page | None) -> bool:
        """Many sites answer an unknown address with their front page."""
        for url in inner_links(page)[:_WITNESSES]:
            if (linked := self._page_at(url)) and not is_same_answer(page, linked) and linked.words:
                return not likeness.marked_wall(page, content, is_suspect=True)
        is_an_essay = page.words >= FEW_WORDS and b"<form" not in content.lower()
        return is_an_essay and not held and not likeness.marked_wall(page, content, is_suspect=True)

    def _check_change(self, site: Site, page: Page, content: bytes) -> Walled | None:
        """For a page that has become another. One page may, and a site that was built anew."""
        witnesses = 0
        for _, answer in self._witnesses(site, page.url, or_front=True):
            if answer:
                wall = likeness.marked_wall(page, content, is_suspect=True) or Wall.CATCH_ALL
                return _walled(wall, page.url) if is_same_answer(page, answer) else None
            witnesses += 1
        if not witnesses or page.feeds or len(inner_links(page)) >= _LINKS_OF_A_SITE:
            return None
        return _walled(likeness.marked_wall(page, content, is_suspect=True) or Wall.SITE_WIDE, page.url)

    def _check_repeats(self, site: Site, page: Page) -> Walled | None:
        """One short answer at three unrelated addresses is a notice that the probe did not reach."""
        if page.words >= FEW_WORDS or page.canonical or page.published or page.kind is PageKind.LISTING:
            return None
        key, earlier = url_key(page.url), self._short[site.id]
        unrelated = (
            it for it in earlier if not (key.startswith(url_key(it.url)) or url_key(it.url).startswith(key))
        )
        copies = tuple(other.url for other in unrelated if is_same_answer(page, other))
        earlier.append(page)
        return (
            Walled(Wall.SOFT_404, _walled(Wall.SOFT_404, page.url).reason, copies)
            if len(copies) > 1
            else None
        )

    def _is_well(self, site: Site, url: str, or_front: bool = False) -> bool:
        if time.monotonic() < self._unwell_until.get(site.id, 0):
            return False
        if any(answer and is_still(held, answer) for held, answer in self._witnesses(site, url, or_front)):
            self._well_until[site.id] = time.monotonic() + _WELL_SECONDS
            return True
        self._unwell_until[site.id] = time.monotonic() + _UNWELL_SECONDS
        return False

    def _witnesses(self, site: Site, url: str, or_front: bool) -> Iterator[tuple[Page, Page | None]]:
        """Other pages as held, and as they are now. The front page is a last resort: it outlives faults."""
        held = site_pages.some_fetched(self._db, site.id, url, _WITNESSES + 1)
        posts = [page for page in held if url_key(page.url) != url_key(site.url)][:_WITNESSES]
        for page in posts or (held if or_front else ()):
            yield page, self._page_at(page.url)

    def _probe(self, site: Site, url: str, afresh: bool) -> Page | None:
        """What the site answers for an address that cannot exist, if that is a page."""
        if len(self._nowhere) > _REMEMBERED_SITES:
            for memory in (self._nowhere, self._well_until, self._unwell_until, self._short):
                memory.clear()
        if not afresh and site.id in self._nowhere:
            return self._nowhere.get(site.id)
        beside = site_root(url) if url_key(url) == site_of(url) else url.partition("?")[0].rstrip("/")
        url, answer = self._client.get_now(urljoin(beside, f"hearch-probe-{secrets.token_hex(6)}"), _WANTED)
        if isinstance(answer, Failed) and not answer.page_only:
            raise _UnansweredError(answer)
        page = self._nowhere[site.id] = self._read(url, answer) if isinstance(answer, Fetched) else None
        return page

    def _page_at(self, url: str) -> Page | None:
        url, answer = self._client.get_now(url, _WANTED)
        return self._read(url, answer) if isinstance(answer, Fetched) else None


def _walled(wall: Wall, url: str) -> Walled:
    return Walled(wall, f"{url if wall in (Wall.SOFT_404, Wall.SHELL) else host_of(url)} {_CAUSES[wall]}")
