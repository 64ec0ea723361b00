"""What has gone wrong for other crawlers, one fault a route."""

import zlib

import pytest

from hearch.sites.curation import add_site
from hearch.store import icons, pages
from tests.support.crawling import atom, blog, json_feed, rss
from tests.support.site_server import Reply, post, prose, redirect

PNG = b"\x89PNG\r\n\x1a\n" + bytes(20)


def test_path_segments_that_repeat_for_ever(crawl, site):
    site.routes["*"] = lambda handler: post(handler.path, links=["more/again/"])
    crawl.add(site.url)
    assert max(path.count("more") for path in site.paths) == 2


@pytest.mark.parametrize(
    "leaf", ["/calendar/{}/{:02}/", "/index.php?year={}&month={}", "/c?date={}-{:02}-01"]
)
def test_a_calendar_without_end(crawl, site, leaf):
    leaves = [leaf.format(year, month) for year in range(2020, 1990, -1) for month in range(12, 0, -1)]
    blog(site, posts=0, links=leaves[:1])
    site.routes |= {path: post(path, links=leaves[turn + 1 : turn + 2]) for turn, path in enumerate(leaves)}
    crawl.add(site.url)
    assert len(set(site.paths) & set(leaves)) == 2


def test_endless_addresses_that_lead_to_no_page(crawl, site):
    noindex = '<meta name="robots" content="noindex">'
    site.routes["*"] = lambda h: post(
        "x", head=noindex, links=[f"/{zlib.crc32(h.path.encode())}{n}" for n in range(9)]
    )
    crawl.configure(site_pages=5)
    crawl.add(site.url)
    assert 100 < len(site.paths) < 140


def test_twins_by_slash_index_scheme_and_tracking_are_fetched_once(crawl, site):
    twins = ["/a/", "/a", "/a/index.html", "/a/?utm_source=x", "/a/#top", f"https://{site.name}/a/"]
    blog(site, posts=0, links=twins)
    site.routes["*"] = lambda handler: post("A") if handler.path.startswith("/a") else Reply(status=404)
    crawl.add(site.url)
    assert [path for path in site.paths if path.startswith("/a")] == ["/a/"]


def test_the_address_is_fetched_as_written_and_not_as_normalised(crawl, site):
    written = ["/Old/index.htm", "/list?z=1&a=2", "/caf%C3%A9/", "/a%2Fb"]
    blog(site, posts=0, links=written)
    site.routes |= {path: post(path) for path in written}
    crawl.add(site.url)
    assert crawl.stored(site) == sorted(["/", *written])


def test_pages_that_differ_only_by_query_stay_distinct(crawl, site):
    paths = [f"/index.php?p={number}" for number in range(4)]
    blog(site, posts=0, links=paths)
    site.routes |= {path: post("Diary", prose(path)) for path in paths}
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", *paths]


def test_canonicals_that_name_themselves_are_escaped_or_all_name_the_front_page(crawl, site):
    def naming(address, title):
        return post(title, head=f'<link rel="canonical" href="{address}">')

    blog(site, posts=0, links=["/self", "/view?a=1&b=2", "/lazy", "/dangling"])
    site.routes |= {
        "/self": naming("/self", "Self"),
        "/view?a=1&b=2": naming("/view?a=1&amp;b=2", "Escaped"),
        "/lazy": naming("/", "Lazy"),
        "/dangling": naming("/nowhere", "Dangling"),
    }
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/dangling", "/lazy", "/self", "/view?a=1&b=2"]
    assert len(site.paths) == len(set(site.paths))


def test_the_canonical_address_wins_over_a_shorter_copy(crawl, site):
    blog(site, posts=0, links=["/p"])
    head = '<link rel="canonical" href="/posts/the-kettle">'
    site.routes |= dict.fromkeys(["/p", "/posts/the-kettle"], post("The kettle", head=head))
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/posts/the-kettle"]


def test_a_near_duplicate_is_stored_once(crawl, site):
    text = prose("kettle", sentences=60)
    blog(site, posts=0, links=["/kettle/print", "/kettle"])
    site.routes |= {"/kettle": post("Kettle", text), "/kettle/print": post("Kettle", f"{text} Printed.")}
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/kettle"]


def test_gone_forbidden_and_looping_addresses_are_not_queued_again(crawl, site):
    paths = blog(site, links=["/gone", "/shut", "/loop", "/ping"])
    site.routes |= {path: post(path, links=["/gone", "/shut"]) for path in paths[1:]}
    site.routes |= {"/shut": Reply(status=403), "/loop": redirect("/loop")}
    site.routes |= {"/ping": redirect("/pong"), "/pong": redirect("/ping")}
    crawl.add(site.url)
    assert [site.paths.count(path) for path in ("/gone", "/shut", "/ping", "/pong", "/loop")] == [
        1,
        1,
        1,
        1,
        6,
    ]
    assert crawl.site(site)["state"] == "ready"


