"""When to look at an address again: sooner after a change, later after none."""

import math
from dataclasses import dataclass
from datetime import datetime

from hearch.crawl.frontier.priority import scatter
from hearch.store.frontier import Job, JobKind

HOUR = 3600
DAY = 24 * HOUR


@dataclass(frozen=True, slots=True)
class _Pace:
    shortest: float
    first: float
    longest: float


_PACES = {
    JobKind.START: _Pace(12 * HOUR, 3 * DAY, 30 * DAY),
    JobKind.FEED: _Pace(2 * HOUR, DAY, 14 * DAY),
    JobKind.SITEMAP: _Pace(3 * DAY, 14 * DAY, 90 * DAY),
    JobKind.PAGE: _Pace(2 * DAY, 30 * DAY, 365 * DAY),
    JobKind.ICON: _Pace(90 * DAY, 180 * DAY, 365 * DAY),
    JobKind.ARCHIVE: _Pace(365 * DAY, 730 * DAY, 730 * DAY),
    JobKind.OLDER_FEED: _Pace(3650 * DAY, 3650 * DAY, 3650 * DAY),
}
_RARELY = _Pace(30 * DAY, 90 * DAY, 365 * DAY)
_POLLS_A_POST = 3
# However seldom a site posts, a new post is found within this time, unless the site has long been silent.
_LONGEST_FOR_A_LIVING_SITE = 4 * DAY
_SILENCE = 730 * DAY


def next_interval(job: Job, changed: bool, rarely: bool = False) -> float:
    pace = _RARELY if rarely else _PACES[job.kind]
    if not job.interval:
        # Spread out, so that pages first read together do not all fall due together.
        return pace.first * (0.75 + scatter(job.url) / 2)
    return min(pace.longest, max(pace.shortest, job.interval / 2 if changed else job.interval * 1.5))


def feed_interval(job: Job, changed: bool, newest_dates: list[str], now: float) -> float:
    """By how often the site posts, or, for a feed without dates, by how often that changes."""
    if not newest_dates:
        return min(next_interval(job, changed), _LONGEST_FOR_A_LIVING_SITE)
    ages = [now - datetime.fromisoformat(day).timestamp() for day in (newest_dates[0], newest_dates[-1])]
    pace = _PACES[JobKind.FEED]
    longest = pace.longest if ages[0] > _SILENCE else _LONGEST_FOR_A_LIVING_SITE
    usual = min(ages[1] / len(newest_dates) / _POLLS_A_POST, longest)
    return max(pace.shortest, usual * (1 - scatter(job.url) / 4))


def next_visit(now: float, interval: float) -> float:
    """On the hour, so that a large library wakes the crawler once an hour and not every few seconds."""
    return math.ceil((now + interval) / HOUR) * HOUR
