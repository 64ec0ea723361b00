"""The way to one engine: its address and key, its limits, and what its errors call for."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from hearch import __version__
from hearch.crawl.fetch import request
from hearch.errors import InputError, UnavailableError
from hearch.explore.keys import is_key, read_key, write_key
from hearch.explore.other_engines.engines import Engine, Found
from hearch.settings import Settings
from hearch.store import facts
from hearch.store.database import Database

MAX_SECONDS = 8.0
LEAST_GAP_SECONDS = 1.0
_FIRST_REST_SECONDS = 60
_LONGEST_REST_SECONDS = 3600
_REMEMBERED_SECONDS = 600
_REMEMBERED_QUERIES = 50
_WANTED = request.Wanted(max_bytes=2_000_000)
_USER_AGENT = f"{request.PRODUCT}/{__version__} (a personal search engine, asking for its user)"


@dataclass(frozen=True, slots=True)
class Endpoint:
    address: str
    key: str = field(repr=False)


def endpoint_of(engine: Engine, settings: Settings) -> Endpoint:
    """A key goes only to the address that it was given for."""
    address = _address(engine, settings)
    given_for, key = read_key(_key_file(engine, settings))
    return Endpoint(address, key if given_for == address and isinstance(key, str) and is_key(key) else "")


def store_key(engine: Engine, settings: Settings, key: str) -> None:
    """An empty key removes the stored one."""
    if engine.key == "none":
        raise InputError(f"{engine.name} takes no key")
    write_key(_key_file(engine, settings), _address(engine, settings), key)


def _address(engine: Engine, settings: Settings) -> str:
    return str(getattr(settings, f"{engine.id}_url") or engine.api).rstrip("/")


def _key_file(engine: Engine, settings: Settings) -> Path:
    return settings.home / f"{engine.id}-key.json"


@dataclass(frozen=True, slots=True)
class _Rest:
    """Why an engine is not asked for now. Another key or address ends it."""

    endpoint: Endpoint
    cause: str
    until: float
    failures: int


class Connection:
    """One request at a time. Safe to share between threads."""

    def __init__(self, engine: Engine, db: Database, settings: Callable[[], Settings]) -> None:
        self.engine, self._db, self._settings = engine, db, settings
        self._usage = f"calls_to_{engine.id}"
        self._turn = threading.Lock()
        self._free_at = 0.0
        self._rest: _Rest | None = None
        # In memory alone, since Hearch keeps no search history.
        self._answers: dict[tuple[Endpoint, str], tuple[float, Found]] = {}

    @property
    def calls_today(self) -> int:
        return facts.used_today(self._db, self._usage)

    def obstacle(self) -> str:
        """Why the engine would not be asked just now, or an empty string."""
        settings, name = self._settings(), self.engine.name
        endpoint = endpoint_of(self.engine, settings)
        if self.engine.key == "required" and not endpoint.key:
            return f"{name} needs a key: enter one in Settings."
        if (rest := self._rest) and rest.endpoint == endpoint and (wait := rest.until - time.time()) > 0:
            return f"{rest.cause}. It is left alone for {math.ceil(wait / 60)} min."
        if self.calls_today >= settings.other_engine_daily_calls:
            return f"{name} has had its {settings.other_engine_daily_calls} queries for today."
        return ""

    def ask(self, query: str, abandoned: threading.Event) -> Found:
        """Nothing is sent if the asker has gone, or the engine was turned off, before its turn came."""
        endpoint = endpoint_of(self.engine, self._settings())
        if found := self._remembered(endpoint, query):
            return found
        with self._turn:
            if found := self._remembered(endpoint, query):
                return found
            if obstacle := self.obstacle():
                raise UnavailableError(obstacle)
            has_gone = abandoned.wait(self._free_at - time.monotonic())
            if has_gone or self.engine.id not in self._settings().other_engines:
                return Found(())
            facts.add_usage(self._db, self._usage, 1)
            try:
                found = self._request(endpoint, query)
            finally:
                self._free_at = time.monotonic() + LEAST_GAP_SECONDS
            recent = [(key, kept) for key, kept in self._answers.items() if kept[0] > time.time()]
            latest = ((endpoint, query), (time.time() + _REMEMBERED_SECONDS, found))
            self._answers, self._rest = dict([*recent, latest][-_REMEMBERED_QUERIES:]), None
            return found

    def _remembered(self, endpoint: Endpoint, query: str) -> Found | None:
        until, found = self._answers.get((endpoint, query), (0, None))
        return found if until > time.time() else None

    def _request(self, endpoint: Endpoint, query: str) -> Found:
        """No redirect is followed, since it would take the key and the query elsewhere."""
        engine, url = self.engine, self.engine.url_for(endpoint.address, query)
        headers = {"User-Agent": _USER_AGENT, **engine.headers_for(endpoint.key)}
        # Only config.toml and the environment can change the address, so it may be a private one.
        with closing(request.Fetcher(True, MAX_SECONDS, headers)) as fetcher:
            answer, _ = fetcher.get(url, _WANTED)
        if isinstance(answer, request.Fetched):
            with suppress(ValueError, RecursionError):
                return engine.read(answer.content)
        if isinstance(answer, request.Failed) and answer.fault and answer.fault.is_local:
            raise UnavailableError(f"{answer.reason}. {answer.fault.advice}")
        earlier = self._rest.failures if self._rest and self._rest.endpoint == endpoint else 0
        cause, least_rest = _diagnosis(answer, engine.name, bool(endpoint.key))
        seconds = max(least_rest, min(_FIRST_REST_SECONDS << earlier, _LONGEST_REST_SECONDS))
        self._rest = _Rest(endpoint, cause.replace(url, engine.name), time.time() + seconds, earlier + 1)
        raise UnavailableError(self.obstacle())


def _diagnosis(answer: request.Answer, name: str, has_key: bool) -> tuple[str, float]:
    """The cause, and the least number of seconds before asking again could help."""
    match answer:
        case request.Forbidden():
            refused = "the key, or its account has no credit" if has_key else "to answer"
            return f"{name} refused {refused}", _LONGEST_REST_SECONDS
        case request.Failed(is_rate_limit=True):
            return f"{name} has had too many queries", answer.retry_after
        case request.Failed():
            return answer.reason, answer.retry_after
        case request.Gone() | request.Unreadable() | request.Walled():
            return answer.reason, 0
    return f"{name} sent something other than results", 0
