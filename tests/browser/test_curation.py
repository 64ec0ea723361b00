"""The toolbar button and the context menu."""

import pytest

from tests.browser.harness.accessibility import violations
from tests.browser.harness.library import site_or_none
from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.sites import address_of
from tests.browser.harness.surfaces import Popup, background, wait_for

KITE = address_of("kites.example", 0)


def scopes(server, host):
    return [scope["kind"] for scope in server.get("site", url=host)["scopes"]]


def test_only_this_page_then_the_whole_site_then_undo(page, server):
    page.goto(KITE)
    with Popup(page) as popup:
        popup.wait_for_text("Added this site")
        assert violations(popup) == []
        popup.click("Only this page")
        popup.wait_for_text("Added this page")
        assert (scopes(server, "kites.example"), server.get("site", url=KITE)["pages"]) == (["page"], 1)
        popup.click("Whole site")
        popup.wait_for_text("3 pages")
        popup.click("Undo")
        popup.wait_for_text("Undone")
    assert scopes(server, "kites.example") == ["page"]


def test_undo_takes_a_new_site_away(page, server):
    page.goto(KITE)
    with Popup(page) as popup:
        popup.click("Undo")
        popup.wait_for_text("Undone")
    assert site_or_none(server, "kites.example") is None


def test_a_site_that_was_already_there_has_nothing_to_undo(page):
    page.goto(address_of("solder.example", 0))
    with Popup(page) as popup:
        assert (
            "Undo" not in popup.wait_for_text("Already in your library").wait_for_text("Clutter score").text
        )


def test_a_failure_is_shown_with_its_cause(page):
    page.goto("https://closed.example/")
    with Popup(page) as popup:
        assert "Added" not in popup.wait_for_text("could not read this site").wait_for_text("robots.txt").text


def test_a_paused_crawl_is_not_shown_as_progress(page, server):
    server.request("PUT", "crawl", json={"paused": True})
    page.goto(KITE)
    with Popup(page) as popup:
        popup.wait_for_text("Queued this site").wait_for_text("paused")
        server.request("PUT", "crawl", json={"paused": False})
        popup.wait_for_text("Added this site")


def test_a_blocked_site_stays_blocked_until_the_user_says_otherwise(page, server):
    server.request("PATCH", "site", params={"url": "solder.example"}, json={"preference": "block"})
    page.goto(address_of("solder.example", 0))
    with Popup(page) as popup:
        popup.wait_for_text("You have blocked this site")
        assert server.get("site", url="solder.example")["preference"] == "block"
        popup.click("Unblock and add")
        assert "Undo" not in popup.wait_for_text("Already in your library").text


@pytest.mark.parametrize("where", ["engine", "hearch", "browser"])
def test_it_adds_nothing_where_there_is_no_site(page, server, where):
    before = server.get("sites")["total"]
    page.goto({"engine": GOOGLE.url("kites"), "hearch": server.address, "browser": "chrome://version"}[where])
    with Popup(page) as popup:
        popup.wait_for_text("this button adds it")
    assert server.get("sites")["total"] == before


def test_the_context_menu_adds_the_links_site_and_not_the_current_one(page, server):
    page.goto(KITE)
    worker = background(page.context)
    assert worker.evaluate("chrome.tabs.query({active: true}).then(([tab]) => tab.url)") is None
    link = address_of("bees.example", 0)
    worker.evaluate(
        "linkUrl => chrome.contextMenus.onClicked.dispatch({menuItemId: 'add-link', linkUrl})", link
    )
    wait_for(page, lambda: site_or_none(server, "bees.example"))
    wait_for(page, lambda: worker.evaluate("chrome.runtime.getContexts({contextTypes: ['POPUP']})"))
    assert site_or_none(server, "kites.example") is None
