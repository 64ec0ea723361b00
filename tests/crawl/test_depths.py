"""Found sites are listed first, deepened in turn, and made shallower when the disk is short."""

import random
from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.crawl import budget
from hearch.crawl.discovery.candidates import put_on_trial
from hearch.crawl.frontier.recrawl import DAY, HOUR, feed_interval
from hearch.crawl.scheduler import Crawler
from hearch.page import slugs
from hearch.page.depths import at_depth
from hearch.page.model import Depth
from hearch.page.reader import page_from_text
from hearch.sites.curation import add_site
from hearch.sites.reports import describe_crawl
from hearch.store import facts, frontier, pages, sites
from hearch.store.frontier import Urgency
from hearch.store.sites import Origin, State
from tests.support.crawling import atom
from tests.support.site_server import post, prose

SLUGS = [
    f"/2020/01/{day:02}/mending-the-{thing}" for day, thing in enumerate(["gate", "kettle", "ladder"], 1)
]


def depths_of(crawl, server):
    rows = crawl.db.rows("SELECT url, depth FROM pages")
    return {url.removeprefix(server.url): depth for url, depth in rows if url.startswith(server.url)}


@pytest.fixture
def listed(crawl, site):
    """A site whose posts are named by its feed, its sitemap, its archive and its second page."""
    locations = "".join(f"<url><loc>{site.url}{path}</loc></url>" for path in [*SLUGS, "/tag/gates/"])
    site.routes = {
        "/feed": atom(site, ["/newest"]),
        "/": post("Notes", links=["/archive/", "/page/2/"]),
        "/sitemap.xml": f"<urlset>{locations}</urlset>",
        "/archive/": '<title>Archive</title><a href="/p/7">Seven herons</a> <a href="/p/7">3 comments</a>',
        "/page/2/": f'<title>Older</title><a href="{SLUGS[0]}">How I mended the gate</a>',
        **{path: post(f"Mending the {path.rpartition('-')[2]}", prose(path), ["/"]) for path in SLUGS},
        "/p/7": post("Seven herons", links=["/"]),
        "/newest": post("Entry /newest", prose("/newest"), ["/"]),
    }
    put_on_trial(crawl.db, site.url, Origin.LIST, "Listed.", f"{site.url}/feed")
    Crawler(crawl.db, lambda: crawl.settings, Urgency.WIDE).run(0.3)
    return site


def test_posts_are_listed_with_no_request_of_their_own_and_deepened_later(crawl, listed):
    assert depths_of(crawl, listed) == {"/": 2, "/newest": 2, "/p/7": 0, **dict.fromkeys(SLUGS, 0)}
    assert not {"/p/7", *SLUGS} & set(listed.paths)
    found = [pages.find(crawl.db, listed.url + path).page for path in (*SLUGS[:2], "/p/7")]
    assert [(page.title, page.published, page.lang) for page in found] == [
        ("How I mended the gate", "2020-01-01", "en"),
        ("Mending the kettle", "2020-01-02", "en"),
        ("Seven herons", "", "en"),
    ]
    crawl.run()
    assert set(depths_of(crawl, listed).values()) == {Depth.FULL}
    body = pages.body_of(crawl.db, pages.find(crawl.db, f"{listed.url}/p/7").id)
    assert (body.content_type, b"<nav" in body.content, b"<h1>" in body.content) == (
        pages.CLEANED_HTML,
        False,
        True,
    )


def test_adding_a_found_site_fetches_all_of_it_at_once(crawl, listed):
    add_site(crawl.db, listed.url)
    Crawler(crawl.db, lambda: crawl.settings, Urgency.JUST_ADDED).run(0.3)
    assert set(depths_of(crawl, listed).values()) == {Depth.FULL}


def test_a_shown_page_is_deepened_unless_private_or_switched_off(crawl, listed, client, library):
    def show(query, **parameters):
        library.index.update()
        first = client.get("/api/v1/search", query_string={"q": query, **parameters}).json["results"][0]
        library.use.flush(crawl.settings)
        Crawler(crawl.db, lambda: crawl.settings, Urgency.FRESH).run(0.3)
        return first["url"].removeprefix(listed.url)

    assert show("intitle:herons", private="true") == "/p/7"
    assert (crawl.db.rows("SELECT * FROM page_use"), depths_of(crawl, listed)["/p/7"]) == ([], Depth.LISTED)
    crawl.configure(deepen_shown=False)
    assert depths_of(crawl, listed)[show("intitle:herons")] == Depth.LISTED
    crawl.configure(deepen_shown=True)
    show("intitle:herons")
    assert (depths_of(crawl, listed)["/p/7"], depths_of(crawl, listed)[SLUGS[1]]) == (
        Depth.FULL,
        Depth.LISTED,
    )
    client.delete("/api/v1/use")
    assert crawl.db.rows("SELECT * FROM page_use") == []


