import pytest

from hearch.crawl import outages
from hearch.crawl.discovery import lists
from hearch.crawl.discovery.candidates import put_on_trial
from hearch.sites.reports import describe_crawl
from hearch.store import sites
from hearch.store.sites import Origin
from hearch.store.subscriptions import ListKind
from tests.support.crawling import blog, rss
from tests.support.site_server import Reply, post, redirect


@pytest.fixture(autouse=True)
def quick_retries(monkeypatch):
    monkeypatch.setattr(outages, "_CHECK_SECONDS", 2)
    monkeypatch.setattr("hearch.crawl.fetch.client.RETRY_SECONDS", 2)


def listed_blogs(web, count):
    blogs = [web.site(f"blog{number}.example") for number in range(count)]
    for each in blogs:
        each.routes["/feed"] = rss(each, blog(each, posts=1)[1:])
    return blogs


def state(crawl):
    return describe_crawl(crawl.db, crawl.settings)["crawl"]["state"]


@pytest.mark.parametrize(
    "instead",
    [Reply(status=502), redirect("http://login.inn.example/", 302), post("Velkommen", "Logg inn."), None],
    ids=["no upstream", "portal that redirects", "portal that answers", "dead proxy"],
)
def test_an_outage_is_noticed_blames_no_site_and_ends_by_itself(crawl, web, monkeypatch, instead):
    known, *blogs = listed_blogs(web, 7)
    crawl.add(known.url)
    web.before = lambda host: instead
    if instead is None:
        monkeypatch.setenv("HTTP_PROXY", "http://127.0.0.1:9")
    for each in blogs:
        put_on_trial(crawl.db, each.url, Origin.LIST, "Listed.", f"{each.url}/feed")
    crawl.run_until(lambda: state(crawl) == "offline" and all(not it.problem for it in sites.every(crawl.db)))

    web.before = lambda host: None
    monkeypatch.setenv("HTTP_PROXY", web.url)
    crawl.run_until(lambda: all(len(crawl.stored(each)) == 2 for each in blogs) and state(crawl) != "offline")
    assert {site.name for site in sites.every(crawl.db)} == set(web.hosts)
    assert {path.split("/")[2] for path in web.paths} <= {*web.hosts, "login.inn.example"}


def test_dead_sites_are_not_an_outage_while_a_known_one_answers(crawl, web):
    [known] = listed_blogs(web, 1)
    crawl.add(known.url)
    for number in range(8):
        put_on_trial(crawl.db, f"http://dead{number}.example/", Origin.LIST, "Listed.")
    crawl.run()
    assert state(crawl) == "idle"
    assert [site.state for site in sites.every(crawl.db)] == ["ready", *["failed"] * 8]


def test_a_first_start_with_no_network_gets_its_list_when_that_returns(crawl, web, monkeypatch):
    blogs = listed_blogs(web, 2)
    text = "".join(f"{each.url}/feed\n" for each in blogs)
    web.site("lists.example").routes["/feeds.txt"] = Reply(text, content_type="text/plain")
    monkeypatch.setenv("HTTP_PROXY", "http://127.0.0.1:9")
    monkeypatch.setattr(lists, "_QUICK_RETRY_SECONDS", 2)
    lists.subscribe(crawl.db, "http://lists.example/feeds.txt", ListKind.SITES)
    crawl.run_until(lambda: state(crawl) == "offline")
    monkeypatch.setenv("HTTP_PROXY", web.url)
    crawl.run_until(lambda: all(map(crawl.stored, blogs)))
