import pytest

from hearch.crawl import budget
from hearch.crawl.discovery import lists
from hearch.crawl.discovery.candidates import put_on_trial
from hearch.crawl.discovery.seeds import seed
from hearch.crawl.discovery.site_rank import scaled_pagerank
from hearch.sites.curation import add_site, remove_site, set_preference
from hearch.sites.reports import describe_crawl, describe_subscriptions
from hearch.store import candidates, facts, frontier, sites, subscriptions
from hearch.store.frontier import Urgency
from hearch.store.sites import Origin, Preference
from hearch.store.subscriptions import ListKind
from tests.support.crawling import SHOP_MARKUP, blog, rss
from tests.support.site_server import Reply, post, prose


@pytest.fixture
def crawl(crawl):
    crawl.configure(discover=True, discover_hops=1, sample_pages=3)
    return crawl


def test_linked_sites_are_sampled_then_taken_or_refused_with_a_reason(crawl, site, new_site):
    friend, shop, far = new_site(), new_site(), new_site()
    blog(site, links=[friend.url, shop.url])
    paths = blog(friend, posts=6, links=[far.url])
    blog(shop, posts=9, body=SHOP_MARKUP)
    seen = []
    for path in list(shop.routes)[1:]:
        shop.routes[path] = lambda handler: (
            seen.extend(crawl.stored(shop)) or post(handler.path, body=SHOP_MARKUP)
        )
    crawl.add(site.url)

    assert crawl.stored(friend) == paths
    assert len(friend.paths) == len(set(friend.paths))
    assert crawl.site(friend)["reason"].startswith(f"Linked from {site.name}. Taken on 3 sampled pages")
    assert (crawl.site(shop)["state"], crawl.stored(shop), seen) == ("refused", [], [])
    assert "Refused on 3 sampled pages" in crawl.site(shop)["reason"]
    assert len([path for path in shop.paths if "probe" not in path]) == 4
    assert far.paths == []
    assert sites.named(crawl.db, friend.name).rank > sites.named(crawl.db, site.name).rank


def test_discovery_can_be_turned_off(crawl, site, new_site):
    friend = new_site()
    blog(site, links=[friend.url])
    crawl.configure(discover=False)
    crawl.add(site.url)
    assert (friend.paths, len(sites.every(crawl.db))) == ([], 1)


def test_the_users_choice_wins_with_a_warning(crawl, site):
    paths = blog(site, body=SHOP_MARKUP)
    crawl.configure(discover=False)
    put_on_trial(crawl.db, site.url, Origin.LIST, "Listed.")
    crawl.run()
    assert crawl.site(site)["state"] == "refused"
    crawl.add(site.url)
    assert crawl.stored(site) == paths
    assert "looks commercial" in crawl.site(site)["warning"]


def test_removed_and_blocked_sites_are_not_brought_back_by_links(crawl, site, new_site):
    removed, blocked = new_site(), new_site()
    add_site(crawl.db, removed.url)
    remove_site(crawl.db, removed.url)
    set_preference(crawl.db, blocked.url, Preference.BLOCK)
    blog(site, links=[removed.url, blocked.url])
    crawl.add(site.url)
    assert removed.paths == blocked.paths == []


def test_a_listed_blog_that_turns_into_spam_is_dropped(crawl, site):
    paths = blog(site, posts=4)
    crawl.configure(discover=False)
    put_on_trial(crawl.db, site.url, Origin.LIST, "Listed.")
    crawl.run()
    assert crawl.stored(site) == paths

    pitch = "Best online casino bonus with free spins and slots. Win the jackpot, no deposit betting. "
    site.routes = {path: post(f"Online casino {path}", pitch * 12 + prose(path, 3), paths) for path in paths}
    crawl.let_pass(days=40)
    crawl.run()
    assert (crawl.site(site)["state"], crawl.stored(site)) == ("refused", [])
    assert "Dropped on a later visit" in crawl.site(site)["reason"]


def test_a_site_in_another_language_is_refused_when_languages_are_set(crawl, site):
    blog(site)
    crawl.configure(crawl_languages=("ja",))
    put_on_trial(crawl.db, site.url, Origin.STARTER, "A starter site.")
    crawl.run()
    assert "it is in en" in crawl.site(site)["reason"]