def test_a_chain_of_redirects_is_cut_off(crawl, site):
    site.routes |= {"/": redirect("/0.html")} | {f"/{n}.html": redirect(f"/{n + 1}.html") for n in range(30)}
    crawl.add(site.url)
    assert "/5.html" not in site.paths
    assert "redirects more than 5 times" in crawl.site(site)["reason"]


def test_one_broken_page_costs_only_itself(crawl, site):
    paths = blog(site, links=["/broken"])
    site.routes["/broken"] = Reply(status=500)
    crawl.add(site.url, patience=4)
    assert site.paths.count("/broken") == 3
    assert (crawl.site(site)["state"], crawl.stored(site)) == ("ready", paths)


@pytest.mark.parametrize(
    ("declared", "codec", "text"),
    [
        ("Shift_JIS", "cp932", "庭の小さな鳥について書きました。"),
        ("EUC-JP", "euc_jp", "庭の小さな鳥について書きました。"),
        ("gb2312", "gb18030", "朱镕基时代的园林与喆字。"),
        (None, "utf-8", "El pájaro del jardín volvió mañana."),
    ],
)
def test_encodings_declared_only_in_the_page_or_hidden_behind_a_long_head(crawl, site, declared, codec, text):
    head = f'<meta charset="{declared}">' if declared else f"<style>{'p{color:red}' * 3000}</style>"
    site.routes["/"] = Reply(post("Birds", text * 5, head=head).encode(codec), content_type="text/html")
    crawl.add(site.url)
    assert text in pages.find(crawl.db, site.url).page.text


@pytest.mark.parametrize(
    ("write", "content_type"), [(rss, None), (atom, "text/html"), (json_feed, "text/plain")]
)
def test_feed_entries_are_stored_before_their_pages_whatever_the_content_type(
    crawl, site, write, content_type
):
    blog(site, posts=0, head='<link rel="alternate" type="application/rss+xml" href="/feed">')
    site.routes["/feed"] = Reply(write(site, ["/one", "/two", "/three"]), content_type=content_type)
    site.routes["/robots.txt"] = "User-agent: *\nDisallow: /three"
    stored_when_asked = []
    site.routes["/one"] = site.routes["/two"] = lambda h: (
        stored_when_asked.append(crawl.stored(site)) or post(h.path)
    )
    crawl.add(site.url)
    assert stored_when_asked[0] == ["/", "/one", "/two"]
    assert pages.find(crawl.db, f"{site.url}/one").source == "fetch"


def test_a_feed_that_no_page_announces_is_found_in_its_usual_place(crawl, site):
    blog(site, posts=0)
    site.routes |= {"/index.xml": rss(site, ["/unlinked"]), "/unlinked": post("Unlinked")}
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/unlinked"]


def test_posts_are_not_crowded_out_by_tag_and_archive_pages(crawl, site):
    listings = [*(f"/tag/{n}/" for n in range(20)), *(f"/2019/{n:02}/" for n in range(1, 13))]
    paths = blog(site, posts=4, links=listings)
    site.routes |= {path: post(path) for path in listings}
    crawl.configure(site_pages=5)
    crawl.add(site.url)
    assert crawl.stored(site) == paths

    crawl.configure(site_pages=8)
    crawl.run()
    assert len(crawl.stored(site)) == 8


def test_sitemaps_frames_and_meta_refresh_lead_to_pages(crawl, site):
    def sitemap(kind, item, path):
        return f"<{kind}><{item}><loc>{site.url}{path}</loc></{item}></{kind}>"

    site.routes = {
        "/robots.txt": f"Sitemap: {site.url}/maps.xml",
        "/maps.xml": sitemap("sitemapindex", "sitemap", "/map.xml"),
        "/map.xml": sitemap("urlset", "url", "/orphan"),
        "/": '<meta http-equiv="refresh" content="0; url=/frames.html">',
        "/frames.html": '<html><frameset><frame src="inside.html"></frameset></html>',
        "/inside.html": post("Inside"),
        "/orphan": post("Orphan"),
    }
    crawl.add(site.url)
    assert crawl.stored(site) == ["/inside.html", "/orphan"]


def test_depth_inside_a_site_is_limited(crawl, site):
    site.routes = {f"/{n or ''}": post(str(n), links=[f"/{n + 1}"]) for n in range(9)}
    crawl.configure(site_depth=2)
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/1", "/2"]


def test_only_a_real_image_is_kept_as_the_favicon(crawl, site, new_site):
    other = new_site()
    blog(site, head='<link rel="icon" href="/me.png">')
    blog(other)
    site.routes["/me.png"], other.routes["/favicon.ico"] = Reply(PNG), post("Not found")
    add_site(crawl.db, other.url)
    crawl.add(site.url)
    found = icons.data_addresses(crawl.db, [site.name, other.name])
    assert list(found) == [site.name]
    assert found[site.name].startswith("data:image/png;base64,iVBOR")


def test_an_address_typed_without_a_scheme_falls_back_to_plain_http(crawl, site):
    paths = blog(site)
    crawl.add(site.name)
    assert crawl.stored(site) == paths
