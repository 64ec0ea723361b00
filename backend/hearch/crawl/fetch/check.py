"""Tells the faults of a network apart, for `hearch doctor`. It asks only sites of the library."""

import socket
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlsplit
from urllib.request import getproxies

from hearch.crawl.fetch.addresses import is_faked
from hearch.crawl.fetch.request import Failed, Fetcher, Forbidden, Wall, Walled
from hearch.crawl.fetch.robots import ROBOTS_WANTED
from hearch.errors import HearchError
from hearch.network.faults import Fault
from hearch.network.proxies import ProxySettingError, normal_proxy, proxy_for
from hearch.network.trust import check_bundles, named_bundles
from hearch.page.urls import host_of, origin_of

_SECONDS = 10


def check_network(urls: Sequence[str], allow_private: bool) -> str:
    """Fails if no site answers. One that is down among others is no fault of the network."""
    check_bundles(named_bundles())
    if not urls:
        _check_proxies()
        return "no site to try yet; `hearch doctor URL` tries one"
    with ThreadPoolExecutor() as threads:
        found = dict(zip(urls, threads.map(lambda url: _problem(url, allow_private), urls), strict=True))
    reached = [url for url, problem in found.items() if not problem]
    # One line for each kind of advice, since a network's fault strikes every site alike.
    problems = {advice: f"{cause}. {advice}" for cause, advice in filter(None, found.values())}
    if not reached:
        raise HearchError(" ".join(problems.values()))
    return " ".join([f"{host_of(reached[0])} answers{_route(reached[0])}.", *problems.values()])


def _problem(url: str, allow_private: bool) -> tuple[str, str] | None:
    with closing(Fetcher(allow_private, _SECONDS)) as fetcher:
        answer, _ = fetcher.get(f"{origin_of(url)}/robots.txt", ROBOTS_WANTED)
    match answer:
        case Failed(fault=Fault() as fault):
            return answer.reason, fault.advice
        case Failed() if answer.is_unanswered:
            return answer.reason, (Fault.PROXY_REFUSED if proxy_for(url) else Fault.UNREACHABLE).advice
        case Forbidden(by_guard=True):
            return answer.reason, "If it is a public site, sign in to this network, or check its DNS or VPN."
        case Walled(wall=Wall.PORTAL):
            return answer.reason, "Sign in to the network in a browser."
    return None


def _route(url: str) -> str:
    if proxy := proxy_for(url):
        return f" through the proxy at {_public(proxy)}"
    if is_faked(urlsplit(url).hostname or ""):
        return " through a VPN that makes up addresses in 198.18.0.0/15, which needs no setting"
    return ""


def _check_proxies() -> None:
    for proxy in {proxy for scheme, proxy in getproxies().items() if scheme in ("http", "https", "all")}:
        try:
            parts = urlsplit(normal_proxy(proxy))
            socket.create_connection((parts.hostname, parts.port or 0), _SECONDS).close()
        except ProxySettingError as error:
            raise HearchError(f"{error}. {Fault.BAD_PROXY.advice}") from None
        except OSError:
            cause = f"the proxy does not answer at {_public(normal_proxy(proxy))}"
            raise HearchError(f"{cause}. {Fault.PROXY_DOWN.advice}") from None


def _public(proxy: str) -> str:
    """Without its password."""
    return f"{proxy.partition(':')[0]}://{urlsplit(proxy).netloc.rpartition('@')[2]}"
