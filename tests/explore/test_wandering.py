import json
import random

import pytest

from hearch.explore.readable import reads_alone
from hearch.page.model import Page
from hearch.store import pages, sites
from tests.support.small_library import POSTS, add_page

BOX, DELTA, RYE = "https://wind.example/box", "https://wind.example/delta", "https://oven.example/rye"
LONG = "A long walk beside the river gave me time to think about bridges. " * 20


def test_surprise_shows_every_good_post_once_and_then_says_so(stocked, get):
    add_page(stocked.db, "https://shop.example/sale", "Sale", LONG, penalty=40.0)
    add_page(stocked.db, "https://stub.example/hi", "Hi", "Testing.")
    sites.update(stocked.db, pages.find(stocked.db, RYE).site_id, preference="block")
    stocked.catch_up()
    shown = [get("surprise").json for _ in range(len(POSTS) - 1)]
    assert {post["url"] for post in shown} == POSTS.keys() - {RYE}
    assert [post["lang"] == "en" for post in shown] == [True] * 5 + [False] * 3
    assert get("surprise").status_code == 404


def test_surprise_draws_sites_and_not_pages(library):
    for number in range(200):
        add_page(library.db, f"https://big.example/{number}", "Walk", LONG)
    for number in range(40):
        add_page(library.db, f"https://small{number}.example/post", "Walk", LONG)
    library.index.update()
    random.seed(1)
    assert sum(library.explorer.surprise()["site"] == "big.example" for _ in range(20)) < 5


@pytest.mark.parametrize(
    ("title", "text", "expected"),
    [
        ("Bridges", LONG, True),
        ("Bridges, part 1", LONG, True),
        ("Bridges, part 3", LONG, False),
        ("Bridgekit 2.4 released", LONG, False),
        ("Links for a rainy day", LONG, False),
        ("Bridges", LONG + "Read more…", False),
        ("Bridges", LONG.replace(" me ", " the council "), False),
        ("Bridges", "* My favourite bridge\n" * 80, False),
        ("Bridges", f"{LONG}\n" + "span = {a: b};\n" * 20, False),
    ],
)
def test_what_reads_well_alone(title, text, expected):
    assert reads_alone(Page("", title, text, "en")) == expected


def test_surprise_prefers_what_reads_well_alone_and_gives_each_site_a_turn(library):
    for site in range(3):
        for number, title in enumerate(["Walk", "Walk", "Changelog"]):
            add_page(library.db, f"https://s{site}.example/{number}", title, LONG)
    library.index.update()
    shown = [library.explorer.surprise() for _ in range(3)]
    assert [post["title"] for post in shown] == ["Walk"] * 3
    assert len({post["site"] for post in shown}) == 3


def test_surprise_steps_sideways_from_a_query_or_a_page(get):
    post = get("surprise", q="kite").json
    assert post["url"] in ("https://needle.example/nylon", "https://lens.example/aerial")
    assert post["via"]["kind"] == "lateral"
    assert get("surprise", url=BOX).json["url"] not in (BOX, RYE, post["url"])


def test_surprise_takes_a_query_with_bytes_that_are_not_text(stocked):
    assert stocked.explorer.surprise("kite \udcff")["via"]["kind"] == "lateral"


def test_a_page_with_no_step_aside_leads_on_by_its_own_subject(library):
    for site in ("here", "there"):
        add_page(library.db, f"https://{site}.example/", "Bridges", LONG)
    library.index.update()
    post = library.explorer.surprise(url="https://here.example/")
    assert (post["site"], post["via"]["query"]) == ("there.example", "bridges")


def test_surprise_needs_no_known_start(get, run_hearch):
    assert "via" not in get("surprise", q="zzzqqq", url="not an address").json
    assert json.loads(run_hearch("surprise", "--json", check=True).stdout)["url"] in POSTS


def test_more_like_a_page(get):
    urls = [result["url"] for result in get("similar", url=BOX).json["results"]]
    assert DELTA in urls
    assert not {BOX, RYE, "https://wind.example/tags"} & set(urls)


def test_more_like_a_site_comes_from_other_sites(get):
    for name in ("wind.example", BOX):
        found = {result["site"] for result in get("similar", site=name).json["results"]}
        assert found
        assert found <= {"needle.example", "lens.example"}


def test_similar_names_what_is_wrong(get):
    asked = [{}, {"url": BOX, "site": "wind.example"}, {"url": "https://no.example/"}, {"site": "no.example"}]
    assert [get("similar", **query).status_code for query in asked] == [400, 400, 404, 404]
