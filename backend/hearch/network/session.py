"""A requests session with this computer's trust and proxies."""

from typing import Any

import requests
from requests.adapters import HTTPAdapter
from urllib3 import HTTPSConnectionPool

from hearch.network.proxies import proxy_for
from hearch.network.trust import named_bundles, trusted_context


class Adapter(HTTPAdapter):
    def send(self, request: requests.PreparedRequest, *args: Any, **options: Any) -> requests.Response:
        proxy = proxy_for(request.url or "")
        return super().send(request, *args, **{**options, "proxies": {"all": proxy} if proxy else {}})

    def cert_verify(self, conn: Any, *_: Any, **__: Any) -> None:
        if isinstance(conn, HTTPSConnectionPool) and not conn.conn_kw.get("ssl_context"):
            conn.conn_kw["ssl_context"] = trusted_context(named_bundles())

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        if proxy.startswith("https:") and proxy not in self.proxy_manager:
            options["proxy_ssl_context"] = trusted_context(named_bundles())
        return super().proxy_manager_for(proxy, **options)


class Session(requests.Session):
    def __init__(self, adapter: Adapter | None = None) -> None:
        super().__init__()
        # The adapter reads the environment itself. requests would also send passwords from .netrc.
        self.trust_env = False
        adapter = adapter or Adapter()
        self.mount("http://", adapter)
        self.mount("https://", adapter)
