"""Searching on the page that the backend serves."""

import json
import random
import re
from itertools import combinations
from math import dist

import pytest
from playwright.sync_api import expect

from hearch.assets import asset_folder
from tests.browser.harness.accessibility import violations
from tests.browser.harness.sites import MARKUP, address_of
from tests.browser.harness.surfaces import answers_of, wait_for
from tests.support.process import eventually

CHART_WIDTH = "document.querySelector('.bubbles svg')?.viewBox.baseVal.width ?? 0"
CHART_FAULTS = """() => {
    const all = (part) => [...document.querySelectorAll(`.bubbles ${part}`)];
    const [[chart], labels, rings] = ["svg", ".name", ".ring"].map(
        (part) => all(part).map((each) => each.getBoundingClientRect()));
    const faults = all(".name").filter((name, place) => {
        const box = labels[place];
        const onLabel = (other) => other !== box && box.left < other.right && other.left < box.right
            && box.top < other.bottom && other.top < box.bottom;
        const onRing = ({x, y, width}) => Math.hypot(
            Math.max(box.left - x - width / 2, x + width / 2 - box.right, 0),
            Math.max(box.top - y - width / 2, y + width / 2 - box.bottom, 0)) < width / 2 - 1;
        const isCut = box.left < chart.left - 1 || box.right > chart.right + 1 || box.bottom > chart.bottom;
        return name.textContent !== name.parentNode.ariaLabel || isCut
            || labels.some(onLabel) || rings.some(onRing);
    }).map((name) => name.textContent);
    const used = Math.max(...rings.map(({right}) => right)) - Math.min(...rings.map(({left}) => left));
    return {faults, sites: labels.length, share: used / innerWidth};
}"""


def test_it_asks_for_the_link_and_a_wrong_one_does_not_sign_out(stranger, server):
    page = stranger
    page.goto(f"{server.address}/?token=wrong")
    page.get_by_text("Sign in with your link").wait_for()
    page.goto(f"{server.link}&q=clay+oven")
    page.get_by_role("link", name="Baking in a clay oven").wait_for()
    page.goto(f"{server.address}/?token=wrong&q=theremin")
    page.get_by_role("link", name=f"Theremin {MARKUP}").wait_for()
    assert page.url == f"{server.address}/?q=theremin"


def test_results_have_tiles_and_percentiles_and_back_works(page, server):
    page.goto(server.address)
    expect(page.get_by_role("searchbox")).to_be_focused()
    page.keyboard.type("sourdoguh")
    page.keyboard.press("Enter")
    page.locator(".hint").get_by_role("link", name="sourdough").click()
    first = page.locator(".listing .result").first
    first.get_by_role("img", name="matches best").wait_for()
    expect(first).to_contain_text("% of matching pages")
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("sourdoguh")


def test_typing_offers_pages_and_the_one_that_is_opened_is_reported(page, server):
    page.goto(f"{server.address}/?view=settings")
    page.wait_for_selector("html[data-hearch-extension]")
    with page.expect_request("**/search?*") as asked:
        page.get_by_role("searchbox").fill("therem")
    assert asked.value.url.endswith("&typing=true")
    page.get_by_role("option", name="Theremin").wait_for()
    assert violations(page) == []
    page.keyboard.press("ArrowDown")
    with page.expect_request("**/opened") as reported:
        page.keyboard.press("Enter")
    assert reported.value.post_data_json == {"url": address_of("solder.example", 1)}
    page.wait_for_url(address_of("solder.example", 1))


def test_a_window_that_may_be_private_has_nothing_noted(stranger, server):
    asked = []
    stranger.on("request", lambda request: asked.append(request.url))
    stranger.goto(f"{server.link}&q=theremin")
    stranger.get_by_role("button", name="Preview Theremin").click()
    stranger.locator("dialog mark").first.wait_for()
    stranger.get_by_role("link", name="Go to the page").click()
    stranger.wait_for_url(address_of("solder.example", 1))
    noted = [url for url in asked if re.search(r"/v1/(search|explore|preview|opened)(\?|$)", url)]
    assert len(noted) == 3
    assert all("private=true" in url for url in noted)


def test_a_shallow_page_says_so_and_offers_itself(page, server):
    found = server.get("search", q="theremin")
    [result] = found["results"] = [found["results"][0] | {"depth": "listed", "snippet": "", "highlights": []}]
    page.route("**/v1/search?*", lambda route: route.fulfill(json=found))
    page.route("**/v1/preview?*", lambda route: route.fulfill(json=result | {"html": ""}))
    page.goto(f"{server.address}/?q=theremin")
    page.get_by_text("Only its title is known").wait_for()
    page.get_by_role("button", name="Preview Theremin").click()
    expect(page.get_by_role("link", name="Read it on its site")).to_have_attribute("href", result["url"])


