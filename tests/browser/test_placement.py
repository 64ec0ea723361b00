"""Where the panel goes: on the first screen, over nothing, and moving no result."""

import csv
import json

import pytest

from hearch.assets import asset_folder
from tests.browser.harness.result_pages import GOOGLE, LAYOUTS, result_page, saved_page
from tests.browser.harness.surfaces import wait_for

QUERY = "sourdough starter"

# Hit-testing, so that this check shares nothing with the way in which the panel finds room.
COVERED = """() => {
    const host = document.getElementById("hearch-panel");
    const box = host.getBoundingClientRect();
    const covered = new Set();
    for (let x = box.left + 1; x < box.right; x += 12) {
        for (let y = Math.max(box.top, 0) + 1; y < Math.min(box.bottom, innerHeight); y += 12) {
            const [top, ...below] = document.elementsFromPoint(x, y);
            if (top !== host && x > box.left + 12 && y > box.top + 12) covered.add("the panel is hidden");
            for (const element of below) {
                const hasText = [...element.childNodes].some((node) => node.wholeText?.trim());
                const isContent = hasText || element.matches("a, img, svg, button, input, .box");
                if (isContent) covered.add(element.outerHTML.slice(0, 80));
            }
        }
    }
    return [...covered];
}"""

MOVED = """(selector) => {
    const boxes = () => [...document.querySelectorAll(selector)].map(
        (each) => JSON.stringify(each.getBoundingClientRect()));
    const host = document.getElementById("hearch-panel");
    const [parent, next, withPanel] = [host.parentNode, host.nextSibling, boxes()];
    host.remove();
    const moved = boxes().filter((box, place) => box !== withPanel[place]).length;
    parent.insertBefore(host, next);
    return {moved, of: withPanel.length};
}"""


def assert_well_placed(page, panel, form, unmoved):
    panel.wait_for_form(form)
    wait_for(page, lambda: not page.evaluate(COVERED), lambda: page.evaluate(COVERED))
    box, window = panel.box, page.viewport_size
    assert 0 <= box["left"] < box["right"] <= window["width"]
    assert 0 <= box["top"] < window["height"] * 0.6
    shift = page.evaluate(MOVED, unmoved)
    assert shift["of"] > 5
    assert shift["moved"] == 0


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_it_leads_a_full_side_column_when_there_is_no_other_room(page, panel, web, layout):
    web.pages[layout.name] = result_page(layout, side=900)
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(layout.url(QUERY))
    assert_well_placed(page, panel, "full", "[data-role=results] *")
    assert page.locator("[data-role=side] > #hearch-panel:first-child").count() == 1


@pytest.mark.parametrize(
    ("width", "features", "form"),
    [
        (1280, {}, "full"),
        (1280, {"html": "dir=rtl"}, "full"),
        (1280, {"body": "style='position: relative; margin: 40px'"}, "full"),
        (1280, {"side": 120}, "full"),
        (1600, {"side": 900}, "full"),
        (1600, {"overview": 700}, "full"),
        (1320, {"overview": 700}, "rail"),
        (1200, {"overview": 700}, "tab"),
        (1200, {"overview": 700, "html": "dir=rtl"}, "tab"),
        (800, {"side": 300}, "tab"),
    ],
)
def test_it_takes_the_best_form_that_the_free_room_allows(page, panel, web, width, features, form):
    web.pages[GOOGLE.name] = result_page(**features)
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(GOOGLE.url(QUERY))
    assert_well_placed(page, panel, form, "#rcnt *")


def test_the_tab_counts_opens_by_keyboard_and_unfolds_below_an_overview(page, panel, web):
    web.pages[GOOGLE.name] = result_page(overview=700)
    page.set_viewport_size({"width": 1200, "height": 800})
    page.goto(GOOGLE.url(QUERY))
    assert panel.wait_for_form("tab").text.strip() == "5"
    page.locator(".hit a").last.evaluate("link => link.focus({preventScroll: true})")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    panel.wait_for_form("drawer").wait_for_text("under the microscope")
    page.keyboard.press("Escape")
    panel.wait_for_form("tab")
    assert panel.evaluate("root => root.activeElement.className") == "tab"

    page.evaluate("scrollTo(0, 600)")
    assert_well_placed(page, panel, "full", "#rcnt *")


def test_it_makes_way_for_content_that_arrives_late(page, panel):
    page.set_viewport_size({"width": 1200, "height": 800})
    page.goto(GOOGLE.url(QUERY))
    panel.wait_for_form("full")
    page.evaluate(
        "rcnt.insertAdjacentHTML('afterbegin', '<div class=box style=\"width:100%;height:700px\">Late</div>')"
    )
    assert_well_placed(page, panel, "tab", "#rcnt *")


def test_an_unknown_layout_gets_the_tab(page, panel, web):
    web.pages[GOOGLE.name] = result_page().replace("center_col", "renamed")
    page.goto(GOOGLE.url(QUERY))
    assert_well_placed(page, panel, "tab", "#rcnt *")


@pytest.mark.parametrize("name", ["sidebar", "no-sidebar"])
@pytest.mark.parametrize(
    ("width", "height", "form"), [(1024, 768, "tab"), (1440, 900, "rail"), (1920, 1080, "full")]
)
def test_on_googles_whole_pages(page, panel, web, shared_data, name, width, height, form):
    web.pages[GOOGLE.name] = saved_page(shared_data / "serp" / f"google-2026-full-{name}.html")
    page.set_viewport_size({"width": width, "height": height})
    page.goto(GOOGLE.url(QUERY))
    assert_well_placed(page, panel, form, "#main *")


def test_it_mounts_on_every_saved_page_and_knows_its_landmarks(page, panel, web, shared_data):
    table = json.loads((asset_folder("extension") / "engines.json").read_bytes())
    engines = {engine["name"].lower(): engine for engine in table}
    with (shared_data / "serp" / "serp.tsv").open(encoding="utf-8") as rows:
        saved = list(csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert saved
    for row in saved:
        layout = LAYOUTS[row["engine"]]
        web.pages[layout.name] = saved_page(shared_data / row["file"])
        page.goto(layout.url(QUERY))
        page.wait_for_selector("#hearch-panel")
        assert len(panel.links) == 5, row["file"]
        assert 0 <= panel.box["top"] < page.viewport_size["height"], row["file"]
        assert page.locator(", ".join(engines[row["engine"]]["results"])).count(), row["file"]
