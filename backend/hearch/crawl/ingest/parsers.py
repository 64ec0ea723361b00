"""Worker processes for parsing, so that a page that hangs or crashes a parser costs only that page."""

import heapq
import itertools
import multiprocessing
import os
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

from hearch.errors import InputError
from hearch.processes import exit_with_parent, spawn

PARSE_SECONDS = 30.0

_MOST_WORKERS = 4
_Result = TypeVar("_Result")


class ParserPool:
    """Workers start when first needed. The most urgent caller gets the next free one."""

    def __init__(self, seconds: float = PARSE_SECONDS) -> None:
        self._seconds = seconds
        self._workers = [_Worker() for _ in range(min(_MOST_WORKERS, os.cpu_count() or 1))]
        self._free = list(self._workers)
        self._queue: list[tuple[int, int]] = []
        self._arrivals = itertools.count()
        self._changed = threading.Condition()

    def run(self, urgency: int, function: Callable[..., _Result], *arguments: object) -> _Result:
        """Raises InputError when the function fails in any way."""
        worker = self._take(urgency)
        try:
            return worker.run(function, arguments, self._seconds)
        finally:
            with self._changed:
                self._free.append(worker)
                self._changed.notify_all()

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()

    def _take(self, urgency: int) -> "_Worker":
        with self._changed:
            ticket = (urgency, next(self._arrivals))
            heapq.heappush(self._queue, ticket)
            self._changed.wait_for(lambda: self._free and self._queue[0] == ticket)
            heapq.heappop(self._queue)
            if len(self._free) > 1:
                self._changed.notify_all()
            return self._free.pop()


class _Worker:
    def __init__(self) -> None:
        self._running: tuple[multiprocessing.process.BaseProcess, Connection] | None = None

    def run(self, function: Callable[..., _Result], arguments: tuple[object, ...], seconds: float) -> _Result:
        try:
            pipe = self._pipe()
            pipe.send((function, arguments))
            if not pipe.poll(seconds):
                self.stop()
                raise InputError(f"reading it took more than {seconds:g} s")
            result: _Result | InputError = pipe.recv()
        except (EOFError, OSError):
            self.stop()
            raise InputError("reading it crashed the parser") from None
        if isinstance(result, InputError):
            raise result
        return result

    def stop(self) -> None:
        if running := self._running:
            self._running = None
            process, pipe = running
            process.kill()
            process.join()
            pipe.close()

    def _pipe(self) -> Connection:
        if self._running is None or not self._running[0].is_alive():
            ours, theirs = multiprocessing.Pipe()
            process = spawn(_serve, theirs, daemon=True)
            theirs.close()
            self._running = process, ours
            ours.recv()
        return self._running[1]


def _serve(pipe: Connection) -> None:
    exit_with_parent()
    try:
        pipe.send("ready")
        while True:
            pipe.send(_attempt(*pipe.recv()))
    except (EOFError, OSError):
        return


def _attempt(function: Callable[..., object], arguments: tuple[object, ...]) -> object:
    try:
        return function(*arguments)
    except InputError as error:
        return error
    except Exception as error:
        return InputError(f"reading it failed with {type(error).__name__}")
