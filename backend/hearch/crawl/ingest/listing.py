"""Makes a found site's posts searchable from its sitemaps and archive pages, with no request for each."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from hearch.crawl.frontier.priority import ARCHIVE_PRIORITIES, PAGING, archive_job, archive_rank
from hearch.crawl.frontier.queueing import Queue
from hearch.page import slugs
from hearch.page.markup import one_line
from hearch.page.model import Depth, Link, Page, PageKind
from hearch.page.sitemap import Sitemap
from hearch.page.urls import url_key
from hearch.settings import Settings
from hearch.store import frontier, pages, site_pages
from hearch.store.database import Database
from hearch.store.frontier import JobKind, Outcome
from hearch.store.pages import Source
from hearch.store.sites import Site
from hearch.text.language import detect_language
from hearch.text.sentences import count_words

_MOST_ARCHIVE_PAGES = 100
_MOST_TITLE_CHARACTERS = 200
_WHOLE_LIST_SHARE = 0.8
_LEAST_WHOLE_LIST = 15
_NO_TITLE = re.compile(r"\W*(?:\d+\W*\w{0,12}|https?://\S+|[\d\W]*)\W*")


@dataclass(frozen=True, slots=True)
class Lister:
    db: Database
    settings: Settings
    site: Site
    queue: Queue

    def take_sitemap(self, sitemap: Sitemap) -> None:
        self.queue.add_sitemap(replace(sitemap, pages=()))
        dates = dict(zip(sitemap.pages, sitemap.dates, strict=False))
        posts = {
            near: dates.get(url, "") for url in sitemap.pages if self._is_post(near := self.queue.near(url))
        }
        self._list([_listed(url, "", date) for url, date in posts.items()])

    def take_links(self, page: Page, is_archive: bool) -> None:
        """A link's text is a title only on a page that lists posts. Elsewhere it is part of a sentence."""
        links = [
            replace(link, url=near)
            for link in page.links
            if not link.nofollow and self.queue.may_fetch(near := self.queue.near(link.url))
        ]
        titles = {}
        if is_archive or page.kind is PageKind.LISTING:
            self._queue_archives(links)
            titles = _titles(links)
        posts = {url_key(link.url): link.url for link in links if self._is_post(link.url)}
        self._list([_listed(url, titles.get(key, ""), "") for key, url in posts.items()])

    def _is_post(self, url: str) -> bool:
        return (
            self.queue.may_fetch(url) and archive_rank(url) is None and url_key(url) != url_key(self.site.url)
        )

    def _queue_archives(self, links: Iterable[Link]) -> None:
        ranked = {(rank, link.url) for link in links if (rank := archive_rank(link.url)) is not None}
        room = max(0, _MOST_ARCHIVE_PAGES - frontier.known(self.db, self.site.id, JobKind.ARCHIVE))
        frontier.add(self.db, self.site.id, [archive_job(url, rank) for rank, url in sorted(ranked)[:room]])

    def _list(self, found: list[Page]) -> None:
        db, site = self.db, self.site
        titled = [page for page in found if page.title]
        lang = site_pages.usual_language(db, site.id) or detect_language("\n".join(it.title for it in titled))
        room = self.settings.site_pages - site.pages
        for page in titled:
            held, job = site_pages.listed_title(db, page.url), frontier.find(db, site.id, page.url)
            if job and (job.outcome is not Outcome.WAITING or job.kind is not JobKind.PAGE):
                continue
            if held is None and (room > 0 or self.queue.makes_room(page.url)):
                room -= 1
                pages.save(db, replace(page, lang=lang, penalty=site.penalty or 0.0), site.id, Source.LIST)
                frontier.forget_page(db, site.id, url_key(page.url))
            elif held == slugs.title_in(page.url) != page.title and held:
                site_pages.retitle(db, page.url, page.title)
        self.queue.add_pages(page.url for page in found if not (page.title or site_pages.has(db, page.url)))
        if len(titled) >= max(_LEAST_WHOLE_LIST, _WHOLE_LIST_SHARE * max(len(found), site.pages)):
            frontier.call_off(db, site.id, JobKind.ARCHIVE, ARCHIVE_PRIORITIES + PAGING)


def _listed(url: str, title: str, date: str) -> Page:
    published = slugs.date_in(url) or date
    return Page(url, title or slugs.title_in(url), "", published=published, depth=Depth.LISTED)


def _titles(links: list[Link]) -> dict[str, str]:
    """For each address, its longest link text that no other address has, as "Read more" does."""
    pairs = {(url_key(link.url), one_line(link.text)[:_MOST_TITLE_CHARACTERS]) for link in links}
    uses = Counter(text for _, text in pairs)
    telling = [(key, text) for key, text in pairs if uses[text] == 1 and not _NO_TITLE.fullmatch(text)]
    return dict(sorted(telling, key=lambda pair: (count_words(pair[1]), pair[1])))
