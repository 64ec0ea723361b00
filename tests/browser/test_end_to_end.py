"""The main job, from an empty library, and the states on the way."""

from hearch.command import typed_command
from tests.browser.harness.library import routes_alone, site_or_none
from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.sites import address_of
from tests.browser.harness.surfaces import Panel, Popup, background, pair, wait_for
from tests.support.process import running_server


def test_a_site_added_with_the_button_appears_beside_google(new_browser, web, tmp_path, port):
    browser = new_browser()
    page = browser.new_page()
    panel = Panel(page)
    page.goto(GOOGLE.url("box kite"))
    panel.wait_for_text("not paired")

    with running_server(tmp_path, port=port, env=web.environment) as server:
        welcome = pair(browser, server.link)
        page.reload()
        panel.wait_for_text("library is empty")

        page.goto(address_of("kites.example", 1))
        with Popup(page) as popup:
            popup.wait_for_text("Added this site").wait_for_text("3 pages").wait_for_text("Ads and bloat")
        page.goto(GOOGLE.url("box kite"))
        panel.wait_for_text("Sewing a box kite")
        assert panel.links[0] == address_of("kites.example", 0)

        page.goto(GOOGLE.url("supermarket opening hours"))
        panel.wait_for_text("Nothing good in your library")
        assert panel.box["height"] < 60

        welcome.bring_to_front()
        welcome.get_by_text("All set").wait_for()
        assert welcome.locator("kbd").all_inner_texts() == ["Alt+K", "Alt+J"]
        with browser.expect_page() as tried:
            welcome.get_by_role("link", name="Search Google for").click()
        Panel(tried.value).wait_for_text("kites.example")

    page.reload()
    panel.wait_for_text("not running")
    with browser.expect_page() as options:
        panel.click("How to start it")
    options.value.get_by_text(f"Nothing answers at {server.address}").wait_for()
    assert options.value.locator(".copyable code").inner_text().endswith(typed_command())


def test_an_addition_is_kept_while_hearch_is_down_and_the_panel_fills_by_itself(
    new_browser, web, tmp_path, port
):
    browser = new_browser()
    with routes_alone(tmp_path, port) as first:
        page = pair(browser, first.link)
    for host, second_thought in (("kites.example", None), ("bees.example", "Undo")):
        page.goto(address_of(host, 0) + "?key=hunter2#hunter2")
        with Popup(page) as popup:
            popup.wait_for_text("Kept for later").wait_for_text("Hearch is not running")
            if second_thought:
                popup.click(second_thought)
                popup.wait_for_text("Undone")
    assert background(browser).evaluate("chrome.action.getBadgeText({})") == "1"
    kept = str(background(browser).evaluate("chrome.storage.local.get()"))
    assert "kites.example" in kept
    assert "hunter2" not in kept
    assert "bees.example" not in kept

    held = web.hold("kites.example/robots.txt")
    with running_server(tmp_path, port=port, env=web.environment) as server:
        background(browser).evaluate(
            "chrome.alarms.getAll().then(([{name}]) => chrome.alarms.create(name, {when: Date.now()}))"
        )
        wait_for(page, lambda: site_or_none(server, "kites.example"))
        page.goto(GOOGLE.url("box kite"))
        panel = Panel(page).wait_for_text("still filling")
        held.set()
        panel.wait_for_text("Sewing a box kite")
        assert site_or_none(server, "bees.example") is None
        assert background(browser).evaluate("chrome.action.getBadgeText({})") == ""
