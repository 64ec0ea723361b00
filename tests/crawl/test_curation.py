import pytest

from hearch.crawl.discovery.candidates import put_on_trial
from hearch.errors import NotFoundError
from hearch.sites.curation import add_site, find_site, set_preference, undo_addition
from hearch.store.scopes import ScopeKind
from hearch.store.sites import Origin, Preference
from tests.support.crawling import blog, rss
from tests.support.site_server import post

EVERYTHING = ["/", "/a-post/", "/cooking/", "/cooking/bread", "/cooking/soup", "/cookingware"]


@pytest.fixture
def site(site):
    site.routes = {path: post(path, links=EVERYTHING) for path in EVERYTHING}
    site.routes["/cooking/"] = post("Cooking", links=["/", "/cooking/bread", "/cooking/soup"])
    return site


@pytest.mark.parametrize(
    ("path", "scope", "expected"),
    [
        ("/cooking/soup", None, EVERYTHING),
        ("/a-post/", None, EVERYTHING),
        ("/cooking/", None, EVERYTHING[2:5]),
        ("/cooking/", ScopeKind.SITE, EVERYTHING),
        ("/cooking/", ScopeKind.PATH, EVERYTHING[2:5]),
        ("/cooking/", ScopeKind.PAGE, ["/cooking/"]),
    ],
)
def test_a_site_a_path_or_one_page(crawl, site, path, scope, expected):
    crawl.add(site.url + path, scope)
    assert crawl.stored(site) == expected


def test_widening_finds_what_the_narrow_crawl_passed_over(crawl, site):
    crawl.add(f"{site.url}/cooking/soup", ScopeKind.PAGE)
    assert add_site(crawl.db, site.url).is_new
    crawl.run()
    assert crawl.stored(site) == EVERYTHING


def test_adding_from_a_new_post_of_a_known_site_fetches_that_post(crawl, site):
    crawl.add(site.url)
    site.routes["/fresh.html"] = post("Fresh")
    assert not add_site(crawl.db, f"{site.url}/fresh.html").is_new
    crawl.run()
    assert "/fresh.html" in crawl.stored(site)


def test_the_address_of_a_feed_adds_its_site(crawl, new_site):
    site = new_site()
    paths = blog(site)
    site.routes["/feed"] = rss(site, paths[1:2])
    crawl.add(f"{site.url}/feed")
    assert crawl.stored(site) == paths


def test_undo_leaves_what_was_there_before(crawl, site):
    crawl.add(f"{site.url}/cooking/soup", ScopeKind.PAGE)
    crawl.add(f"{site.url}/a-post/")
    undo_addition(crawl.db, f"{site.url}/a-post/", ScopeKind.PATH)
    assert crawl.stored(site) == ["/cooking/soup"]
    undo_addition(crawl.db, f"{site.url}/cooking/soup", ScopeKind.PAGE)
    with pytest.raises(NotFoundError):
        find_site(crawl.db, site.url)


def test_undo_hands_a_listed_site_back_with_its_pages(crawl, site):
    put_on_trial(crawl.db, site.url, Origin.LIST, "Listed.")
    crawl.run()
    add_site(crawl.db, site.url)
    undo_addition(crawl.db, site.url, ScopeKind.SITE)
    assert (crawl.site(site)["origin"], crawl.stored(site)) == ("list", EVERYTHING)


def test_a_block_stops_the_crawl_and_outlasts_an_import_but_not_an_addition(crawl, site):
    add_site(crawl.db, site.url)
    set_preference(crawl.db, site.name, Preference.BLOCK)
    add_site(crawl.db, site.url, bulk=True)
    crawl.run()
    assert (site.paths, crawl.site(site)["state"]) == ([], "blocked")
    add_site(crawl.db, site.url)
    crawl.run()
    assert crawl.stored(site) == EVERYTHING


def test_lifting_a_block_resumes_the_crawl(crawl, site):
    add_site(crawl.db, site.url)
    set_preference(crawl.db, site.name, Preference.BLOCK)
    set_preference(crawl.db, site.name, Preference.NORMAL)
    crawl.run()
    assert crawl.stored(site) == EVERYTHING
