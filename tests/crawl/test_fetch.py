import gzip
import os
import socket
import time
from email.utils import formatdate

import pytest

from hearch.crawl.fetch import addresses
from hearch.crawl.fetch.addresses import PrivateAddressError, is_public, refuse_private_literal
from hearch.crawl.fetch.request import Failed, Fetched, Fetcher, Forbidden, Redirected, Unreadable, Wanted
from hearch.crawl.ingest.parsers import ParserPool
from hearch.errors import InputError
from tests.support.site_server import Reply, post, redirect

SMALL = Wanted(100_000)


def fetch(url, allow_private=True, **options):
    return Fetcher(allow_private, **options).get(url, SMALL)[0]


@pytest.fixture
def proxy(new_site, monkeypatch):
    server = new_site()
    monkeypatch.setenv("HTTP_PROXY", server.url)
    return server


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"])
def test_loopback_is_refused_in_every_spelling(site, host):
    answer = fetch(f"http://{host}:{site.server_port}/", allow_private=False)
    assert isinstance(answer, Forbidden)
    assert "HEARCH_ALLOW_PRIVATE" in answer.reason
    assert site.requests == []


def test_a_name_that_resolves_to_loopback_is_refused_at_connect_time(site, monkeypatch):
    resolve = socket.getaddrinfo
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda _, *more, **options: resolve("127.0.0.1", *more, **options)
    )
    site.routes["/"] = "inside"
    url = f"http://harmless.example:{site.server_port}/"
    assert isinstance(fetch(url, allow_private=False), Forbidden)
    assert site.requests == []
    assert fetch(url).content == b"inside"


def test_the_checked_address_is_the_one_connected_to(site, monkeypatch):
    resolve, asked = socket.getaddrinfo, []

    def look_up(name, *more, **options):
        asked.append(name)
        return resolve("127.0.0.1", *more, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    monkeypatch.setattr(addresses, "is_public", lambda _: True)
    site.routes["/"] = lambda handler: handler.headers["Host"]
    host = f"blog.example:{site.server_port}"
    assert fetch(f"http://{host}/", allow_private=False).content == host.encode()
    assert asked == ["blog.example", "127.0.0.1"]


def test_behind_a_proxy_names_go_to_it_and_a_redirect_to_loopback_is_refused(crawl, site, proxy):
    proxy.routes["http://blog.example/"] = post("Front", links=["/a"])
    proxy.routes["http://blog.example/a"] = post("A")
    proxy.routes["http://sly.example/"] = redirect(f"{site.url}/secret")
    crawl.configure(allow_private=False)
    crawl.add("http://blog.example/")
    crawl.add("http://sly.example/")
    assert sorted(crawl.db.column("SELECT url FROM pages")) == [
        "http://blog.example/",
        "http://blog.example/a",
    ]
    assert site.requests == []
    assert not [path for path in proxy.paths if site.name in path]
    assert "private or local address" in crawl.site(site)["reason"]


def test_which_addresses_count_as_private():
    """Only the judgement is tested here; nothing is sent."""
    private = ["10.0.0.1", "172.16.0.1", "192.168.0.1", "169.254.1.1", "100.64.0.1", "0.0.0.0", "224.0.0.1"]
    private += [
        "::1",
        "::",
        "fe80::1%1",
        "fd00::1",
        "fec0::1",
        "::ffff:10.0.0.1",
        "64:ff9b::7f00:1",
        "2002:7f00:1::",
    ]
    assert [address for address in private if is_public(address)] == []
    assert all(map(is_public, ["93.184.216.34", "2606:2800:220:1::1"]))
    refuse_private_literal("https://1password.example/")
    with pytest.raises(PrivateAddressError):
        refuse_private_literal("https://blog.localhost./")


def test_size_is_capped_after_decompression(site):
    bomb = gzip.compress(bytes(50_000_000))
    assert len(bomb) < SMALL.max_bytes
    site.routes["/"] = Reply(bomb, headers={"Content-Encoding": "gzip"})
    assert fetch(site.url + "/") == Unreadable(f"{site.url}/ is larger than 100 kB")


def test_the_body_of_a_redirect_is_not_read_without_end(site):
    def endless(handler):
        handler.wfile.write(b"HTTP/1.0 301 Moved\r\nLocation: /caf\xc3\xa9\r\n\r\n")
        for _ in range(100_000):
            handler.wfile.write(bytes(10_000))

    site.routes["/"] = endless
    answer, downloaded = Fetcher(True).get(site.url + "/", SMALL)
    assert answer == Redirected(f"{site.url}/caf%C3%A9", permanent=True)
    assert downloaded < 100_000


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX-Slow: ", b"HTTP/1.0 200 OK\r\n\r\n<p>"])
def test_a_server_that_drips_is_cut_off(site, start):
    def drip(handler):
        handler.wfile.write(start)
        for _ in range(4000):
            handler.wfile.write(b"x")
            time.sleep(0.05)

    site.routes["/"] = drip
    assert fetch(site.url, max_seconds=0.4).reason.endswith("took more than 0.4 s to answer")


def test_a_cut_off_body_is_a_failure(site):
    site.routes["/"] = Reply("<p>half", headers={"Content-Length": "500"})
    assert isinstance(fetch(site.url), Failed)


@pytest.mark.parametrize(("header", "seconds"), [("120", 120), ("date", 3600), ("soon", 0), ("-5", 0)])
def test_retry_after_in_both_forms(site, header, seconds):
    value = formatdate(time.time() + seconds, usegmt=True) if header == "date" else header
    site.routes["/"] = Reply(status=503, headers={"Retry-After": value})
    assert fetch(site.url).retry_after == pytest.approx(seconds, rel=0.1)


def test_no_cookie_or_stored_password_is_sent(site, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("default login me password secret")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    site.routes["/"] = Reply("hello", headers={"Set-Cookie": "id=1"})
    fetcher = Fetcher(True)
    assert all(isinstance(fetcher.get(site.url, SMALL)[0], Fetched) for _ in range(2))
    assert not {"Cookie", "Authorization"} & site.requests[1].headers.keys()


@pytest.mark.parametrize(
    ("function", "argument", "cause"),
    [(time.sleep, 600, "took more than"), (os._exit, 9, "crashed"), (int, "x", "ValueError")],
)
def test_a_parser_that_hangs_crashes_or_raises_costs_only_that_call(function, argument, cause):
    pool = ParserPool(seconds=2)
    try:
        with pytest.raises(InputError, match=cause):
            pool.run(0, function, argument)
        assert pool.run(0, len, "next") == 4
    finally:
        pool.close()
