"""Runs the application under waitress, with the background stages beside it."""

import ctypes
import errno
import gc
import logging
import os
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress

from flask import Flask
from waitress.server import create_server

from hearch import locks, precedence
from hearch.background import stopping
from hearch.background.stages import CRAWLING, EMBEDDING, INDEXING
from hearch.background.supervisor import Supervisor
from hearch.errors import HearchError
from hearch.library import Library
from hearch.settings import Settings
from hearch.web.app import MAX_BODY_BYTES, create_app
from hearch.web.token import note_address, running_address

_THREADS = 24
_TEND_SECONDS = 0.3
_M_ARENA_MAX = -8
# A search lets go of the interpreter at each row and array, and by default waits 5 ms to get it back.
_SWITCH_SECONDS = 0.0002

_log = logging.getLogger(__name__)


def serve(library: Library, port: int, on_listening: Callable[[Flask], None]) -> None:
    """Serves until interrupted or asked to stop."""
    home = library.settings.home
    lock = locks.take(home, locks.SERVER_LOCK)
    if lock is None:
        raise HearchError(f"Hearch is already running at {running_address(home)}; `hearch link` signs in")
    stopping.forget_request(home)
    note_address(home, "")
    _share_one_heap()
    sys.setswitchinterval(_SWITCH_SECONDS)
    with (
        _listen(library.settings, port) as listener,
        closing(Supervisor(library, [CRAWLING, INDEXING, EMBEDDING])) as supervisor,
    ):
        # Before the warming thread competes for the interpreter, so that due feeds are polled at once.
        supervisor.tend()
        app = create_app(library)
        app.extensions["supervisor"] = supervisor
        server = create_server(
            precedence.answering()(app),
            sockets=[listener],
            threads=_THREADS,
            ident="Hearch",
            # Flask refuses a larger body with a JSON error; waitress, past twice that, without reading it.
            max_request_body_size=2 * MAX_BODY_BYTES,
            max_request_header_size=65_536,
            # Lets a stream notice that its client has left.
            channel_request_lookahead=1,
        )
        note_address(home, _local_address(library.settings, listener.getsockname()[1]))
        threading.Thread(target=server.run, daemon=True).start()
        threading.Thread(target=_warm, args=(library,), daemon=True).start()
        on_listening(app)
        _tend(library, supervisor)


def _share_one_heap() -> None:
    """glibc gives each thread a heap that keeps the memory of its largest search."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)


def _local_address(settings: Settings, port: int) -> str:
    if str(settings.listen) in ("127.0.0.1", "0.0.0.0"):
        return f"http://127.0.0.1:{port}"
    return (
        f"http://[::1]:{port}" if str(settings.listen) in ("::1", "::") else settings.public_url.rstrip("/")
    )


def _listen(settings: Settings, port: int) -> socket.socket:
    if str(settings.listen) not in ("127.0.0.1", "::1") and not settings.public_url:
        raise HearchError(
            f"listening on {settings.listen} needs public_url, the address of a TLS proxy in front"
        )
    listener = socket.socket(socket.AF_INET6 if settings.listen.version == 6 else socket.AF_INET)
    # On Windows, SO_REUSEADDR would let another program take the port from under a running server.
    listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
    try:
        listener.bind((str(settings.listen), port))
        listener.listen()
    except OSError as error:
        listener.close()
        cause = "it is in use" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
        raise HearchError(f"cannot listen on port {port}: {cause}; choose another with --port") from None
    return listener


def _warm(library: Library) -> None:
    try:
        library.searcher.warm()
        next(library.explorer.explore("warming up", llm=False))
    except HearchError as error:
        _log.warning("%s", error)
    # What is loaded by now stays, so the collector need not go through it again in the middle of a search.
    gc.freeze()


def _tend(library: Library, supervisor: Supervisor) -> None:
    reported = ""
    while not stopping.is_asked_to_stop(library.settings.home):
        supervisor.tend()
        if supervisor.problem and supervisor.problem != reported:
            reported = supervisor.problem
            _log.warning("%s", reported)
        time.sleep(_TEND_SECONDS)
        with suppress(HearchError):
            library.use.flush(library.settings)
