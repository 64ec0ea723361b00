from hearch.sites.curation import add_site
from hearch.store import frontier, pages, sites
from tests.support.crawling import blog, rss
from tests.support.site_server import Reply, post, prose, redirect


def test_revisits_are_conditional_and_follow_the_pace_of_change(crawl, site):
    _, still, lively, gone = blog(site)
    page = site.routes[still]
    site.routes[still] = lambda handler: (
        Reply(status=304)
        if handler.headers["If-None-Match"] == '"1"'
        else Reply(page, headers={"ETag": '"1"'})
    )
    crawl.add(site.url)
    site_id = sites.named(crawl.db, site.name).id
    before = {path: frontier.find(crawl.db, site_id, site.url + path).interval for path in (still, lively)}
    stored_at = pages.find(crawl.db, site.url + still).stored_at

    site.routes |= {lively: post("Rewritten"), gone: Reply(status=410)}
    site.requests.clear()
    crawl.run()
    assert site.paths == []
    crawl.let_pass(days=40)
    crawl.run()

    # The page is also asked, without its validator, as a witness that the other two changed alone.
    assert [it.path for it in site.requests if it.headers.get("If-None-Match") == '"1"'] == [still]
    assert pages.find(crawl.db, site.url + still).stored_at == stored_at
    assert pages.find(crawl.db, site.url + lively).page.title == "Rewritten"
    assert crawl.stored(site) == ["/", still, lively]
    assert frontier.find(crawl.db, site_id, site.url + still).interval > before[still]
    assert frontier.find(crawl.db, site_id, site.url + lively).interval < before[lively]


def test_a_page_that_comes_back_unchanged_is_stored_again(crawl, site):
    paths = blog(site, posts=1)
    crawl.add(site.url)
    page = site.routes.pop(paths[1])
    crawl.add(site.url)
    assert crawl.stored(site) == ["/"]
    site.routes[paths[1]] = page
    crawl.add(site.url)
    assert crawl.stored(site) == paths


def test_an_outage_loses_no_pages(crawl, site):
    paths = blog(site)
    crawl.add(site.url)
    site.routes = {"*": Reply(status=503)}
    crawl.let_pass(days=40)
    crawl.run(patience=3)
    assert (crawl.site(site)["state"], crawl.stored(site)) == ("failed", paths)


def test_a_new_post_gets_into_a_full_site(crawl, site):
    paths = blog(site, posts=2, head='<link rel="alternate" type="application/rss+xml" href="/feed">')
    site.routes["/feed"] = rss(site, paths[1:])
    crawl.configure(site_pages=3)
    crawl.add(site.url)
    site.routes |= {"/feed": rss(site, ["/new", *paths[1:]]), "/new": post("New")}
    crawl.let_pass(days=2)
    crawl.run()
    assert "/new" in crawl.stored(site)
    assert len(crawl.stored(site)) == 3


def test_a_site_that_moves_keeps_its_pages_throughout(crawl, site, new_site):
    paths, new = blog(site), new_site()
    crawl.add(site.url)
    counts, moved = [], site.routes
    new.routes["*"] = lambda h: (
        counts.append(crawl.site(site)["pages"]) or moved.get(h.path, Reply(status=404))
    )
    site.routes = {"*": lambda handler: redirect(new.url + handler.path)}
    crawl.let_pass(days=5)
    crawl.run()
    assert (crawl.stored(new), crawl.stored(site)) == (paths, [])
    assert min(counts) >= len(paths) - 1
    assert crawl.site(site) == crawl.site(new)
    assert f"moved here from {site.name}" in crawl.site(new)["reason"]


def test_adding_an_old_address_of_a_known_site_makes_no_second_site(crawl, site, new_site):
    paths, old = blog(site), new_site()
    old.routes["/"] = redirect(site.url, 302)
    add_site(crawl.db, site.url)
    crawl.add(old.url)
    assert [known.name for known in sites.every(crawl.db)] == [site.name]
    assert (crawl.site(old)["state"], crawl.stored(site)) == ("ready", paths)


def test_a_feed_at_a_feed_service_leads_to_its_site(crawl, site, new_site, monkeypatch):
    paths, proxy = blog(site), new_site()
    monkeypatch.setenv("HTTP_PROXY", proxy.url)
    proxy.routes["http://feeds.feedburner.com/Notes"] = rss(site, paths[1:])
    crawl.add("http://feeds.feedburner.com/Notes")
    assert [(known.name, known.feed) for known in sites.every(crawl.db)] == [
        (site.name, "http://feeds.feedburner.com/Notes")
    ]
    assert crawl.stored(site) == paths


def test_a_page_drawn_by_scripts_keeps_the_text_of_its_feed_entry(crawl, site):
    blog(site, posts=0, head='<link rel="alternate" type="application/rss+xml" href="/feed">')
    site.routes |= {
        "/feed": rss(site, ["/app"]),
        "/app": '<div id="root"></div><script src="/app.js"></script>',
    }
    crawl.add(site.url)
    assert "/app" in site.paths
    assert pages.find(crawl.db, f"{site.url}/app").page.text == prose("/app")
