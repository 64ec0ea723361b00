"""Hosts that many writers share: their pace, and which site an address on them means."""

import time
from itertools import pairwise

import brotli
import pytest

from hearch.crawl.fetch.pacing import Pacer
from hearch.crawl.frontier.traps import is_worth_fetching
from hearch.errors import InputError
from hearch.page.urls import site_of, without_visitor_id
from hearch.sites.curation import add_site
from hearch.store import pages, sites
from hearch.store.compression import zstd
from hearch.store.scopes import ScopeKind
from tests.support.crawling import blog, rss
from tests.support.proxied_web import Limit
from tests.support.site_server import Reply, post, prose


def announcing(feed):
    return f'<link rel="alternate" type="application/rss+xml" href="{feed}">'


def test_a_known_platforms_tenants_share_one_pace_and_others_do_not(crawl, web):
    tenants = [web.site(f"writer{number}.bearblog.dev") for number in range(3)]
    own = web.site("independent.example")
    paths = blog(own)
    for each in [*tenants, own]:
        add_site(crawl.db, each.url)

    def times():
        return [request.time for request in web.requests if "bearblog" in request.path]

    crawl.run_until(lambda: len(times()) >= 4 and crawl.stored(own) == paths)
    assert min(later - earlier for earlier, later in pairwise(times())) >= 1


def test_an_unknown_platform_is_learnt_from_its_first_429_and_remembered(crawl, web):
    web.before = limit = Limit("hosted.example")
    own = web.site("independent.example")
    paths = blog(own)
    for number in range(30):
        blog(tenant := web.site(f"writer{number}.hosted.example"))
        add_site(crawl.db, tenant.url)
    crawl.add(own.url, patience=3)
    assert 1 <= limit.refused <= 3
    assert crawl.stored(own) == paths
    assert not [site.problem for site in sites.every(crawl.db) if site.problem]
    after_a_restart = Pacer(crawl.db)
    assert after_a_restart.enter(after_a_restart.groups_of("http://new.hosted.example/")) > time.time()


def test_hosts_on_one_address_are_slowed_together(db, site):
    pacer = Pacer(db)
    one, other = (
        pacer.groups_of(f"http://{name}:{site.server_port}/") for name in ("127.0.0.1", "localhost")
    )
    assert pacer.slow_down(one, retry_after=0) > 0
    assert pacer.enter(other) > time.time() + 30


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("https://medium.com/feed/@wren", "medium.com/@wren"),
        ("https://medium.com/feed/quiet-crafts", "medium.com/quiet-crafts"),
        ("https://social.example/@wren.rss", "social.example/@wren"),
        ("https://social.example/users/wren.atom", "social.example/@wren"),
        ("https://sites.google.com/view/wren/kites", "sites.google.com/view/wren"),
        ("https://blog.example/feed/wren", "blog.example"),
    ],
)
def test_a_writers_address_on_a_platform_names_that_writer(url, name):
    assert site_of(url) == name


def test_a_large_platform_is_never_queued_from_its_root(db):
    article = "https://en.wikipedia.org/wiki/Quince"
    assert add_site(db, article, bulk=True).site.url == article
    assert db.column("SELECT url FROM frontier") == [article]
    with pytest.raises(InputError, match="large platform"):
        add_site(db, "https://www.amazon.co.jp/")


@pytest.mark.parametrize(
    ("folder", "scope", "is_narrowed"),
    [("wren", None, True), ("blog", None, False), ("wren", ScopeKind.SITE, False)],
)
def test_a_folder_with_a_feed_of_its_own_is_one_writers(crawl, site, folder, scope, is_narrowed):
    own = [f"/{folder}/", f"/{folder}/one.html"]
    site.routes = {path: post(path, links=["/", *own], head=announcing(f"/{folder}/rss")) for path in own}
    site.routes["/"] = post("All our writers")
    crawl.add(site.url + own[1], scope)
    assert crawl.stored(site) == (own if is_narrowed else ["/", *own])


