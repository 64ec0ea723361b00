"""Calls in flight. They run on one thread of their own, are shared by all who ask, and end with the last."""

import asyncio
import hashlib
import json
import queue
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field

from hearch.errors import HearchError
from hearch.explore.llm.endpoint import Endpoint, endpoint_of
from hearch.explore.llm.prompts import Prompt
from hearch.explore.llm.transport import CALL_SECONDS, LlmError, send
from hearch.settings import Settings
from hearch.store import llm as ledger
from hearch.store.database import Database

MAX_CONVERSATIONS = 8
"""Each holds one of the server's threads while it waits, and search must always find a free one."""
TICK_SECONDS = 0.25


@dataclass(frozen=True, slots=True)
class Update:
    """A piece of streamed prose, a whole structured reply, or why there is none."""

    prompt: Prompt
    text: str = ""
    problem: str = ""
    last: bool = True


Inbox = queue.SimpleQueue[Update]


@dataclass(slots=True)
class _Call:
    listeners: list[Inbox] = field(default_factory=list)
    heard: list[Update] = field(default_factory=list)
    task: Future[None] | None = None


class Switchboard:
    def __init__(self, db: Database, call_seconds: float = CALL_SECONDS) -> None:
        self._db = db
        self._call_seconds = call_seconds
        self._calls: dict[str, _Call] = {}
        self._lock = threading.RLock()
        self._lines = threading.BoundedSemaphore(MAX_CONVERSATIONS)
        self._loop: asyncio.AbstractEventLoop | None = None

    def open(self, settings: Settings) -> "Conversation":
        """The caller closes it. Raises LlmError when every line is busy."""
        conversation = Conversation(self, endpoint_of(settings), settings.llm_daily_calls)
        if not self._lines.acquire(blocking=False):
            raise LlmError("The LLM is busy with other searches.")
        return conversation

    def connect(self, inbox: Inbox, endpoint: Endpoint, prompt: Prompt, daily_calls: int) -> None:
        key = _key(endpoint, prompt)
        with self._lock:
            if call := self._calls.get(key):
                call.listeners.append(inbox)
                for update in call.heard:
                    inbox.put(update)
            elif (text := ledger.cached(self._db, key)) is not None:
                inbox.put(Update(prompt, text))
            else:
                call = self._calls[key] = _Call([inbox])
                work = self._run(key, call, endpoint, prompt, daily_calls)
                call.task = asyncio.run_coroutine_threadsafe(work, self._running_loop())

    def hang_up(self, inbox: Inbox) -> None:
        with self._lock:
            for key, call in list(self._calls.items()):
                call.listeners = [listener for listener in call.listeners if listener is not inbox]
                if not call.listeners and call.task:
                    call.task.cancel()
                    del self._calls[key]
        self._lines.release()

    async def _run(self, key: str, call: _Call, endpoint: Endpoint, prompt: Prompt, daily_calls: int) -> None:
        def pass_on(text: str) -> None:
            self._tell(key, call, Update(prompt, text, last=False))

        outcome = Update(prompt, problem="The call to the LLM ended early.")
        try:
            if not ledger.take_call(self._db, daily_calls):
                raise LlmError(f"Today's budget of {daily_calls} LLM calls is used up.")
            reply = await send(endpoint, prompt, pass_on, self._call_seconds)
            outcome = Update(prompt, reply.text if prompt.schema else "", reply.problem)
            with suppress(HearchError):  # A full disk need not cost a reply that is paid for.
                ledger.add_tokens(self._db, reply.tokens)
                if not reply.problem:
                    ledger.remember(self._db, key, reply.text)
        except HearchError as error:
            outcome = Update(prompt, problem=str(error))
        finally:
            self._tell(key, call, outcome)

    def _tell(self, key: str, call: _Call, update: Update) -> None:
        with self._lock:
            call.heard.append(update)
            for inbox in call.listeners:
                inbox.put(update)
            if update.last and self._calls.get(key) is call:
                del self._calls[key]

    def _running_loop(self) -> asyncio.AbstractEventLoop:
        if self._loop is None:
            self._loop = asyncio.new_event_loop()
            threading.Thread(target=self._loop.run_forever, name="llm", daemon=True).start()
        return self._loop


class Conversation:
    """The calls of one request. Closing it stops those that nobody else waits for."""

    def __init__(self, switchboard: Switchboard, endpoint: Endpoint, daily_calls: int) -> None:
        self._switchboard = switchboard
        self._endpoint = endpoint
        self._daily_calls = daily_calls
        self._inbox = Inbox()
        self._pending = 0

    @property
    def is_waiting(self) -> bool:
        return self._pending > 0

    def ask(self, prompt: Prompt) -> None:
        self._pending += 1
        self._switchboard.connect(self._inbox, self._endpoint, prompt, self._daily_calls)

    def updates(self) -> Iterator[Update | None]:
        """Runs until all that was asked, also meanwhile, has ended. None is a tick while nothing comes."""
        while self._pending:
            try:
                update = self._inbox.get(timeout=TICK_SECONDS)
            except queue.Empty:
                yield None
            else:
                self._pending -= update.last
                yield update

    def close(self) -> None:
        self._switchboard.hang_up(self._inbox)


def _key(endpoint: Endpoint, prompt: Prompt) -> str:
    parts = [endpoint.address, endpoint.model, prompt.system, prompt.data]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
