"""The same extension in real Firefox."""

import json

import pytest
from marionette_driver import By
from marionette_driver.keys import Keys

from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from tests.browser.harness.firefox import PROGRAM, launch_firefox
from tests.browser.harness.library import site_or_none
from tests.browser.harness.result_pages import GOOGLE, result_page, saved_page
from tests.browser.harness.sight import HARM, LAPTOPS, LAYOUT, READABLE, navigation_to
from tests.browser.harness.sites import MARKUP, address_of
from tests.browser.harness.surfaces import Panel, background
from tests.browser.harness.web import Document
from tests.support.process import eventually, hearch, running_server

pytestmark = [
    pytest.mark.skipif(PROGRAM is None, reason="Firefox is not installed"),
    pytest.mark.usefixtures("slow_chromium"),
]

LATE_SUMMARY = "A late summary."
SLOW_SECONDS = 18
SLOW_IN_CHROMIUM = [("translate", "telescope mirror"), ("summarise", "天然酵种")]


@pytest.fixture(scope="module")
def slow_chromium(paired_browser, llm):
    """Waits for a translation, and then for the summary of what that finds, while Firefox is tested.

    Gives the panel, and the addresses that the browser asks for.
    """
    asked = []
    paired_browser.on("request", note := lambda request: asked.append(request.url))
    llm.translations = {"ja": {"rye flour": "天然酵母でパン"}, "zh": {"telescope mirror": "天然酵种酸面包"}}
    llm.summary, llm.delays = LATE_SUMMARY, dict.fromkeys(SLOW_IN_CHROMIUM, SLOW_SECONDS)
    llm.requests.clear()
    with paired_browser.new_page() as page:
        page.goto(GOOGLE.url("telescope mirror"))
        panel = Panel(page)
        panel.click("Dig deeper")
        panel.click("Continue")
        yield panel, asked
    paired_browser.remove_listener("request", note)
    llm.delays = {}
    background(paired_browser).evaluate("chrome.storage.local.clear()")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory, whole_web, filled_server):
    folder = tmp_path_factory.mktemp("firefox")
    with launch_firefox(build_folder(folder, Browser.FIREFOX), whole_web.address, folder) as firefox:
        firefox.visit(filled_server.link)
        eventually(
            lambda: firefox.driver.find_elements(By.CSS_SELECTOR, "[data-hearch-pairing=paired] search")
        )
        yield firefox


def test_the_search_page_works(firefox, server):
    firefox.visit(f"{server.address}/?q=clay+oven")
    eventually(lambda: "Baking in a clay oven" in firefox.run("return document.body.innerText"))


def test_a_site_added_from_the_toolbar_appears_in_the_panel(firefox, server):
    firefox.visit(address_of("kites.example", 1))
    firefox.press_shortcut("l")
    eventually(lambda: "Added this site" in firefox.popup_text())
    firefox.close_popup()
    firefox.visit(GOOGLE.url("box kite"))
    firefox.wait_for_panel("Sewing a box kite")


def test_the_panel_keeps_its_style_its_text_and_its_secrets(firefox, server, web):
    policy = {"Content-Security-Policy": "default-src 'none'; style-src 'nonce-1'"}
    web.pages[GOOGLE.name] = Document(result_page().replace("<style", "<style nonce=1"), policy)
    firefox.visit(GOOGLE.url("theremin musical instrument"))
    firefox.wait_for_panel(f"Theremin {MARKUP}")
    assert firefox.inside("hearch-panel", "aside").get_attribute("data-form") == "full"
    assert firefox.inside("hearch-panel", ".card").value_of_css_property("border-top-left-radius") == "12px"
    assert firefox.driver.find_element(By.ID, "hearch-panel").value_of_css_property("position") == "absolute"
    found, selected = firefox.run(
        """const found = window.find("without touch");
        getSelection().selectAllChildren(document.documentElement);
        return [found, String(getSelection())];"""
    )
    assert "Free Delivery" in selected
    assert "without touch" not in selected
    assert not found


def assert_laptops_get_a_sidebar(firefox):
    firefox.visit(GOOGLE.url("sourdough starter") + "&udm=2")
    for (width, height), least in LAPTOPS.items():
        firefox.set_viewport(width, height)
        assert firefox.run("return document.documentElement.clientWidth") < width
        before = json.dumps(firefox.run(f"return ({LAYOUT})()"))
        firefox.run(navigation_to("web"))
        eventually(lambda least=least: firefox.in_panel(READABLE) >= least)
        assert firefox.run(f"return ({HARM})({before})") == []
        firefox.run(navigation_to("images"))
        eventually(lambda: not firefox.driver.find_elements(By.ID, "hearch-panel"))
    firefox.set_viewport(1440, 800)


