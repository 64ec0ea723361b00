"""Searching on the page that the backend serves."""

import json
from itertools import combinations
from math import dist

import pytest
from playwright.sync_api import expect

from tests.browser.harness.accessibility import violations
from tests.browser.harness.sites import MARKUP, address_of
from tests.support.process import eventually


def test_it_asks_for_the_link_and_a_wrong_one_does_not_sign_out(new_browser, server):
    page = new_browser().new_page()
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
    expect(first).to_contain_text("% of matches")
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("sourdoguh")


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
    while page.get_by_role("button", name="More results").is_visible():
        page.mouse.wheel(0, 5000)
        page.wait_for_timeout(50)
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
    page.get_by_label("Against clutter").fill("55")
    page.get_by_label("No trackers").check()
    category = server.get("categories")[0]["id"]
    page.get_by_label("Steer the rabbit holes").select_option(category)
    wanted = ("strictness=55", "no_trackers=true", f"category={category}")
    with page.expect_response(
        lambda answer: "/explore" in answer.url and all(w in answer.url for w in wanted)
    ) as sent:
        page.reload()
    assert sent.value.ok
    expect(page.get_by_label("Against clutter")).to_have_value("55")
    page.get_by_role("button", name="Reset").click()
    assert page.url == f"{server.address}/?q=sourdough&category={category}"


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
        server.get("search", q="sourdough starter", limit=100)["results"], key=lambda r: r["score"]
    )
    assert circles[by_score[0]["url"]][2] < circles[by_score[-1]["url"]][2]
    assert all(dist(a[:2], b[:2]) >= a[2] + b[2] for a, b in combinations(circles.values(), 2))


def test_the_answer_asks_first_stays_text_and_cites_real_results(new_browser, server, llm):
    server.request("PATCH", "settings", json={"llm_mode": "auto"})
    llm.answer = [f"Fire it {MARKUP} [", "1] and [99]."]
    calls = len(llm.requests)
    page = new_browser().new_page()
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


@pytest.mark.parametrize(
    ("state", "ready"),
    [
        ("", ".steps .done"),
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
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert violations(page) == []
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
