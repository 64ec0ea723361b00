"""Starts each stage's process when it has work, and again after a failure."""

import importlib
import logging
import math
import multiprocessing
import os
import sqlite3
import time
from collections.abc import Sequence
from multiprocessing.connection import Connection

from hearch import locks, power
from hearch.background.stages import Stage
from hearch.errors import HearchError
from hearch.library import Library
from hearch.logs import start_logging
from hearch.processes import exit_with_parent, spawn
from hearch.settings import Settings

_START_SECONDS = 1.5
_FIRST_PAUSE_SECONDS = 2
_LONGEST_PAUSE_SECONDS = 120
# On battery, the embedder works this long, which is enough for a few sites just added, and then rests.
_BURST_SECONDS = 15
_REST_SECONDS = 285
_EXPECTED_FAILURES = (HearchError, OSError, sqlite3.DatabaseError)

_log = logging.getLogger(__name__)


class Supervisor:
    def __init__(self, library: Library, stages: Sequence[Stage]) -> None:
        self._children = [_Child(library, stage) for stage in stages]
        self._next_start = 0.0

    def tend(self) -> None:
        """Stages start in their order and a moment apart, so that the first is not slowed by the others."""
        for child in self._children:
            if child.tend(may_start=time.monotonic() >= self._next_start):
                self._next_start = time.monotonic() + _START_SECONDS

    @property
    def problem(self) -> str:
        """Why a stage is down, if one is."""
        return next((child.problem for child in self._children if child.problem), "")

    def close(self) -> None:
        for child in self._children:
            child.stop()


class _Child:
    def __init__(self, library: Library, stage: Stage) -> None:
        self._library, self._stage = library, stage
        self._running: tuple[multiprocessing.process.BaseProcess, Connection] | None = None
        self._pause = 0.0
        self._not_before = 0.0
        self._started_at = -math.inf
        self.problem = ""

    def tend(self, may_start: bool) -> bool:
        """Returns whether it has started the stage."""
        try:
            if self._running and not self._running[0].is_alive():
                self._reap(*self._running)
            if self._must_rest():
                self.stop()
            elif may_start and not self._running and time.monotonic() >= self._not_before:
                self.problem = ""
                self._start_if_needed()
                return self._running is not None
        except _EXPECTED_FAILURES as error:
            self.problem = f"the {self._stage.name} stopped: {error}"
            self._pause = min(max(_FIRST_PAUSE_SECONDS, 2 * self._pause), _LONGEST_PAUSE_SECONDS)
            self._not_before = time.monotonic() + self._pause
        return False

    def stop(self) -> None:
        # Every stage is safe to kill at any moment, so none needs time to finish.
        if self._running:
            self._running[0].kill()
            self._running[0].join()
            self._running[1].close()
            self._running = None

    def _must_rest(self) -> bool:
        if self._stage.name != locks.EMBEDDER_LOCK or not power.spares_battery(self._library.settings):
            return False
        since = time.monotonic() - self._started_at
        return since > _BURST_SECONDS if self._running else since < _BURST_SECONDS + _REST_SECONDS

    def _start_if_needed(self) -> None:
        settings = self._library.settings
        if self._stage.has_work(self._library) and not locks.is_held(settings.home, self._stage.name):
            causes, report = multiprocessing.Pipe(duplex=False)
            process = spawn(_work, self._stage, settings, report)
            report.close()
            self._running, self._started_at = (process, causes), time.monotonic()

    def _reap(self, process: multiprocessing.process.BaseProcess, causes: Connection) -> None:
        self._running = None
        with causes:
            if process.exitcode == 0:
                self._pause = 0
                return
            try:
                raise HearchError(causes.recv())
            except EOFError:
                raise HearchError(f"it ended with status {process.exitcode}") from None


def _work(stage: Stage, settings: Settings, report: Connection) -> None:
    exit_with_parent()
    start_logging()
    importlib.import_module(stage.first_import)
    if hasattr(os, "nice"):
        os.nice(stage.niceness)
    try:
        if lock := locks.take(settings.home, stage.name):
            stage.run(Library(settings))
            lock.release()
    except Exception as error:
        if not isinstance(error, _EXPECTED_FAILURES):
            _log.exception("the %s failed", stage.name)
        report.send(str(error)[:1000] or type(error).__name__)
        raise SystemExit(1) from None
