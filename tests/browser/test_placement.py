"""Where the panel goes, and what it may do to the page to get there."""

import csv
import json

import pytest

from hearch.assets import asset_folder
from tests.browser.harness.result_pages import GOOGLE, LAYOUTS, overview_of, result_page, saved_page
from tests.browser.harness.sight import HARM, LAPTOPS, LAYOUT, READABLE, navigation_to
from tests.browser.harness.surfaces import wait_for

QUERY = "sourdough starter"
LAPTOP = {"width": 1366, "height": 633}
LONGER_THAN_ANY_DELAY_MS = 1300

# Resolves once the panel has been put in its place in a window of this width.
ONCE_PLACED = """(width) => void (window.placed = new Promise((resolve) => {
    const host = document.getElementById("hearch-panel");
    new MutationObserver(() => innerWidth === width && resolve()).observe(host, {attributes: true});
}))"""

# The places in which the results have been painted.
WATCH = """() => {
    window.places = [];
    const look = () => {
        const {left} = center_col.getBoundingClientRect();
        if (left !== places.at(-1)) places.push(left);
        requestAnimationFrame(look);
    };
    look();
}"""


@pytest.fixture
def google(page, web):
    """Opens a page on a laptop, on the tab that has no panel. Returns its layout."""

    def visit(document, query=QUERY):
        web.pages[GOOGLE.name] = document
        page.set_viewport_size(LAPTOP)
        page.goto(GOOGLE.url(query) + "&udm=2")
        return page.evaluate(LAYOUT)

    return visit


def assert_readable(page, panel, least, before):
    wait_for(page, lambda: panel.evaluate(READABLE) >= least, lambda: (page.viewport_size, panel.box))
    assert page.evaluate(HARM, before) == []


def assert_laptops_get_a_sidebar(page, panel):
    for (width, height), least in LAPTOPS.items():
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate("document.documentElement.clientWidth") < width
        before = page.evaluate(LAYOUT)
        page.evaluate(navigation_to("web"))
        assert_readable(page, panel, least, before)
        page.evaluate(navigation_to("images"))
        page.wait_for_selector("#hearch-panel", state="detached")
        assert page.evaluate(LAYOUT) == before


@pytest.mark.parametrize(
    "features",
    [
        {"side": 900},
        {"overview": 500, "side": 600},
        {"overview": 500, "html": "dir=rtl"},
        {"overview": 500, "body": "style='position: relative; margin: 10px'"},
    ],
    ids=str,
)
def test_laptops_get_a_sidebar(page, panel, google, features):
    google(result_page(**features))
    assert_laptops_get_a_sidebar(page, panel)


@pytest.mark.parametrize("name", ["sidebar", "no-sidebar"])
def test_laptops_get_a_sidebar_on_googles_whole_pages(page, panel, google, shared_data, name):
    google(saved_page(shared_data / "serp" / f"google-2026-full-{name}.html"))
    assert_laptops_get_a_sidebar(page, panel)


def test_each_engines_full_side_column_makes_way(page, panel, web):
    page.set_viewport_size({"width": 1280, "height": 585})
    for layout in LAYOUTS.values():
        web.pages[layout.name] = result_page(layout, side=900)
        page.goto(layout.url(QUERY))
        assert_readable(page, panel, 3, {"top": 160, "width": 652, "side": 160, "overflow": 0})


def test_the_page_is_left_alone_when_there_is_room_or_nothing_good(page, panel, google):
    for document, query, text in (
        (result_page(), QUERY, "5 pages"),
        (result_page(side=50), QUERY, "5 pages"),
        (result_page(overview=500, side=600), "supermarket opening hours", ""),
    ):
        before = google(document, query)
        page.evaluate(navigation_to("web"))
        panel.wait_for_text(text)
        assert page.evaluate(LAYOUT) == before
        assert page.evaluate(HARM, before) == []


def test_the_page_moves_once_however_its_content_comes_and_goes(page, panel, google):
    google(result_page())
    page.evaluate(WATCH)
    page.evaluate(navigation_to("web"))
    panel.wait_for_text("5 pages")
    page.evaluate("html => rcnt.insertAdjacentHTML('afterbegin', html)", overview_of(500))
    wait_for(page, lambda: page.evaluate("places.length") == 2)
    assert_readable(page, panel, 3, page.evaluate(LAYOUT))
    page.evaluate("document.querySelector('.overview').remove()")
    page.wait_for_timeout(LONGER_THAN_ANY_DELAY_MS)
    assert page.evaluate("places.length") == 2


