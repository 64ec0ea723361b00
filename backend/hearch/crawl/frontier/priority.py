"""Which address or site goes first. Lower priorities do."""

import re
import zlib
from urllib.parse import unquote

from hearch.crawl.frontier.traps import calendar_year
from hearch.page.model import Page
from hearch.settings import Settings
from hearch.store.frontier import Job, JobKind, NewJob

AFTER_TRIAL = 1_000_000
"""Added to the priority of what a site on trial does not need yet."""
ARCHIVE_PRIORITIES = 10
WHOLE_ARCHIVE, PAGING, BY_DATE, BY_TAG = range(4)

_OPENING_PRIORITY = {
    JobKind.START: 0,
    JobKind.FEED: 1,
    JobKind.ICON: 2,
    JobKind.SITEMAP: 3,
    JobKind.OLDER_FEED: 90,
}
_WANTED_PRIORITY = 2.5
_PAGE_PRIORITY = 100
_LISTING_COST = 4
_CHARACTERS_A_POINT = 200
_TOPIC_IN_LINK_GAIN = 3
_TOPIC_IN_PAGE_GAIN = 1
_MOST_TOPICS_COUNTED = 3
_OTHER_LANGUAGE_COST = 5
# A calendar always has a next month, so each leaf uses up much of the depth limit.
_CALENDAR_DEPTH = 7
_LISTING = re.compile(
    r"[/?&](?:tags?|categor\w+|labels?|authors?|search|page|paged)[/=]|/\d{4}(?:/\d\d?){0,2}/?$"
)
_ARCHIVES = {
    PAGING: re.compile(
        r"/(?:page|p[aá]gina|seite)[/_-]?\d+(?:/(?:index\.html)?|\.html)?$|[?&](?:paged?|start|updated-max)="
    ),
    WHOLE_ARCHIVE: re.compile(
        r"/(?:archi[vw](?:e|es|os?)?|all(?:-?posts)?|posts|blog|articles|writing|notes|essays|sitemap)"
        r"(?:/(?:index\.html)?|\.html|\.php)?$"
    ),
    BY_DATE: re.compile(r"/(?:19|20)\d\d(?:/\d\d?){0,2}/?$|[?&]m=\d{4,8}$|_archive\.html$"),
    BY_TAG: re.compile(
        r"/(?:tags?|categor\w+|labels?|authors?|series|etiquetas?)(?:/|$)|[?&](?:tag|cat|author)="
    ),
}


def archive_rank(url: str) -> int | None:
    """How good a list of posts the address promises, the best first; None for what may be a post."""
    return max((rank for rank, shape in _ARCHIVES.items() if shape.search(url.lower())), default=None)


def archive_job(url: str, rank: int) -> NewJob:
    return NewJob(url, JobKind.ARCHIVE, 1, ARCHIVE_PRIORITIES + rank + scatter(url) / 2)


def wanted_job(url: str) -> NewJob:
    """For a post that is new since the last visit, or a page that was shown."""
    return NewJob(url, JobKind.PAGE, 1, _WANTED_PRIORITY)


def deeper_job(url: str) -> NewJob:
    """For a page that the library already holds in part."""
    return NewJob(url, JobKind.PAGE, 1, _PAGE_PRIORITY + 1)


def is_wanted(job: Job) -> bool:
    return job.priority == _WANTED_PRIORITY and not job.interval


def opening_job(url: str, kind: JobKind, after_trial: bool = False) -> NewJob:
    """A start page, feed, icon or sitemap. These come before any other page of their site."""
    return NewJob(url, kind, 0, _OPENING_PRIORITY[kind] + AFTER_TRIAL * after_trial)


def scatter(text: str) -> float:
    """A repeatable number in 0..1, so that a sample or a list is not taken in alphabetical order."""
    return zlib.crc32(text.encode()) / 2**32


class Steering:
    """Scores the links of one page by the user's topics and languages."""

    def __init__(self, settings: Settings, source: Page | None = None) -> None:
        self._topics = [topic.casefold() for topic in settings.topics]
        self._source_cost = 0.0
        if source is not None:
            self._source_cost -= _TOPIC_IN_PAGE_GAIN * self._topics_in(source.title, source.text)
            if settings.crawl_languages and source.lang and source.lang not in settings.crawl_languages:
                self._source_cost += _OTHER_LANGUAGE_COST

    def page_job(self, url: str, source_depth: int, link_text: str = "") -> NewJob:
        depth = source_depth + (_CALENDAR_DEPTH if calendar_year(url) else 1)
        shape = _LISTING_COST * bool(_LISTING.search(url)) + len(url) / _CHARACTERS_A_POINT
        return NewJob(url, JobKind.PAGE, depth, _PAGE_PRIORITY + depth + shape + self._cost(url, link_text))

    def site_priority(self, url: str, hops: int, link_text: str = "") -> float:
        return hops + self._cost(url, link_text)

    def _cost(self, url: str, link_text: str) -> float:
        gain = _TOPIC_IN_LINK_GAIN * self._topics_in(unquote(url), link_text) if self._topics else 0
        return self._source_cost - gain + scatter(url)

    def _topics_in(self, *texts: str) -> int:
        text = " ".join(texts).casefold().replace("-", " ") if self._topics else ""
        return min(_MOST_TOPICS_COUNTED, sum(topic.replace("-", " ") in text for topic in self._topics))
