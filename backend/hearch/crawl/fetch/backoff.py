"""When a server may be asked again, from how its recent answers went."""

import math
from dataclasses import replace

from hearch.crawl.fetch.request import Answer, Failed, Forbidden
from hearch.store.hosts import Host

_MEMORY_SECONDS = 60
_MEMORY_REQUESTS = 10
_PAGE_ERROR_WEIGHT = 0.7
_RESTING_AVERAGE = 0.6
# Three errors in a row, less what has decayed between them.
_RESTING_EVIDENCE = 2.2
_FIRST_REST_SECONDS = 120
_LONGEST_REST_SECONDS = 30 * 86_400
_RESTS_OF_A_DEAD_HOST = 3
_WALLS_IN_A_ROW = 3
_LONGEST_WALLED_REST_SECONDS = 86_400


def after_answer(host: Host, answer: Answer, delay: float, now: float) -> Host:
    """Keeps an unbiased time-decayed average of errors (UTEMA), and rests a host where it runs high."""
    decay = math.exp(-max(0, now - host.error_at) / max(_MEMORY_SECONDS, _MEMORY_REQUESTS * delay))
    weight = _error_weight(answer)
    total, count = host.error_sum * decay + weight, host.error_count * decay + 1
    host = replace(host, next_at=now + delay, error_sum=total, error_count=count, error_at=now)
    if not (weight and isinstance(answer, Failed | Forbidden)):
        return replace(host, rests=0, rest_until=0, problem="")
    if isinstance(answer, Failed) and answer.retry_after:
        # A server that names its own pause knows better than our average.
        return replace(host, next_at=now + max(delay, answer.retry_after), problem=answer.reason)
    if host.rests or (count > _RESTING_EVIDENCE and total / count > _RESTING_AVERAGE):
        return _rested(host, answer.reason, now)
    return host


def presumed_dead(host: Host, failure: Failed, now: float) -> Host:
    """Rests a host for hours after one failure, for sites that nobody is waiting for."""
    return _rested(replace(host, rests=max(host.rests, _RESTS_OF_A_DEAD_HOST)), failure.reason, now)


def after_wall(host: Host, problem: str, now: float) -> Host:
    """After a few walled pages in a row the host rests, though never too long for its feed."""
    host = replace(host, walls=min(host.walls + 1, 20), error_at=now)
    if host.walls < _WALLS_IN_A_ROW:
        return host
    seconds = min(_FIRST_REST_SECONDS * 4 ** (host.walls - _WALLS_IN_A_ROW), _LONGEST_WALLED_REST_SECONDS)
    return replace(host, rest_until=now + seconds, problem=problem)


def _rested(host: Host, problem: str, now: float) -> Host:
    seconds = min(_FIRST_REST_SECONDS * 4**host.rests, _LONGEST_REST_SECONDS)
    return replace(host, rests=min(host.rests + 1, 20), rest_until=now + seconds, problem=problem)


def _error_weight(answer: Answer) -> float:
    if isinstance(answer, Failed):
        return _PAGE_ERROR_WEIGHT if answer.page_only else 1
    return _PAGE_ERROR_WEIGHT if isinstance(answer, Forbidden) and not answer.by_guard else 0
