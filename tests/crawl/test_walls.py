"""Answers that stand in a page's place. The walls here use no known phrase, unless a test is about names."""

import secrets
from dataclasses import replace

import pytest

from hearch.crawl.fetch.request import Wall
from hearch.crawl.ingest.likeness import marked_wall
from hearch.page.reader import page_from_text, read_page
from hearch.store import pages, sites
from tests.support.crawling import blog, rss
from tests.support.site_server import Reply, post, prose, redirect

FEED_LINK = '<link rel="alternate" type="application/rss+xml" href="/feed">'


def wall(handler, head="", links=()):
    text = (
        f"Vent litt mens vi kontrollerer nettleseren din. Du ba om {handler.path}, sak {secrets.token_hex()}."
    )
    return post("Vent litt", text, links, head)


BAD_ANSWERS = {
    "one page everywhere": {"*": wall},
    "that says noindex": {"*": lambda handler: wall(handler, '<meta name="robots" content="noindex">')},
    "long and with links": {"*": post("Hotell Fjord", prose("terms", 30), ["/vilkar", "/hjelp", "/pris"])},
    "in the site's own theme": {
        "*": lambda h: post(f"Notes from {h.server.name}", prose("soon", 6), ["/om"])
    },
    "forbidden": {"*": lambda handler: Reply(wall(handler), 403)},
    "all missing": {},
    "all but the front page missing": {"/": None},
    "a new front page and nothing else": {"/": post("Til salgs", "Ring oss.")},
    "sent to a wall": {"/vent": wall, "*": redirect("/vent", 301)},
    "sent to the front page": {"/": None, "*": redirect("/", 301)},
    "an empty shell": {"*": '<title>Notes</title><main id="x"></main><script src="/x.js"></script>'},
}


def held(crawl):
    return crawl.db.rows("SELECT url, title, words FROM pages ORDER BY url"), [
        (site.name, site.title) for site in sites.every(crawl.db)
    ]


def test_no_bad_answer_replaces_removes_or_renames_anything(crawl, new_site):
    servers = {name: new_site() for name in [*BAD_ANSWERS, "parked elsewhere", "portal elsewhere"]}
    elsewhere = new_site()
    elsewhere.routes["*"] = post("Til salgs", prose("parking"), ["/a", "/b"])
    answers = BAD_ANSWERS | {
        "parked elsewhere": {"*": redirect(elsewhere.url, 301)},
        "portal elsewhere": {"*": redirect(elsewhere.url, 302)},
    }
    for server in servers.values():
        blog(server)
    crawl.add_all(server.url for server in servers.values())
    before = held(crawl)
    assert len(before[0]) == 4 * len(servers)

    for name, server in servers.items():
        routes = {path: reply or server.routes[path] for path, reply in answers[name].items()}
        server.routes = {"/robots.txt": Reply(status=404), **routes}
    crawl.add_all(server.url for server in servers.values())
    assert held(crawl) == before
    assert "every address with one page" in crawl.site(servers["one page everywhere"])["reason"]
    assert "redirects for now" in crawl.site(servers["portal elsewhere"])["reason"]


def test_a_site_first_met_behind_a_wall_stores_nothing_and_recovers(crawl, site, new_site):
    portal = new_site()
    site.routes["*"], portal.routes["*"] = wall, redirect(site.url, 307)
    crawl.add_all([site.url, portal.url])
    assert held(crawl) == ([], sorted([(site.name, ""), (portal.name, "")]))
    assert crawl.site(site)["state"] == "failed"

    site.routes, portal.routes = {}, {}
    paths = blog(site)
    blog(portal)
    crawl.let_pass(days=0.01)
    crawl.run()
    assert crawl.stored(site) == crawl.stored(portal) == paths


def test_soft_404s_are_not_stored_whether_or_not_the_probe_finds_them(crawl, site, new_site):
    by_query, missing = new_site(), post("Oi", "Den siden finnes ikke lenger.", ["/"])
    paths = blog(site, links=["/old-1", "/old/2"])
    site.routes["*"] = missing
    blog(by_query, links=[f"/view?t={number}" for number in range(4)])
    by_query.routes |= {f"/view?t={number}": missing for number in range(4)}
    crawl.add_all([site.url, by_query.url])
    assert crawl.stored(site) == crawl.stored(by_query) == paths
    assert crawl.site(site)["state"] == "ready"


def test_a_site_that_answers_everything_with_its_front_page_is_still_read(crawl, site):
    paths = blog(site)
    site.routes["*"] = site.routes["/"]
    crawl.add(site.url)
    assert crawl.stored(site) == paths


def test_single_pages_do_leave_and_change_while_the_site_is_well(crawl, site):
    _, gone, shut, hidden, rewritten, kept = blog(site, posts=5)
    crawl.add(site.url)
    del site.routes[gone]
    site.routes[shut] = Reply(status=403)
    site.routes[hidden] = site.routes[hidden].replace(
        "<head>", '<head><meta name="robots" content="noindex">'
    )
    site.routes[rewritten] = post("Another thing altogether", links=["/"])
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", rewritten, kept]
    assert pages.find(crawl.db, site.url + rewritten).page.title == "Another thing altogether"


def test_the_pages_fetched_last_can_leave_together(crawl, site):
    front, *posts = blog(site, posts=12)
    crawl.add(site.url)
    for path in posts[8:]:
        del site.routes[path]
        crawl.db.write("UPDATE pages SET stored_at = stored_at + 60 WHERE url = ?", [site.url + path])
    while len(crawl.stored(site)) > 9:
        crawl.add(site.url)
    assert crawl.stored(site) == [front, *posts[:8]]


def test_an_open_feed_keeps_the_posts_of_a_walled_site(crawl, site):
    site.routes = {
        "/feed": rss(site, ["/one", "/two"]),
        "*": Reply("", 403, {"cf-mitigated": "challenge"}),
    }
    crawl.add(f"{site.url}/feed")
    assert crawl.stored(site) == ["/one", "/two"]
    assert "bot challenge" in crawl.site(site)["reason"]


def test_no_crawl_deletes_an_imported_page(crawl, site):
    paths = blog(site, links=["/gone", "/copy"])
    site.routes |= {"/gone": Reply(status=410), "/copy": post("Copy", prose("copy"))}
    imported = sites.for_imported_page(crawl.db, site.url)
    for path in ("/gone", "/copy"):
        page = page_from_text(site.url + path, "Copy", prose(path.strip("/")))
        pages.save(crawl.db, page, imported.id, pages.Source.IMPORT)
    crawl.add(site.url)
    site.routes["/copy"] = Reply(status=410)
    crawl.add(site.url)
    assert crawl.stored(site) == sorted([*paths, "/copy", "/gone"])


@pytest.mark.parametrize(
    ("title", "markup", "expected"),
    [
        ("Attendez", "<script>window._cf_chl_opt={}</script>", Wall.CHALLENGE),
        ("notes.example steht zum Verkauf", "", Wall.PARKED),
        ("Hotel WiFi", "<form></form>", Wall.PORTAL),
        ("Seite nicht gefunden | Notizen", "", Wall.SOFT_404),
        ("Notes", '<div id="root"></div><script src="/a.js"></script>', Wall.SHELL),
        ("A heron", "", None),
    ],
)
def test_a_wall_is_named_by_its_marks_and_a_post_that_quotes_them_is_not(title, markup, expected):
    content = post(title, "A few words.", body=markup).encode()
    page = read_page(content, "https://notes.example/a")
    assert marked_wall(page, content, is_suspect=False) == expected
    assert marked_wall(replace(page, words=400), content, is_suspect=False) is None
