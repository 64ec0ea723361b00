import threading
import time
from dataclasses import replace
from itertools import pairwise

import pytest

from hearch.crawl import budget
from hearch.crawl.fetch.backoff import after_answer
from hearch.crawl.fetch.request import Failed, Fetched, Gone
from hearch.sites.curation import add_site
from hearch.store import hosts
from tests.support.crawling import blog
from tests.support.site_server import Reply, post, redirect


def gaps(site):
    return [later.time - earlier.time for earlier, later in pairwise(site.requests)]


def test_robots_txt_is_asked_first_and_once_and_obeyed(crawl, site):
    paths = blog(site, links=["/private/a.html", "/private/open.html"])
    site.routes["/private/open.html"] = post("Open")
    site.routes["/robots.txt"] = "User-agent: *\nDisallow: /private/\nAllow: /*/open.html$"
    crawl.add(site.url)
    assert site.paths[0] == "/robots.txt"
    assert len(site.paths) == len(set(site.paths))
    assert "/private/a.html" not in site.paths
    assert crawl.stored(site) == [*paths, "/private/open.html"]
    assert all(request.headers["User-Agent"].startswith("Hearch/") for request in site.requests)


def test_a_redirect_into_a_forbidden_path_is_not_followed(crawl, site):
    blog(site, links=["/out"])
    site.routes |= {"/out": redirect("/private/a"), "/robots.txt": "User-agent: hearch\nDisallow: /private"}
    crawl.add(site.url)
    assert "/out" in site.paths
    assert "/private/a" not in site.paths


def test_a_redirected_robots_txt_counts(crawl, site):
    blog(site)
    site.routes |= {"/robots.txt": redirect("/rules"), "/rules": "User-agent: *\nDisallow: /"}
    crawl.add(site.url)
    assert site.paths == ["/robots.txt", "/rules"]
    assert crawl.site(site)["state"] == "failed"
    assert "robots.txt" in crawl.site(site)["reason"]


def test_a_failing_robots_txt_forbids_all_and_the_site_is_tried_again_later(crawl, site):
    paths = blog(site)
    site.routes["/robots.txt"] = Reply(status=503)
    crawl.add(site.url, patience=5)
    assert set(site.paths) == {"/robots.txt"}
    assert crawl.site(site)["state"] == "failed"
    assert "HTTP 503" in crawl.site(site)["reason"]

    del site.routes["/robots.txt"]
    crawl.let_pass(days=1)
    crawl.run()
    assert (crawl.site(site)["state"], crawl.stored(site)) == ("ready", paths)


def test_the_delay_separates_all_requests_to_a_host(crawl, site):
    blog(site, posts=1, links=["/old"])
    site.routes["/old"] = redirect("/old/")
    crawl.configure(crawl_delay=0.15)
    crawl.add(site.url, patience=1)
    assert "/old/" in site.paths
    assert min(gaps(site)) >= 0.15


def test_crawl_delay_is_kept_however_long(crawl, site, new_site):
    slow = new_site()
    blog(site, posts=1)
    site.routes["/robots.txt"] = "User-agent: *\nCrawl-delay: 0.25"
    slow.routes["/robots.txt"] = "User-agent: *\nCrawl-delay: 86400"
    add_site(crawl.db, slow.url)
    crawl.add(site.url, patience=1)
    assert len(site.requests) > 3
    assert min(gaps(site)) >= 0.25
    assert slow.paths == ["/robots.txt"]
    assert hosts.get(crawl.db, slow.name).ready_at >= slow.requests[0].time + 86_400


def test_retry_after_holds_back_the_whole_host(crawl, site):
    paths = blog(site)
    answers = iter([Reply(status=429, headers={"Retry-After": "2"})])
    page = site.routes[paths[1]]
    site.routes[paths[1]] = lambda _: next(answers, page)
    crawl.add(site.url, patience=4)
    assert gaps(site)[site.paths.index(paths[1])] >= 2
    assert crawl.stored(site) == paths


def test_hosts_are_crawled_together_and_each_gets_one_request_at_a_time(crawl, new_site):
    servers = [new_site() for _ in range(3)]
    together, overlaps = threading.Barrier(3, timeout=60), []
    for server in servers:
        blog(server, posts=0, links=["/~one/", *(f"/{n}" for n in range(4))])
        busy = threading.Lock()

        def answer(handler, busy=busy):
            if not busy.acquire(blocking=False):
                return overlaps.append(handler.path)
            time.sleep(0.03)
            busy.release()
            return post(handler.path, links=["a", "b"])

        server.routes |= {"*": answer, "/robots.txt": lambda _: str(together.wait())}
        add_site(crawl.db, server.url)
        add_site(crawl.db, f"{server.url}/~one/")
    crawl.run()
    assert not together.broken
    assert not overlaps
    assert all("/~one/a" in server.paths for server in servers)


def test_noindex_and_nofollow_in_tags_headers_and_links(crawl, site):
    site.routes = {
        "/": post("Front", links=["/a", "/b", "/c", "/d"], body='<a rel="nofollow" href="/no-1">x</a>'),
        "/a": post("A", links=["/yes"], head='<meta name="robots" content="noindex">'),
        "/b": post("B", links=["/no-2"], head='<meta name="ROBOTS" content="NOFOLLOW">'),
        "/c": Reply(post("C", links=["/no-3"]), headers={"X-Robots-Tag": "none"}),
        "/d": Reply(post("D"), headers={"X-Robots-Tag": "otherbot: noindex"}),
        "/yes": post("Yes"),
    }
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/b", "/d", "/yes"]
    assert not [path for path in site.paths if path.startswith("/no-")]


@pytest.mark.parametrize("change", [{"/robots.txt": "User-agent: *\nDisallow: /"}, {"/": Reply(status=403)}])
def test_a_site_that_shuts_the_crawler_out_stops_showing_success(crawl, site, change):
    blog(site)
    crawl.add(site.url)
    assert crawl.site(site)["state"] == "ready"
    site.routes |= change
    crawl.let_pass(days=5)
    crawl.run()
    assert crawl.site(site)["state"] == "failed"
    assert len(crawl.stored(site)) == (0 if "/robots.txt" in change else 3)


def test_a_paused_library_asks_for_nothing_until_resumed(crawl, site):
    paths = blog(site)
    budget.set_paused(crawl.db, True)
    crawl.add(site.url)
    assert site.paths == []
    budget.set_paused(crawl.db, False)
    crawl.run()
    assert crawl.stored(site) == paths


def host_after(answers, seconds_apart=1):
    host = hosts.Host("a")
    for turn, answer in enumerate(answers):
        host = after_answer(host, answer, delay=1, now=1000 + turn * seconds_apart)
    return host


def test_a_burst_of_errors_rests_a_host_and_scattered_ones_do_not():
    fine, broken = Fetched(b"", ""), Failed("down")
    assert host_after([broken] * 3).rests == 1
    assert host_after([broken] * 2).rests == 0
    assert host_after([broken] * 3, seconds_apart=3600).rests == 0
    assert host_after([fine, fine, broken] * 20).rests == 0
    assert host_after([Gone("404")] * 20).rests == 0


def test_rests_grow_while_a_host_stays_down_and_end_with_one_answer():
    resting = host_after([Failed("down")] * 3)
    again = after_answer(resting, Failed("down"), 1, now=resting.rest_until)
    assert again.rest_until - resting.rest_until == 4 * (resting.rest_until - 1002)
    recovered = after_answer(replace(again, rests=15), Fetched(b"", ""), 1, now=again.rest_until)
    assert (recovered.rests, recovered.ready_at) == (0, again.rest_until + 1)
