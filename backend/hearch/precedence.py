"""Keeps the work behind a stream's first event from slowing the requests that someone is waiting for.

Python's threads share one interpreter in equal parts, so ten streams at work would make a search ten times
as slow. They take turns instead, and a turn starts only while no request is being answered.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_WAIT_SECONDS = 0.25
"""So that a long or endless run of requests only slows the streams."""
_LONGEST_QUEUE_SECONDS = 10

_changed = threading.Condition()
_answering: set[int] = set()
_turn = threading.RLock()


@contextmanager
def answering() -> Iterator[None]:
    with _changed:
        _answering.add(threading.get_ident())
    try:
        yield
    finally:
        with _changed:
            _answering.discard(threading.get_ident())
            _changed.notify_all()


@contextmanager
def in_spare_time() -> Iterator[None]:
    """Never yield an event inside it: a slow client would keep the turn."""
    has_turn = _turn.acquire(timeout=_LONGEST_QUEUE_SECONDS)
    try:
        with _changed:
            _changed.wait_for(lambda: _answering <= {threading.get_ident()}, _LONGEST_WAIT_SECONDS)
        yield
    finally:
        if has_turn:
            _turn.release()
