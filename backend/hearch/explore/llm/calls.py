"""Calls in flight. They are cached, budgeted, shared by all who ask, and end with the last."""

import hashlib
import json
import queue
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from hearch.errors import HearchError
from hearch.explore.llm.endpoint import Endpoint, endpoint_of
from hearch.explore.llm.failures import LlmError
from hearch.explore.llm.helper import HELPER
from hearch.explore.llm.prompts import Prompt
from hearch.explore.llm.transport import CALL_SECONDS, SILENCE_SECONDS, Reply, request_for
from hearch.settings import Settings
from hearch.store import facts
from hearch.store import llm as ledger
from hearch.store.database import Database

MAX_CONVERSATIONS = 8
"""Each holds one of the server's threads while it waits, and search must always find a free one."""
TICK_SECONDS = 0.25

_PAUSE = "llm_pause"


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
    number: int = 0


class Switchboard:
    def __init__(
        self, db: Database, call_seconds: float = CALL_SECONDS, silence_seconds: float = SILENCE_SECONDS
    ) -> None:
        self._db = db
        self._limits = call_seconds, silence_seconds
        self._calls: dict[str, _Call] = {}
        self._lock = threading.RLock()
        self._lines = threading.BoundedSemaphore(MAX_CONVERSATIONS)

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
                try:
                    self._calls[key] = self._start(key, inbox, endpoint, prompt, daily_calls)
                except HearchError as error:
                    inbox.put(Update(prompt, problem=str(error)))

    def hang_up(self, inbox: Inbox) -> None:
        with self._lock:
            for key, call in list(self._calls.items()):
                call.listeners = [listener for listener in call.listeners if listener is not inbox]
                if not call.listeners:
                    HELPER.cancel(call.number)
                    del self._calls[key]
        self._lines.release()

    def _start(self, key: str, inbox: Inbox, endpoint: Endpoint, prompt: Prompt, daily_calls: int) -> _Call:
        request = request_for(endpoint, prompt, *self._limits)
        account, until, cause = json.loads(facts.get(self._db, _PAUSE) or '["", 0, ""]')
        if account == _account(endpoint) and time.time() < until:
            raise LlmError(cause)
        if not ledger.take_call(self._db, daily_calls):
            raise LlmError(f"Today's budget of {daily_calls} LLM calls is used up.")
        call = _Call([inbox])
        call.number = HELPER.call(request, partial(self._hear, key, call, endpoint, prompt))
        return call

    def _hear(self, key: str, call: _Call, endpoint: Endpoint, prompt: Prompt, heard: str | Reply) -> None:
        if isinstance(heard, str):
            self._tell(key, call, Update(prompt, heard, last=False))
            return
        # A full disk need not cost a reply that is paid for.
        with suppress(HearchError, sqlite3.Error):
            if heard.pause:
                pause = [_account(endpoint), time.time() + heard.pause, heard.problem]
                facts.put(self._db, _PAUSE, json.dumps(pause))
            ledger.add_tokens(self._db, heard.tokens)
            if not heard.problem:
                ledger.remember(self._db, key, heard.text)
        self._tell(key, call, Update(prompt, heard.text if prompt.schema else "", heard.problem))

    def _tell(self, key: str, call: _Call, update: Update) -> None:
        with self._lock:
            call.heard.append(update)
            for inbox in call.listeners:
                inbox.put(update)
            if update.last and self._calls.get(key) is call:
                del self._calls[key]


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
    return _digest(endpoint.address, endpoint.model, prompt.system, prompt.data)


def _account(endpoint: Endpoint) -> str:
    """A pause holds for these alone, so that another key or model is tried at once."""
    return _digest(endpoint.address, endpoint.model, endpoint.key, endpoint.headers)


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
