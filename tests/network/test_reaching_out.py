"""The crawler and the LLM on other people's networks."""

import time

import pytest
import trustme

from hearch.cli.checks import network
from hearch.crawl.fetch.check import check_network
from hearch.crawl.fetch.request import Fetched, Fetcher, Forbidden, Wanted
from hearch.errors import HearchError
from hearch.explore.llm.check import check_llm
from hearch.network import trust
from hearch.network.faults import Fault
from hearch.sites.curation import add_site
from tests.support.crawling import Crawl, blog
from tests.support.llm_server import KEY, LlmServer
from tests.support.networks import secure


def fetch(url, allow_private=False, **options):
    return Fetcher(allow_private, **options).get(url, Wanted(100_000))[0]


@pytest.fixture
def ask_llm(settings, monkeypatch):
    """Asks the stand-in under a name, which only a proxy can resolve."""

    def ask(origin):
        monkeypatch.setenv("ANTHROPIC_BASE_URL", f"{origin}:{ask.server.server_port}")
        monkeypatch.setenv("ANTHROPIC_API_KEY", KEY)
        return check_llm(settings)

    with LlmServer() as ask.server:
        yield ask


@pytest.fixture
def secure_url(site, authority):
    site.routes["/"] = "hello"
    secure(site, authority, "127.0.0.1", "blog.example")
    return f"https://{site.name}/"


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_private_authority_is_trusted_only_when_named(
    secure_url, ask_llm, authority, bundle, variable, monkeypatch
):
    secure(ask_llm.server, authority)
    assert fetch(secure_url, True).fault is Fault.UNKNOWN_AUTHORITY
    with pytest.raises(HearchError, match=r"unknown authority.*SSL_CERT_FILE"):
        ask_llm("https://127.0.0.1")
    assert not ask_llm.server.requests
    monkeypatch.setenv(variable, bundle)
    assert fetch(secure_url, True).content == b"hello"
    assert "answered" in ask_llm("https://127.0.0.1")


def test_the_systems_store_counts_beside_a_named_bundle(secure_url, new_site, bundle, tmp_path, monkeypatch):
    other, other_site, stranger = trustme.CA(), new_site(), new_site()
    other.cert_pem.write_to_path(tmp_path / "other.pem")
    other_site.routes["/"] = "hello"
    secure(other_site, other)
    secure(stranger, trustme.CA())
    monkeypatch.setattr(trust, "_SYSTEM_VERIFIES", False)
    monkeypatch.setattr(trust, "_SYSTEM_BUNDLES", ["/nowhere", bundle])
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "other.pem"))
    assert [fetch(url, True).content for url in (secure_url, f"https://{other_site.name}/")] == [b"hello"] * 2
    assert fetch(f"https://{stranger.name}/", True).fault is Fault.UNKNOWN_AUTHORITY


def test_truststore_verifies_where_the_system_has_no_bundle(secure_url, bundle, monkeypatch):
    monkeypatch.setattr(trust, "_SYSTEM_VERIFIES", True)
    assert fetch(secure_url, True).fault is Fault.UNKNOWN_AUTHORITY
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", bundle)
    assert fetch(secure_url, True).content == b"hello"