def test_titles_lose_the_sites_name_and_nothing_else(page, tmp_path):
    titles = {
        "On nests | Wren's Notebook": "On nests",
        "On nests – Jenny Wren": "On nests",
        "The Jenny Wren Blog: On nests": "On nests",
        "巣の話｜みそさざい日記": "巣の話",
        "Nests - part two": "Nests - part two",
        "Jenny Wren": "Jenny Wren",
        "Why a|b is not a||b": "Why a|b is not a||b",
        "Birding | Week 7": "Birding | Week 7",
        "Wrens: a love story": "Wrens: a love story",
    }
    pages = [{"title": title, "url": "https://www.jennywren.example/1"} for title in titles]
    shown = answers_of(page, tmp_path, asset_folder("shared") / "ui" / "title.js", "titleOf", pages)
    assert shown == list(titles.values())


def test_the_list_loads_as_it_scrolls_and_links_only_web_addresses(page, server):
    urls = [f"https://bees.example/{number}" for number in range(44)]
    rows = [
        {"url": url, "title": f"Hive {place}", "text": f"apiary note {place}"}
        for place, url in enumerate(urls)
    ]
    rows.append({"_id": "javascript:alert(1)", "title": "Unlinked", "text": "apiary"})
    page.goto(f"{server.address}/?view=library")
    content = "\n".join(map(json.dumps, rows)).encode()
    page.locator("[type=file]").set_input_files(
        {"name": "notes.jsonl", "mimeType": "text/plain", "buffer": content}
    )
    page.get_by_text("45 pages from notes.jsonl").wait_for()
    eventually(lambda: server.get("search", q="apiary")["total"] >= 45)

    page.goto(f"{server.address}/?q=apiary")
    titles = page.locator(".listing h3 a")
    expect(titles).to_have_count(20)
    more = page.get_by_role("button", name="More results")
    wait_for(page, lambda: page.mouse.wheel(0, 5000) or more.is_hidden())
    links = titles.evaluate_all("links => links.map((link) => link.href)")
    assert len(links) == len(set(links))
    assert {*urls, ""} <= set(links)


