"""An outage and two platforms, on loopback, with default settings: python -m benchmarks.rough_web"""

import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from benchmarks.harness import Server, seconds, serving, until
from tests.support.crawling import blog, rss
from tests.support.proxied_web import Limit, ProxiedWeb
from tests.support.site_server import Reply, post, redirect

_SITES = 30
_OUTAGE_SECONDS = 25
_PLATFORM_SECONDS = 120
_OUTAGES = {
    "a proxy with no upstream": Reply(status=502),
    "a portal that redirects": redirect("http://login.inn.example/", 302),
    "a portal that answers": post("Welcome", "Sign in to go on."),
}


@contextmanager
def _following(hosts: list[str]) -> Iterator[tuple[Any, Server]]:
    """A new install that has just subscribed to a list of blogs on these hosts."""
    with closing(ProxiedWeb()) as web, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        for site in map(web.site, hosts):
            site.routes["/feed"] = rss(site, blog(site)[1:])
        listed = "".join(f"http://{host}/feed\n" for host in hosts)
        web.site("lists.example").routes["/feeds.txt"] = Reply(listed, content_type="text/plain")
        with serving(Path(home), {"HTTP_PROXY": web.url, "HTTPS_PROXY": web.url}) as server:
            server.call("POST", "subscriptions", {"url": "http://lists.example/feeds.txt"})
            yield web, server


def _filled(server: Server, name: str) -> int:
    return sum(site["pages"] > 0 for site in server.call("GET", f"sites?limit=1000&q={name}")["sites"])


def outage(name: str, instead: object) -> None:
    with _following([f"blog{number}.example" for number in range(_SITES)]) as (web, server):
        web.before = lambda host: instead if any("blog" in path for path in web.paths) else None
        until(lambda: any("blog" in path for path in web.paths))
        time.sleep(_OUTAGE_SECONDS)
        state, failed = (
            server.call("GET", "status")["crawl"]["state"],
            server.call("GET", "sites?state=failed"),
        )
        web.before = lambda host: None
        took = seconds(until, lambda: _filled(server, "blog") == _SITES)
        print(f"{name}: {state}, {failed['total']} sites blamed; all {_SITES} filled {took:.0f} s after it")


def platforms() -> None:
    limits = [Limit("bearblog.dev"), Limit("hosted.example")]
    hosts = [f"writer{number}.{limit.domain}" for limit in limits for number in range(_SITES)]
    with _following([*hosts, *(f"own{number}.example" for number in range(_SITES))]) as (web, server):
        web.before = lambda host: limits[0](host) or limits[1](host)
        took = seconds(until, lambda: _filled(server, "own") == _SITES)
        print(f"{_SITES} independent sites filled after {took:.0f} s")
        time.sleep(_PLATFORM_SECONDS - took)
        for limit in limits:
            filled = _filled(server, limit.domain)
            print(
                f"{limit.domain}: {limit.refused} answers of 429 and {limit.allowed} others; {filled} filled"
            )


if __name__ == "__main__":
    for each in _OUTAGES.items():
        outage(*each)
    platforms()