def test_topics_steer_which_pages_come_first(crawl, site):
    blog(site, posts=12, links=["/a-long-way-down/about-bee-keeping"])
    site.routes["/a-long-way-down/about-bee-keeping"] = post("Hives")
    crawl.configure(topics=("Bee keeping",), site_pages=2)
    crawl.add(site.url)
    assert crawl.stored(site) == ["/", "/a-long-way-down/about-bee-keeping"]


def test_a_list_brings_its_feeds_first_and_a_dead_entry_costs_one_request(crawl, site, new_site):
    listing, dead = new_site(), new_site()
    paths = blog(site, posts=4)
    site.routes["/feed.xml"], dead.routes["*"] = rss(site, paths[1:]), Reply(status=502)
    text = f"{site.url}/feed.xml\n{dead.url}/feed.xml\n"
    listing.routes["/feeds.txt"] = Reply(text, headers={"ETag": '"1"'}, content_type="text/plain")
    crawl.configure(discover=False)
    lists.subscribe(crawl.db, f"{listing.url}/feeds.txt", ListKind.SITES, "Friends")
    crawl.run(patience=3)
    assert site.paths[:2] == ["/robots.txt", "/feed.xml"]
    assert crawl.stored(site) == paths
    assert crawl.site(site)["reason"].startswith("Listed in Friends. Taken on")
    assert dead.paths == ["/robots.txt"]
    assert describe_crawl(crawl.db, crawl.settings)["pending"] == 0

    listing.routes["/feeds.txt"] = Reply(status=404)
    crawl.let_pass(days=8)
    crawl.run()
    assert listing.requests[-1].headers["If-None-Match"] == '"1"'
    [described] = describe_subscriptions(crawl.db)
    assert (described["entries"], "HTTP 404" in described["problem"]) == (2, True)


def test_a_ranked_list_fills_the_popular_sites_until_unsubscribed(crawl, site):
    site.routes["/top.csv"] = Reply("1,big.example\n2,large.example\n", content_type="text/csv")
    lists.subscribe(crawl.db, f"{site.url}/top.csv", ListKind.POPULAR)
    crawl.run()
    assert [subscriptions.is_among_top(crawl.db, name, 1) for name in ("big.example", "large.example")] == [
        True,
        False,
    ]
    lists.unsubscribe(crawl.db, f"{site.url}/top.csv")
    assert not subscriptions.is_among_top(crawl.db, "big.example", 1)


def test_a_site_just_added_goes_before_any_backlog(db):
    for number in range(50):
        put_on_trial(db, f"https://listed{number}.example/", Origin.LIST, "Listed.")
        add_site(db, f"https://imported{number}.example/", bulk=True)
    added = add_site(db, "https://added.example/").site
    assert frontier.due_sites(db, 1, Urgency.DEEP, 1) == [(added.id, Urgency.JUST_ADDED)]


def test_seeding_is_done_once_and_respects_removals(db):
    first = seed(db)
    assert first.sites > 200
    assert len(first.lists) == len(subscriptions.every(db)) == 4
    remove_site(db, sites.every(db)[0].name)
    lists.unsubscribe(db, subscriptions.every(db)[0].url)
    again = seed(db)
    assert (again.sites, again.lists) == (0, [])


def test_a_spent_download_budget_stops_all_but_new_additions(crawl, site, new_site):
    friend = new_site()
    paths = blog(site, links=[friend.url])
    facts.add_usage(crawl.db, facts.DOWNLOADED_BYTES, crawl.settings.daily_download_mb * budget.MEGABYTE)
    crawl.add(site.url)
    assert (crawl.stored(site), friend.paths, candidates.waiting(crawl.db, 1)) == (paths, [], 1)
    assert describe_crawl(crawl.db, crawl.settings)["crawl"]["state"] == "over_budget"


def test_pages_know_how_many_others_link_to_them(crawl, site):
    blog(site, posts=3)
    crawl.add(site.url)
    assert sorted(crawl.db.column("SELECT inlinks FROM pages")) == [1, 1, 1, 3]


def test_pagerank_counts_a_link_from_a_linked_site_for_more():
    ranks = scaled_pagerank([(1, 4), (2, 4), (3, 4), (4, 5), (6, 7)])
    assert 1 >= ranks[5] > ranks[7] > 0
    assert 1 not in ranks


def test_a_listed_site_whose_feed_has_gone_is_read_from_its_front_page(crawl, site):
    paths = blog(site)
    put_on_trial(crawl.db, site.url, Origin.LIST, "Listed.", f"{site.url}/old-feed.xml")
    crawl.run()
    assert crawl.stored(site) == paths
