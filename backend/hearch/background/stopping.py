"""Ending a library's server from another process.

It is asked through a file. That works on Windows too, and no stale process id can lead to a stranger.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil
from psutil import Process

from hearch import locks
from hearch.errors import HearchError

_REQUEST = "stop"
_PATIENCE_SECONDS = 5
_KILLED_SECONDS = 60
_POLL_SECONDS = 0.05


def is_asked_to_stop(home: Path) -> bool:
    return (home / _REQUEST).exists()


def forget_request(home: Path) -> None:
    (home / _REQUEST).unlink(missing_ok=True)


def stop_server(home: Path, patience: float = _PATIENCE_SECONDS) -> bool:
    """Returns when the server and its helpers are gone, or False if none was running."""
    if not (home.is_dir() and locks.is_held(home, locks.SERVER_LOCK)):
        return False
    family: list[Process] = []

    def has_ended() -> bool:
        # Looked for until found, since a server that is starting does not listen yet.
        is_held = locks.is_held(home, locks.SERVER_LOCK)
        if is_held and not family:
            family.extend(_server_and_helpers(home))
        if is_held:
            with suppress(OSError):  # The disk may be full.
                (home / _REQUEST).touch()
        return not is_held and not any(map(_is_alive, family))

    try:
        # Signals are for a server that hangs, or is of a version that does not know the file.
        for end in (Process.terminate, Process.kill):
            if _comes_true(has_ended, patience):
                return True
            for process in family:
                with suppress(psutil.Error):
                    end(process)
        if _comes_true(has_ended, _KILLED_SECONDS if family else 0):
            return True
    finally:
        forget_request(home)
    raise HearchError(f"{home} is still in use, by `hearch restore` or a server that this user cannot end")


def _server_and_helpers(home: Path) -> list[Process]:
    """The server is the Hearch that listens on a port and has this library's lock file open."""
    lock = locks.path_of(home, locks.SERVER_LOCK).resolve()
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if _may_be_a_server(process) and lock in (Path(file.path) for file in process.open_files()):
                # Not every descendant is ours: the server may have opened the user's browser.
                return [process, *filter(_is_helper, process.children(recursive=True))]
    return []


def _may_be_a_server(process: Process) -> bool:
    if not any(Path(word).stem == "hearch" for word in process.cmdline()):
        return False
    connections = getattr(process, "net_connections" if psutil.version_info >= (6,) else "connections")
    return any(connection.status == psutil.CONN_LISTEN for connection in connections("tcp"))


def _is_helper(process: Process) -> bool:
    with suppress(psutil.Error):
        return any(word.startswith(("from multiprocessing.", "hearch.")) for word in process.cmdline())
    return False


def _is_alive(process: Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def _comes_true(condition: Callable[[], bool], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(_POLL_SECONDS)
    return True
