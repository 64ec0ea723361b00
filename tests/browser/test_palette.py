"""The palette, the surprise, the address-bar keyword and the options page."""

import os
import shutil
import subprocess

import pytest

from tests.browser.harness.accessibility import violations
from tests.browser.harness.library import site_or_none
from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.sites import FOREIGN, LIBRARY, MARKUP, address_of
from tests.browser.harness.surfaces import (
    Popup,
    background,
    extension_origin,
    pair,
    palette_of,
    run_command,
    wait_for,
)
from tests.support.site_server import Reply

STRICT = {"Content-Security-Policy": "default-src 'none'"}


@pytest.fixture
def reading(page, site):
    """A page that allows nothing from elsewhere, and notes every key that it sees."""
    site.routes["/"] = Reply("<p>telescope mirror</p><input>", headers=STRICT)
    page.goto(site.url)
    page.evaluate("keys = []; addEventListener('keydown', ({key}) => keys.push(key), true)")
    return page


def test_it_starts_from_the_selection_and_enter_opens_a_result(reading):
    reading.evaluate("getSelection().selectAllChildren(document.querySelector('p'))")
    run_command(reading, "palette")
    palette = palette_of(reading)
    palette.get_by_role("option", name="Grinding a telescope mirror", selected=True).wait_for()
    assert violations(palette) == []
    with reading.context.expect_page() as opened:
        reading.keyboard.press("Enter")
    opened.value.wait_for_url(address_of("benchlab.example", 1))
    reading.wait_for_selector("#hearch-palette", state="detached")


def test_typing_is_hidden_from_the_page_and_all_others_and_escape_gives_the_focus_back(
    reading, server, llm, other_engines
):
    server.request("PATCH", "settings", json={"llm_mode": "auto", "other_engines": ["wiby"]})
    calls = len(llm.requests)
    reading.focus("input")
    run_command(reading, "palette")
    palette = palette_of(reading)
    palette.wait_for_function("() => document.hasFocus()")
    reading.keyboard.type("theremin", delay=120)
    palette.get_by_role("option", name=f"Theremin {MARKUP}", selected=True).wait_for()
    reading.keyboard.press("ArrowDown")
    palette.locator("#choice-1[aria-selected=true]").wait_for()
    reading.keyboard.press("Escape")
    reading.wait_for_selector("#hearch-palette", state="detached")
    assert reading.evaluate("[document.activeElement.localName, document.hasFocus(), keys]") == [
        "input",
        True,
        [],
    ]
    assert (len(llm.requests), other_engines.asked) == (calls, {})


def test_on_a_result_page_it_starts_from_the_query_and_suggests_steps_sideways(page):
    page.goto(GOOGLE.url("sourdough starter"))
    with Popup(page):
        pass
    run_command(page, "palette")
    palette = palette_of(page)
    assert palette.get_by_role("combobox").input_value() == "sourdough starter"
    suggestion = palette.locator(".sideways").first
    words = suggestion.inner_text()
    suggestion.dispatch_event("click")
    assert palette.get_by_role("combobox").input_value() == words

    palette.get_by_role("combobox").fill("sourdough starter")
    palette.get_by_role("option", name="Surprise me").click()
    palette.get_by_role("option", name="Another", exact=True).wait_for()
    assert palette.locator(".page[aria-selected=true]").count() == 1


def test_where_no_script_can_run_it_opens_the_search_page(page, server):
    page.goto("chrome://version")
    with page.context.expect_page() as opened:
        run_command(page, "palette")
    opened.value.wait_for_url(f"{server.address}/")


def test_where_its_frame_is_refused_it_takes_the_selection_to_the_search_page(page, server, site):
    site.routes["/"] = Reply("<p>clay oven", headers={"Cross-Origin-Embedder-Policy": "require-corp"})
    page.goto(site.url)
    page.evaluate("getSelection().selectAllChildren(document.body)")
    with page.context.expect_page() as opened:
        run_command(page, "palette")
    opened.value.wait_for_url(f"{server.address}/?q=clay+oven")
    page.wait_for_selector("#hearch-palette", state="detached")


def test_the_keyword_suggests_pages_and_searches(page, server):
    worker = background(page.context)
    suggest = "text => new Promise((show) => chrome.omnibox.onInputChanged.dispatch(text, show))"
    page.goto(address_of("kites.example", 0))
    worker.evaluate("chrome.omnibox.onInputEntered.dispatch('box kite', 'currentTab')")
    page.wait_for_url(f"{server.address}/?q=box+kite")
    first = worker.evaluate(suggest, "theremin")[0]
    assert first["content"] == address_of("solder.example", 1)
    assert "<" not in first["description"]


def test_the_options_page_lists_the_shortcuts_and_passes_axe(page):
    page.goto(f"{extension_origin(page.context)}/options/options.html")
    page.get_by_text("Connected to").wait_for()
    assert page.locator("kbd").count() == 4
    assert page.get_by_text("withholds").is_hidden()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert violations(page) == []


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("pressing a real shortcut needs Xvfb and xdotool")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1440x1000x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        yield {**os.environ, "DISPLAY": f":{screen.stdout.readline().strip()}"}
        screen.terminate()


def test_the_shortcuts_really_pressed(display, new_browser, server):
    def xdotool(*arguments):
        subprocess.run(["xdotool", *arguments], env=display, check=True)

    def press(page, keys):
        """Input is lost until the page is on screen, and keys until a click has focused its window."""
        page.evaluate("felt = {}; onpointermove = onclick = ({type}) => void (felt[type] = true); null")
        wiggle = ["mousemove", "590", "690", "mousemove", "600", "700"]
        wait_for(page, lambda: xdotool(*wiggle) or page.evaluate("felt.pointermove"))
        xdotool("click", "1")
        wait_for(page, lambda: page.evaluate("felt.click"))
        xdotool("key", keys)

    browser = new_browser(headless=False, env=display)
    page = pair(browser, server.link)
    page.goto(address_of("kites.example", 0))
    press(page, "alt+k")
    palette = palette_of(page)
    palette.wait_for_function("() => document.hasFocus()")
    xdotool("type", "clay oven")
    palette.get_by_role("option", name="Baking in a clay oven").wait_for()
    xdotool("key", "Escape")
    page.wait_for_selector("#hearch-palette", state="detached")

    with browser.expect_page() as surprise:
        press(page, "alt+j")
    surprise.value.wait_for_url(lambda url: url.split("/")[2:3] in [[host] for host in (*LIBRARY, *FOREIGN)])

    surprise.value.goto(address_of("bees.example", 0))
    press(surprise.value, "alt+l")
    wait_for(page, lambda: site_or_none(server, "bees.example"))