def test_the_preview_highlights_and_asks_no_one_else(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{server.address}/?q=theremin")
    opener = page.get_by_role("button", name="Preview Theremin")
    opener.click()
    reader = page.get_by_role("dialog")
    expect(reader.locator("mark").first).to_have_text("theremin", ignore_case=True)
    expect(reader).to_contain_text(MARKUP)
    assert violations(page) == []
    page.keyboard.press("Escape")
    expect(opener).to_be_focused()
    assert all(url.startswith((server.address, "data:")) for url in asked)


def test_weights_filters_and_category_live_in_the_address_and_reach_the_backend(page, server):
    page.goto(f"{server.address}/?q=sourdough")
    page.get_by_role("button", name="Tune ranking").click()
    page.get_by_label("Against ads").fill("55")
    page.get_by_label("No trackers").check()
    category = server.get("categories")[0]["id"]
    page.get_by_label("Steer the rabbit holes").select_option(category)
    wanted = ("strictness=55", "no_trackers=true", f"category={category}")
    with page.expect_response(
        lambda answer: "/explore" in answer.url and all(w in answer.url for w in wanted)
    ) as sent:
        page.reload()
    assert sent.value.ok
    expect(page.get_by_label("Against ads")).to_have_value("55")
    page.get_by_role("button", name="Reset").click()
    assert page.url == f"{server.address}/?q=sourdough"


def test_bubbles_cluster_by_site_without_overlap_and_preview_on_hover(page, server):
    page.goto(f"{server.address}/?q=sourdough+starter")
    page.get_by_role("button", name="Bubbles").click()
    page.get_by_role("group", name="benchlab.example").get_by_role("link", name="microscope").hover()
    expect(page.locator(".bubble-preview")).to_contain_text("four hundred times")
    circles = page.locator(".bubbles a").evaluate_all(
        """links => Object.fromEntries(links.map((link) => {
            const {x, y, width} = link.firstChild.getBoundingClientRect();
            return [link.href.baseVal, [x + width / 2, y + width / 2, width / 2]];
        }))"""
    )
    by_score = sorted(
        server.get("search", q="sourdough starter", limit=100, careful=True)["results"],
        key=lambda r: r["score"],
    )
    assert circles[by_score[0]["url"]][2] < circles[by_score[-1]["url"]][2]
    assert all(dist(a[:2], b[:2]) >= a[2] + b[2] for a, b in combinations(circles.values(), 2))


def test_a_full_chart_fills_the_window_and_its_labels_are_whole_and_clear(page, server):
    draw = random.Random(1)
    model = server.get("search", q="theremin")
    sites = [f"{'w' * draw.randint(2, 18)}{number}.example" for number in range(60)]
    results = [
        {**model["results"][0], "site": draw.choice(sites), "score": 100 - place} for place in range(100)
    ]
    page.route("**/v1/search?*", lambda route: route.fulfill(json={**model, "results": results}))
    page.goto(f"{server.address}/?q=theremin&layout=bubbles")
    for width in (1920, 390):
        page.set_viewport_size({"width": width, "height": 800})
        wait_for(page, lambda width=width: width - 80 < page.evaluate(CHART_WIDTH) < width)
        chart = page.evaluate(CHART_FAULTS)
        assert chart["faults"] == []
        assert chart["sites"] > 40
        assert chart["share"] > 0.7


def test_the_answer_asks_first_stays_text_and_cites_real_results(stranger, server, llm):
    server.request("PATCH", "settings", json={"llm_mode": "auto"})
    llm.answer = [f"Fire it {MARKUP} [", "1] and [99]."]
    calls = len(llm.requests)
    page = stranger
    page.goto(f"{server.link}&q=firing+a+clay+oven")
    page.get_by_role("button", name="Dig deeper").wait_for()
    page.get_by_role("button", name="Answer with the LLM").click()
    page.get_by_text(server.get("llm")["disclosure"]).wait_for()
    assert len(llm.requests) == calls
    page.get_by_role("button", name="Continue").click()
    expect(page.locator(".answer-text")).to_contain_text(MARKUP)
    expect(page.locator(".answer-text a")).to_have_attribute("href", address_of("crumbnotes.example", 2))


def test_each_step_of_a_lattice_can_be_searched(page, server):
    steps = server.get("lattice", a="starter", b="yeast")["steps"]
    page.goto(f"{server.address}/?view=lattice")
    page.get_by_label("From").fill("starter")
    page.get_by_label("To", exact=True).fill("yeast")
    page.keyboard.press("Enter")
    page.get_by_title(f"Search for {steps[-1]['query']}", exact=True).click()
    expect(page.get_by_role("searchbox")).to_have_value(steps[-1]["query"])
    page.locator(".listing .result").first.wait_for()


def test_suggestions_lattice_steps_and_sideways_surprises_say_what_links_them(page, server):
    post = {"url": address_of("benchlab.example", 0), "title": f"Yeast {MARKUP}"}
    via = {"kind": "lateral", "query": "wild yeast", "link": {"sites": 3, "page": post}}
    near = {"kind": "lateral", "query": "milling", "link": {"sites": 0}}
    events = [{"type": "suggestions", "queries": [via, near]}, {"type": "done"}]
    steps = [{"terms": ["starter"], "query": "starter", "pages": [post | {"quote": MARKUP}, post]}]
    found = server.get("search", q="theremin")["results"][0]
    answers = {
        "explore": "".join(f"{json.dumps(event)}\n" for event in events),
        "lattice": json.dumps({"paths": [["starter"]], "steps": steps, "message": ""}),
        "surprise": json.dumps(found | {"via": via}),
    }
    for name, body in answers.items():
        page.route(f"**/v1/{name}?*", lambda route, _, body=body: route.fulfill(body=body))
    linked = f"3 sites write about both, as in {post['title']}"
    page.goto(f"{server.address}/?q=sourdough")
    expect(page.locator(".why")).to_have_text([linked, "Near in meaning"])
    page.goto(f"{server.address}/?view=lattice&a=starter&b=yeast")
    expect(page.locator(".step > figure")).to_have_text(MARKUP + post["title"])
    page.goto(f"{server.address}/?view=surprise&q=sourdough")
    expect(page.locator(".surprise")).to_contain_text("via “wild yeast”")
    expect(page.locator(".surprise")).to_contain_text(linked)


@pytest.mark.parametrize(
    ("state", "ready"),
    [
        ("", ".shortcuts"),
        ("q=sourdough+starter&b=0.5", ".sliders"),
        ("q=sourdough+starter&layout=bubbles", ".bubbles"),
        ("view=lattice&a=starter&b=yeast", ".step"),
        ("view=library", "tbody tr"),
        ("view=settings", "#llm_mode"),
        ("view=surprise", ".result"),
        ("view=similar&site=crumbnotes.example", ".result"),
    ],
)
def test_every_view_passes_axe_in_both_themes_and_fits_a_narrow_window(page, server, state, ready):
    page.goto(f"{server.address}/?{state}")
    page.wait_for_selector(ready)
    expect(page.locator("[aria-busy]")).to_have_count(0)
    assert violations(page) == []
    page.emulate_media(color_scheme="dark")
    assert violations(page, only="color-contrast") == []
    page.set_viewport_size({"width": 360, "height": 800})
    wait_for(page, lambda: page.evaluate("document.documentElement.scrollWidth") <= 360)