def test_a_feed_on_another_host_means_the_site_of_its_entries(crawl, site, new_site):
    paths, feeds = blog(site), new_site()
    feeds.routes["/"] = rss(site, paths[1:])
    crawl.add(feeds.url)
    assert ([known.name for known in sites.every(crawl.db)], crawl.stored(site)) == ([site.name], paths)


def test_a_feed_that_names_a_former_host_is_read_on_its_own(crawl, site, web):
    blog(site, posts=0, head=announcing("/feed"))
    site.routes |= {
        "/feed": rss(web.site("old.example"), ["/one"]),
        "/one": post("Entry /one", prose("/one")),
    }
    crawl.add(site.url)
    assert (crawl.stored(site), web.paths) == (["/", "/one"], [])


def test_entries_under_hash_routes_stay_apart_and_are_not_fetched(crawl, site):
    shell = f'<head>{announcing("/feed")}</head><div id="app"></div><script src="/a.js"></script>'
    site.routes = {"/": shell, "/feed": rss(site, ["/#/one", "/#!/two"])}
    crawl.add(site.url)
    assert (crawl.stored(site), site.paths.count("/")) == (["/#!/two", "/#/one"], 1)


def test_a_feeds_date_follows_a_post_to_its_canonical_address(crawl, site):
    blog(site, posts=0, head=announcing("/feed"), links=["/one?from=front"])
    dated = "<pubDate>Tue, 05 Mar 2024 09:00:00 GMT</pubDate></item>"
    site.routes["/feed"] = rss(site, ["/one?from=feed"]).replace("</item>", dated)
    page = post("Entry", prose("/one?from=feed"), head='<link rel="canonical" href="/one">')
    site.routes |= dict.fromkeys(["/one", "/one?from=feed", "/one?from=front"], page)
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/one"]
    assert pages.find(crawl.db, f"{site.url}/one").page.published == "2024-03-05"


def test_brotli_zstd_and_plain_text_are_read(crawl, site):
    blog(site, posts=0, links=["/br", "/zstd", "/note.txt"])
    for name, compress in (("br", brotli.compress), ("zstd", zstd.compress)):
        site.routes[f"/{name}"] = Reply(compress(post(name).encode()), headers={"Content-Encoding": name})
    site.routes["/note.txt"] = Reply(f"A note\n\n{prose('note.txt')}", content_type="text/plain")
    crawl.add(site.url)
    for name in ("br", "zstd", "note.txt"):
        assert prose(name) in pages.find(crawl.db, f"{site.url}/{name}").page.text


def test_a_full_site_with_no_feed_takes_a_new_post_from_its_front_page(crawl, site):
    crawl.configure(site_pages=3)
    blog(site, posts=2)
    crawl.add(site.url)
    blog(site, posts=3)
    crawl.add(site.url)
    assert len(crawl.stored(site)) == 3
    assert {"/", "/post-2.html"} < set(crawl.stored(site))


@pytest.mark.parametrize(
    "visitor", [f"?t=1&sid={'a1' * 16}", "?PHPSESSID=x9&t=1", ";jsessionid=0F3A.node1?t=1"]
)
def test_visitor_ids_are_left_out(visitor):
    assert without_visitor_id(f"https://forum.example/view{visitor}") == "https://forum.example/view?t=1"


@pytest.mark.parametrize(
    "path",
    [
        "/wiki/Spezial:Suche",
        "/wiki/%E7%89%B9%E5%88%A5:x",
        "/index.php?title=A&action=info",
        "/doku.php?id=a&do=backlink",
        "/?attachment_id=9",
        "/post/attachment/img/",
    ],
)
def test_wiki_tools_and_attachment_pages_are_not_worth_a_request(path):
    assert not is_worth_fetching(f"https://wiki.example{path}")
    assert is_worth_fetching("https://wiki.example/index.php?title=Special_relativity&action=view")