def test_laptops_get_a_sidebar(firefox, server, web):
    web.pages[GOOGLE.name] = result_page(overview=500, side=600)
    assert_laptops_get_a_sidebar(firefox)


@pytest.mark.parametrize("name", ["sidebar", "no-sidebar"])
def test_laptops_get_a_sidebar_on_googles_whole_pages(firefox, server, web, shared_data, name):
    web.pages[GOOGLE.name] = saved_page(shared_data / "serp" / f"google-2026-full-{name}.html")
    assert_laptops_get_a_sidebar(firefox)


def test_the_palette(firefox, server):
    firefox.visit(address_of("kites.example", 0))
    firefox.run("document.querySelector('input').focus()")
    firefox.press_shortcut("k")
    driver = firefox.driver
    driver.switch_to_frame(firefox.inside("hearch-palette", "iframe"))
    [field] = eventually(lambda: driver.find_elements(By.CSS_SELECTOR, "[role=combobox]"))
    field.send_keys("clay oven")
    eventually(lambda: "Baking in a clay oven" in driver.find_element(By.ID, "choices").text)
    field.send_keys(Keys.ESCAPE)
    driver.switch_to_frame()
    eventually(lambda: not driver.find_elements(By.ID, "hearch-palette"))
    assert firefox.run("return document.activeElement.localName") == "input"


def test_a_private_window_asks_before_adding_and_leaves_no_trace(firefox, server, llm, other_engines):
    asked = firefox.watch_requests()
    server.request("PATCH", "settings", json={"llm_mode": "auto", "other_engines": ["wiby"]})
    driver = firefox.driver
    ordinary = driver.current_window_handle
    driver.switch_to_window(driver.open(type="window", private=True)["handle"])
    firefox.visit(GOOGLE.url("ginger beer"))
    firefox.inside("hearch-panel", "ol h3")
    firefox.visit(address_of("bees.example", 0))
    firefox.press_shortcut("l")
    eventually(lambda: "private window" in firefox.popup_text())
    firefox.close_popup()
    assert site_or_none(server, "bees.example") is None
    driver.switch_to_window(ordinary)
    firefox.visit(GOOGLE.url("blacking the hull"))
    eventually(lambda: any("blacking the hull" in str(request["data"]) for request in llm.requests))
    assert not any("ginger beer" in str(request["data"]) for request in llm.requests)
    explored = {("ginger" in url, "private=true" in url) for url in asked() if "/v1/explore" in url}
    assert explored == {(True, True), (False, False)}
    assert eventually(lambda: other_engines.asked["wiby"]) == ["blacking the hull"]


def test_a_member_pairs_with_a_shared_server_over_https(firefox, server, web, tmp_path):
    def pair_with(link):
        firefox.visit_options()
        firefox.driver.find_element(By.TAG_NAME, "summary").click()
        firefox.driver.find_element(By.CSS_SELECTOR, "form input").send_keys(link)
        firefox.driver.find_element(By.CSS_SELECTOR, "form button").click()
        connected = f"Connected to {link.partition('/?')[0]}"
        eventually(lambda: connected in firefox.driver.find_element(By.TAG_NAME, "main").text)

    environment = {"HEARCH_PUBLIC_URL": "https://club.example", "HEARCH_HOME": str(tmp_path)}
    with running_server(tmp_path, env=environment) as club:
        web.proxied["club.example"] = club.address
        printed = hearch("tokens", "add", "reader", env=environment, check=True)
        pair_with(next(word for word in (printed.stdout + printed.stderr).split() if "token=" in word))
        firefox.visit(GOOGLE.url("clay oven"))
        firefox.wait_for_panel("library is empty")
        pair_with(server.link)


def test_a_stream_outlasts_the_time_that_each_browser_gives_an_idle_background(
    firefox, slow_chromium, server, llm
):
    """A stream that was cut off would have been asked for again."""
    (panel, asked_by_chromium), asked_by_firefox = slow_chromium, firefox.watch_requests()
    server.request("PATCH", "settings", json={"llm_mode": "auto"})
    llm.delays["translate", "rye flour"] = SLOW_SECONDS
    firefox.visit(GOOGLE.url("rye flour"))
    firefox.wait_for_panel(LATE_SUMMARY)
    panel.wait_for_text(LATE_SUMMARY)
    for asked in (asked_by_firefox(), asked_by_chromium):
        assert sum("/v1/explore" in url and "llm=true" in url for url in asked) == 1
    assert {slow: llm.calls(*slow) for slow in llm.delays} == dict.fromkeys(llm.delays, 1)