def test_a_certificate_for_another_name_is_refused(site, authority, bundle, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", bundle)
    secure(site, authority, "other.example")
    assert fetch(f"https://{site.name}/", True).fault is Fault.BAD_CERTIFICATE


@pytest.mark.parametrize(("scheme", "spoken"), [("socks5h", "socks"), ("socks", "socks"), ("http", "http")])
def test_both_go_through_a_proxy_with_a_password(
    site, secure_url, ask_llm, proxy, authority, bundle, scheme, spoken, monkeypatch
):
    url, proxy.login = f"https://blog.example:{site.server_port}/", "me:secret"
    secure(ask_llm.server, authority, "llm.example")
    monkeypatch.setenv("SSL_CERT_FILE", bundle)
    for login in ("", "me:wrong@"):
        monkeypatch.setenv("ALL_PROXY", f"{scheme}://{login}{proxy.name}")
        assert (fetch(url).fault, fetch(url.replace("https", "http")).fault) == (Fault.PROXY_LOGIN,) * 2
        with pytest.raises(HearchError, match="wants a valid user name and password"):
            ask_llm("https://llm.example")
    monkeypatch.setenv("ALL_PROXY", f"{scheme}://me:secret@{proxy.name}")
    assert fetch(url).content == b"hello"
    assert "answered" in ask_llm("https://llm.example")
    assert proxy.asked == [(spoken, "blog.example"), (spoken, "llm.example")]
    assert check_network([url], False).endswith(f"{proxy.name}.")
    assert "secret" not in check_network([url], False)


@pytest.mark.parametrize("scheme", ["socks5h", "http"])
def test_a_proxy_that_is_down_is_no_fault_of_the_site(ask_llm, closed_port, scheme, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", f"{scheme}://127.0.0.1:{closed_port}")
    answer = fetch("https://blog.example/")
    assert (answer.fault, answer.is_local) == (Fault.PROXY_DOWN, True)
    with pytest.raises(HearchError, match="the proxy does not answer"):
        ask_llm("https://llm.example")


@pytest.mark.parametrize(("scheme", "host"), [("http", "localhost"), ("socks5", "127.0.0.1")])
def test_a_loopback_llm_never_goes_through_a_proxy(ask_llm, proxy, scheme, host, monkeypatch):
    for name in ("HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, f"{scheme}://{proxy.name}")
    assert "answered" in ask_llm(f"http://{host}")
    assert proxy.asked == []


def test_socks5_is_given_only_checked_addresses(site, proxy, resolver, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", f"socks5://{proxy.name}")
    resolver.update({"blog.example": ["203.0.114.1"], "sly.example": ["127.0.0.1"]})
    site.routes["/"] = "hello"
    assert fetch(f"http://blog.example:{site.server_port}/").content == b"hello"
    assert isinstance(fetch(f"http://sly.example:{site.server_port}/"), Forbidden)
    assert (proxy.asked, set(resolver.dialled)) == ([("socks", "203.0.114.1")], {"127.0.0.1"})


def test_a_server_that_drips_through_socks_is_cut_off(site, proxy, monkeypatch):
    def drip(handler):
        for _ in range(4000):
            handler.wfile.write(b"H")
            time.sleep(0.05)

    site.routes["/"] = drip
    monkeypatch.setenv("ALL_PROXY", f"socks5h://{proxy.name}")
    assert "took more than" in fetch(f"http://blog.example:{site.server_port}/", max_seconds=0.3).reason


def test_a_site_is_crawled_behind_a_vpn_that_makes_up_addresses(library, site, resolver):
    resolver["*"] = ["198.18.0.7"]
    blog(site, posts=2)
    crawl, url = Crawl(library), f"http://blog.example:{site.server_port}/"
    crawl.configure(allow_private=False, discover=False)
    crawl.add(url)
    assert library.db.value("SELECT count(*) FROM pages") == 3
    assert set(resolver.dialled) == {"198.18.0.7"}
    assert "VPN" in check_network([url], False)


def test_private_addresses_stay_closed_behind_such_a_vpn(site, resolver):
    resolver.update({"*": ["198.18.0.7"], "sly.example": ["192.168.1.1"]})
    hosts = ["sly.example", "198.18.0.7", "192.168.1.1", "router.lan", "printer.local", "nas", "localhost"]
    assert all(isinstance(fetch(f"http://{host}:{site.server_port}/"), Forbidden) for host in hosts)
    assert resolver.dialled == []

    site.routes["/"], resolver["both.example"] = "hello", ["192.168.1.1", "198.18.0.8"]
    assert isinstance(fetch(f"http://both.example:{site.server_port}/"), Fetched)
    assert resolver.dialled == ["198.18.0.8"]


def test_without_such_a_vpn_its_range_is_private(site, resolver):
    resolver.update({"*": ["203.0.114.1"], "sly.example": ["198.18.0.7"]})
    assert isinstance(fetch(f"http://sly.example:{site.server_port}/"), Forbidden)
    assert resolver.dialled == []


@pytest.mark.parametrize(
    ("environment", "host", "finding"),
    [
        ({}, "blog.example", "unknown authority. If your company"),
        ({"SSL_CERT_FILE": "/nowhere.pem"}, "blog.example", "SSL_CERT_FILE names /nowhere.pem, which cannot"),
        ({"REQUESTS_CA_BUNDLE": __file__}, "blog.example", "holds no certificate"),
        ({"HTTPS_PROXY": "127.0.0.1:{closed}"}, "blog.example", "does not answer. Start the proxy"),
        ({"HTTPS_PROXY": "127.0.0.1:{closed}"}, "", "does not answer at http://127.0.0.1"),
        ({"HTTPS_PROXY": "gopher://x"}, "blog.example", "malformed. Write HTTPS_PROXY"),
        ({"HTTPS_PROXY": "http://x:port"}, "", "malformed. Write HTTPS_PROXY"),
        ({}, "unknown.example", "could not be found. Check the address"),
        ({}, "hotel.example", "private or local address.*sign in to this network"),
    ],
)
def test_doctor_tells_the_causes_apart(
    site, secure_url, resolver, closed_port, environment, host, finding, monkeypatch
):
    resolver.update({"blog.example": ["203.0.114.1"], "hotel.example": ["10.0.0.1"]})
    for name, value in environment.items():
        monkeypatch.setenv(name, value.format(closed=closed_port))
    with pytest.raises(HearchError, match=finding):
        check_network([f"https://{host}:{site.server_port}/"] if host else [], allow_private=False)


def test_doctor_tries_the_librarys_sites_and_one_dead_site_is_no_failure(library, site, closed_port):
    assert "no site to try" in network(library)
    for url in (site.url, f"http://127.0.0.1:{closed_port}"):
        add_site(library.db, url)
    assert network(library).startswith(f"{site.name} answers. 127.0.0.1:{closed_port} could not be reached")
    assert site.paths == ["/robots.txt"]
