"""When to look at an address again: sooner after a change, later after none."""

import math
from dataclasses import dataclass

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
}


def next_interval(job: Job, changed: bool) -> float:
    pace = _PACES[job.kind]
    if not job.interval:
        # Spread out, so that pages first read together do not all fall due together.
        return pace.first * (0.75 + scatter(job.url) / 2)
    return min(pace.longest, max(pace.shortest, job.interval / 2 if changed else job.interval * 1.5))


def next_visit(now: float, interval: float) -> float:
    """On the hour, so that a large library wakes the crawler once an hour and not every few seconds."""
    return math.ceil((now + interval) / HOUR) * HOUR