def test_the_page_holds_still_under_a_pointer_that_is_on_a_link(page, panel, google):
    before = google(result_page(side=900))
    page.locator(".hit a").first.hover()
    page.evaluate(navigation_to("web"))
    panel.wait_for_form("tab")
    page.wait_for_timeout(LONGER_THAN_ANY_DELAY_MS)
    assert page.evaluate(LAYOUT) == before
    page.mouse.move(400, 10)
    assert_readable(page, panel, 3, before)


def test_folding_gives_the_room_back_and_is_remembered(page, panel, google):
    before = google(result_page(overview=500))
    page.evaluate(navigation_to("web"))
    panel.click("Show results")
    assert page.evaluate(LAYOUT) == before
    page.reload()
    assert panel.wait_for_form("tab").text.strip() == "5"
    assert page.evaluate(LAYOUT) == before
    panel.click("Hearch: 5 pages")
    assert_readable(page, panel, 3, before)


def test_it_follows_the_window_and_keeps_clear_of_another_extensions_panel(page, panel, google):
    before = google(result_page(overview=500))
    page.evaluate(navigation_to("web"))
    assert_readable(page, panel, 3, before)
    page.set_viewport_size({"width": 1920, "height": 945})
    wait_for(page, lambda: page.evaluate(LAYOUT)["left"] == 230)
    page.evaluate(
        """() => document.documentElement.appendChild(document.createElement("other-panel"))
            .attachShadow({mode: "closed"}).innerHTML =
            '<div style="position: fixed; inset: 0 0 0 auto; width: 450px; background: grey; z-index: 9">'"""
    )
    wait_for(page, lambda: panel.box["right"] <= 1905 - 450)
    assert_readable(page, panel, 3, before)


def test_in_a_small_window_the_tab_counts_opens_by_keyboard_and_unfolds_below_an_overview(page, panel, web):
    web.pages[GOOGLE.name] = result_page(overview=700).replace("1100px", "960px").replace("372px", "232px")
    page.set_viewport_size({"width": 1030, "height": 700})
    page.goto(GOOGLE.url(QUERY))
    assert panel.wait_for_form("tab").text.strip() == "5"
    page.locator(".hit a").last.evaluate("link => link.focus({preventScroll: true})")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    panel.wait_for_form("drawer").wait_for_text("under the microscope")
    page.keyboard.press("Escape")
    panel.wait_for_form("tab")
    assert panel.evaluate("root => root.activeElement.className") == "tab"
    page.evaluate("scrollTo(0, 800)")
    assert_readable(page, panel, 3, page.evaluate(LAYOUT))


def test_an_unknown_layout_gets_the_tab(page, panel, google):
    before = google(result_page().replace("center_col", "renamed"))
    page.evaluate(navigation_to("web"))
    panel.wait_for_form("tab")
    assert page.evaluate(HARM, before) == []


def test_it_mounts_on_the_other_saved_pages_and_is_a_sidebar_on_styled_ones(page, panel, web, shared_data):
    table = json.loads((asset_folder("extension") / "engines.json").read_bytes())
    engines = {engine["name"].lower(): engine for engine in table}
    with (shared_data / "serp" / "serp.tsv").open(encoding="utf-8") as rows:
        saved = list(csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE))
    styled = 0
    for row in (row for row in saved if "-full-" not in row["file"]):
        layout = LAYOUTS[row["engine"]]
        web.pages[layout.name] = saved_page(shared_data / row["file"])
        page.set_viewport_size(LAPTOP)
        page.goto(layout.url(QUERY))
        assert len(panel.links) == 5, row["file"]
        assert 0 <= panel.box["top"] < LAPTOP["height"], row["file"]
        assert page.locator(", ".join(engines[row["engine"]]["results"])).count(), row["file"]
        if any(name in row["file"] for name in ("bing-2022", "startpage", "google-2025")):
            styled += 1
            for (width, height), least in LAPTOPS.items():
                page.evaluate(ONCE_PLACED, width)
                page.set_viewport_size({"width": width, "height": height})
                page.evaluate("placed")
                wait_for(page, lambda: not page.evaluate(HARM, page.evaluate(LAYOUT)), lambda row=row: row)
                assert_readable(page, panel, least, page.evaluate(LAYOUT))
    assert styled == 5