def test_a_feed_is_polled_while_deeper_work_waits_and_the_downloads_are_nearly_spent(crawl, listed):
    assert frontier.waiting(crawl.db, sites.every(crawl.db)[0].id)
    listed.routes["/feed"] = atom(listed, ["/newer-still", "/newest"])
    facts.add_usage(crawl.db, facts.DOWNLOADED_BYTES, int(0.97 * crawl.settings.daily_download_mb * 1e6))
    crawl.let_pass(days=2)
    crawl.run()
    assert (depths_of(crawl, listed)["/newer-still"], depths_of(crawl, listed)["/p/7"]) == (2, 0)
    freshness = describe_crawl(crawl.db, crawl.settings)["freshness"]
    assert freshness == {"feeds": 1, "feeds_checked_this_week": 1, "posts_this_week": 1}


def fill(db, name, origin, count):
    site, chance = sites.create(db, f"https://{name}/", origin, State.READY, ""), random.Random(name)
    with db.transaction():
        for number in range(count):
            text = " ".join(chance.randbytes(4).hex() for _ in range(400))
            page = replace(page_from_text(f"{site.url}{number}", f"Post {number}", "", "en"), text=text)
            published = (date(2010, 1, 1) + timedelta(number)).isoformat()
            pages.save(db, replace(page, published=published), site.id, pages.Source.FETCH)


def test_a_smaller_budget_costs_depth_before_pages_and_never_the_users_own(crawl, library):
    db = crawl.db
    fill(db, "found.example", Origin.LIST, 750)
    fill(db, "own.example", Origin.USER, 100)
    library.use.note(["https://found.example/0"], opened=True)
    library.use.flush(crawl.settings)

    def shrink_to(megabytes):
        crawl.configure(disk_budget_mb=megabytes)
        while budget.needs_room(db, crawl.settings, budget.disk_bytes(db, crawl.settings)):
            budget.keep_to_disk_budget(db, crawl.settings)
            facts.put(db, facts.COMPACTION_ASKED, "")
        assert db.column("SELECT DISTINCT depth FROM pages WHERE url LIKE '%own.example%'") == [Depth.FULL]
        return db.column("SELECT depth FROM pages WHERE url LIKE '%found.example%' ORDER BY id")

    opened, *others = shrink_to(2)
    assert budget.disk_bytes(db, crawl.settings) < 2e6
    assert (opened, len(others), set(others)) == (Depth.FULL, 749, {Depth.LISTED, Depth.BRIEF})
    assert others == sorted(others), "the oldest give way first"
    assert budget.allowance(db, crawl.settings).ceiling is not None

    fill(db, "more.example", Origin.USER, 300)
    assert shrink_to(1) == []
    assert "raise disk_budget_mb" in budget.allowance(db, crawl.settings).message
    crawl.configure(disk_budget_mb=50)
    assert budget.allowance(db, crawl.settings) == budget.Allowance(Urgency.DEEP)


def test_looking_for_room_in_vain_comes_to_rest_even_at_the_edge_of_the_budget(crawl, monkeypatch):
    db = crawl.db
    fill(db, "own.example", Origin.USER, 20)
    crawl.configure(disk_budget_mb=1)
    budget.keep_to_disk_budget(db, crawl.settings)
    db.empty_log()
    # Any write to the log now crosses the limit.
    monkeypatch.setattr(budget, "MEGABYTE", (budget.disk_bytes(db, crawl.settings) + 100) / 0.96)
    for _ in range(2):
        budget.keep_to_disk_budget(db, crawl.settings)
    assert not budget.needs_room(db, crawl.settings, budget.disk_bytes(db, crawl.settings))


@given(st.text("abc é庭鳥\n-", max_size=600), st.sampled_from(["en", "ja"]), st.sampled_from(Depth))
def test_a_page_comes_back_from_the_store_as_it_was_at_any_depth(db, text, lang, depth):
    site = sites.for_imported_page(db, "https://a.example/")
    page = at_depth(replace(page_from_text(site.url, "A", ""), text=text, lang=lang), depth)
    body = pages.Body(text.encode("utf-16"), "text/html")
    page_id = pages.save(db, page, site.id, pages.Source.FETCH, body=body)
    assert (pages.find(db, site.url).page, pages.body_of(db, page_id)) == (page, body)
    assert text.startswith(page.text)


@pytest.mark.parametrize(
    ("path", "title"),
    [
        ("/posts/2021-03-04-wild_yeast.html", "Wild yeast"),
        ("/@wren/on-quinces-9f3c2a71b4de", "On quinces"),
        ("/%E5%BA%AD%E3%81%AE%E9%B3%A5/", "庭の鳥"),
        ("/posts/12/", ""),
        ("/entry-12.html", ""),
        ("/viewtopic.php?t=3", ""),
    ],
)
def test_the_title_in_a_slug(path, title):
    assert slugs.title_in(f"https://a.example{path}") == title


@pytest.mark.parametrize(
    ("days_apart", "least", "most"),
    [(0.1, 2 * HOUR, 2 * HOUR), (3, 0.7 * DAY, DAY), (60, 3 * DAY, 4 * DAY), (900, 10 * DAY, 14 * DAY)],
)
def test_a_feed_is_polled_as_often_as_its_site_posts(db, days_apart, least, most):
    site = add_site(db, "https://a.example/").site
    today = date(2026, 1, 1)
    dates = [(today - timedelta(days_apart * number)).isoformat() for number in range(1, 11)]
    assert least <= feed_interval(frontier.starts(db, site.id)[0], False, dates, 1_767_225_600) <= most
