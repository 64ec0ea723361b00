"""Many hosts under names of their own, behind a proxy on loopback that never forwards."""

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
