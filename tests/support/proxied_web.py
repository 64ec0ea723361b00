"""Many hosts under names of their own, behind a proxy on loopback that never forwards."""

import threading
import time
from collections import deque
from types import SimpleNamespace
from urllib.parse import urlsplit

from tests.support.site_server import Reply, SiteServer


class ProxiedWeb(SiteServer):
    """`before` may answer in any site's place, as a broken network or a platform does."""

    def __init__(self):
        super().__init__()
        self.hosts = {}
        self.before = lambda host: None
        self.routes["*"] = self._answer

    def site(self, name):
        return self.hosts.setdefault(name, SimpleNamespace(name=name, url=f"http://{name}", routes={}))

    def _answer(self, handler):
        host = urlsplit(handler.path).netloc
        handler.path = handler.path.removeprefix(f"http://{host}")
        if instead := self.before(host):
            return instead
        if host not in self.hosts:
            return Reply(status=502)
        routes = self.hosts[host].routes
        reply = routes.get(handler.path, routes.get("*", Reply("Not found", 404)))
        return reply(handler) if callable(reply) else reply


class Limit:
    """Allows a platform's tenants ten requests in ten seconds between them, and then none for a minute."""

    def __init__(self, domain):
        self.domain, self.times, self.banned_until = domain, deque(maxlen=10), 0
        self.allowed = self.refused = 0
        self.lock = threading.Lock()

    def __call__(self, host):
        if not host.endswith(self.domain):
            return None
        with self.lock:
            now = time.time()
            if now >= self.banned_until and len(self.times) == 10 and now - self.times[0] < 10:
                self.banned_until = now + 60
            if now < self.banned_until:
                self.refused += 1
                return Reply(status=429)
            self.allowed += 1
            return self.times.append(now)
