"""The process that makes the calls, and its pipe.

Importing the SDK takes over a second and 50 MB. In the server, every search would wait for it.
"""

import asyncio
import atexit
import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any

from hearch.explore.llm.failures import LlmError
from hearch.explore.llm.transport import Reply, Request, send
from hearch.logs import start_logging

_IDLE_SECONDS = 600
_NICENESS = 5
_ENDED_EARLY = Reply("", 0, "The call to the LLM ended early.")

Listener = Callable[[str | Reply], None]
"""Gets each piece of prose, and then the reply."""


class Helper:
    """Starts with the first call, and ends when it has long been idle or this process ends."""

    def __init__(self, idle_seconds: float = _IDLE_SECONDS) -> None:
        self._idle_seconds = idle_seconds
        self._process: subprocess.Popen[bytes] | None = None
        self._listeners: dict[int, Listener] = {}
        self._numbers = itertools.count()
        self._lock = threading.RLock()
        self._idle_timer: threading.Timer | None = None

    def call(self, request: Request, listener: Listener) -> int:
        """Returns a number to cancel it by. The listener is called on another thread."""
        with self._lock:
            if self._process is None:
                self._start()
            self._listeners[number := next(self._numbers)] = listener
            self._tell(number, request)
            return number

    def cancel(self, number: int) -> None:
        with self._lock:
            if self._forget(number):
                self._tell(number, None)

    def close(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            process.kill()
            process.wait()

    def _start(self) -> None:
        # The SDK would send its variables' headers and keys to any address.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("ANTHROPIC_")}
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
            )
        except OSError as error:
            raise LlmError(f"The process that calls the LLM did not start: {error.strerror}.") from None
        self._listeners = {}
        threading.Thread(target=self._listen, args=(self._process, self._listeners), daemon=True).start()

    def _tell(self, number: int, request: Request | None) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):  # It has died, which the listening thread is about to say.
                _write(self._process.stdin, number, request)

    def _listen(self, process: subprocess.Popen[bytes], listeners: dict[int, Listener]) -> None:
        assert process.stdout
        with suppress(OSError), process:
            for number, heard in _messages(process.stdout):
                if listener := self._forget(number) if isinstance(heard, Reply) else listeners.get(number):
                    listener(heard)
            with self._lock:
                if self._process is process:
                    self._process = None
        for listener in list(listeners.values()):
            listener(_ENDED_EARLY)

    def _forget(self, number: int) -> Listener | None:
        with self._lock:
            if self._idle_timer:
                self._idle_timer.cancel()
            self._idle_timer = threading.Timer(self._idle_seconds, self._close_if_idle)
            self._idle_timer.daemon = True
            self._idle_timer.start()
            return self._listeners.pop(number, None)

    def _close_if_idle(self) -> None:
        with self._lock:
            if not self._listeners:
                self.close()


HELPER = Helper()
atexit.register(HELPER.close)


def _write(pipe: IO[bytes], number: int, message: object) -> None:
    pipe.write(pickle.dumps((number, message)))
    pipe.flush()


def _messages(pipe: IO[bytes]) -> Iterator[Any]:
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    start_logging()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # Nothing that a library prints may get into the pipe.
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, daemon=True).start()

    async def answer(number: int, request: Request) -> None:
        reply = _ENDED_EARLY
        try:
            reply = await send(request, lambda text: _write(pipe, number, text))
        except LlmError as error:
            reply = Reply("", 0, str(error), error.pause)
        finally:
            _write(pipe, number, reply)

    running = {}
    for number, request in _messages(sys.stdin.buffer):
        if request:
            running[number] = asyncio.run_coroutine_threadsafe(answer(number, request), loop)
        elif number in running:
            running[number].cancel()
        running = {number: call for number, call in running.items() if not call.done()}
    os._exit(0)


if __name__ == "__main__":
    _serve()
