"""A requests session fit for strangers' servers: guarded connections, a deadline, no credentials."""

import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.cookiejar import DefaultCookiePolicy
from typing import Any

import requests
from urllib3 import HTTPConnectionPool, HTTPResponse, HTTPSConnectionPool, PoolManager
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.contrib.socks import SOCKSConnection
from urllib3.exceptions import ConnectTimeoutError, NameResolutionError

from hearch.crawl.fetch.addresses import public_addresses
from hearch.network import session

_OPEN_HOSTS = 100
_ADDRESSES_TRIED = 3
_WATCH_SECONDS = 0.2
_thread = threading.local()


class Deadline:
    """Socket timeouts start anew with each byte, so a dripping server has to be cut off from outside."""

    def __init__(self) -> None:
        self.has_passed = False
        self._socket: socket.socket | None = None

    def watch(self, connected: socket.socket) -> None:
        self._socket = connected
        if self.has_passed:
            self.expire()

    def expire(self) -> None:
        self.has_passed = True
        if self._socket is not None:
            with suppress(OSError):
                socket.socket.shutdown(self._socket, socket.SHUT_RDWR)


class _Watchdog:
    """One thread for all deadlines, since starting a timer costs a tenth of a request."""

    def __init__(self) -> None:
        self.ends: dict[Deadline, float] = {}
        self._is_running = threading.Lock()
        self._is_needed = threading.Event()

    def add(self, current: Deadline, seconds: float) -> None:
        self.ends[current] = time.monotonic() + seconds
        self._is_needed.set()
        if self._is_running.acquire(blocking=False):
            threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while True:
            self._is_needed.clear()
            if not self.ends:
                self._is_needed.wait()
            time.sleep(_WATCH_SECONDS)
            for current, end in self.ends.copy().items():
                if time.monotonic() >= end and current in self.ends:
                    current.expire()


_watchdog = _Watchdog()


@contextmanager
def deadline(seconds: float) -> Iterator[Deadline]:
    _thread.deadline = current = Deadline()
    _watchdog.add(current, seconds)
    try:
        yield current
    finally:
        del _watchdog.ends[current]


class _Connection(HTTPConnection):
    def __init__(self, *args: Any, public_only: bool = False, **options: Any) -> None:
        super().__init__(*args, **options)
        self._public_only = public_only

    def getresponse(self) -> HTTPResponse:  # type: ignore[override]
        # Through a TLS proxy, the real socket is one level down.
        _thread.deadline.watch(getattr(self.sock, "socket", self.sock))
        return super().getresponse()

    def _new_conn(self) -> socket.socket:
        if not self._public_only:
            return super()._new_conn()
        name = self._dns_host
        try:
            *others, last = public_addresses(name, self.port)[:_ADDRESSES_TRIED]
        except socket.gaierror as error:
            raise NameResolutionError(name, self, error) from error
        try:
            for address in others:
                self._dns_host = address
                with suppress(ConnectTimeoutError):
                    return super()._new_conn()
            self._dns_host = last
            return super()._new_conn()
        finally:
            self._dns_host = name


class _SecureConnection(_Connection, HTTPSConnection):
    pass


class _SocksConnection(_Connection, SOCKSConnection):
    pass


class _SecureSocksConnection(_SocksConnection, HTTPSConnection):
    pass


class _Adapter(session.Adapter):
    def __init__(self, allow_private: bool) -> None:
        super().__init__(pool_connections=_OPEN_HOSTS, pool_maxsize=1)
        self._public_only = not allow_private
        _use(self.poolmanager, _Connection, _SecureConnection, self._public_only)

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        manager = super().proxy_manager_for(proxy, **options)
        if proxy.startswith("socks"):
            # socks4 and socks5 are given addresses, which are checked; socks4a and socks5h, names.
            is_resolved_here = proxy.startswith(("socks4:", "socks5:"))
            _use(manager, _SocksConnection, _SecureSocksConnection, self._public_only and is_resolved_here)
        else:
            # The user chose the proxy, and it is often on a private address.
            _use(manager, _Connection, _SecureConnection, public_only=False)
        return manager


def _use(
    manager: PoolManager, plain: type[_Connection], secure: type[_Connection], public_only: bool
) -> None:
    def pool(kind: Any, connection: type[_Connection], *args: Any, **options: Any) -> Any:
        made = kind(*args, public_only=public_only, **options)
        made.ConnectionCls = connection
        return made

    pools: dict[str, Any] = {
        "http": partial(pool, HTTPConnectionPool, plain),
        "https": partial(pool, HTTPSConnectionPool, secure),
    }
    manager.pool_classes_by_scheme = pools


class Session(session.Session):
    def __init__(self, allow_private: bool) -> None:
        super().__init__(_Adapter(allow_private))
        self.cookies.set_policy(DefaultCookiePolicy(allowed_domains=[]))
        # Without an auth of its own, requests would send a password that is part of the address.
        self.auth = lambda request: request

    def get_redirect_target(self, resp: requests.Response) -> None:
        """requests reads a redirect's whole body, with no cap, even when told not to follow it."""
