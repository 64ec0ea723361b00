"""The toolbar button and the context menu."""

import json

from hearch.assets import asset_folder
from tests.browser.harness.accessibility import violations
from tests.browser.harness.library import site_or_none
from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.sites import address_of
from tests.browser.harness.surfaces import Popup, answers_of, background, close_popups, wait_for

KITE = address_of("kites.example", 0)
BACKGROUND = asset_folder("extension") / "background"
SECRET = "Zk3x9QmT7vB2nL8pR4sW"

CAUTIONS = {
    "https://mail.google.com/mail/u/0/#inbox": "mail",
    "https://webmail.club.example/?_task=mail": "mail",
    f"https://docs.google.com/document/d/{SECRET}/edit": "documents",
    "https://acme.sharepoint.com/sites/hr": "documents",
    "https://www.hsbc.co.uk/": "bank",
    "https://www.harbourbank.example./": "bank",
    f"https://wren.example/reset?token={SECRET}": "signIn",
    "https://wren.example/users/sign_in": "signIn",
    "https://accounts.wren.example/": "signIn",
    "https://www.amazon.co.jp/dp/1": "platform",
    "https://en.wikipedia.org/wiki/Wren": "platform",
    "https://medium.com/tag/birds": "platform",
    "https://medium.com/@wren/on-nests": None,
    "https://wren.github.io/": None,
    "https://amazon.wren.example/": None,
    "https://notgoogle.com/": None,
    "https://embankment.example/2024/05/how-login-forms-fail": None,
    "https://wren.example/?p=123": None,
}
HARMLESS = [
    "https://wren.example/?p=123",
    "https://wren.example/2024/05/12/my-10-best-3d-prints-of-2024.html",
    "https://wren.example/wiki/index.php?title=Nests",
    "https://wren.example/%E5%A4%A9%E7%84%B6%E9%85%B5%E6%AF%8D%E3%81%A7%E3%83%91%E3%83%B3",
]
STRIPPED = {
    f"https://wren.example/reset?token={SECRET}&p=1": "https://wren.example/reset?p=1",
    f"https://wren.example/post#access_token={SECRET}": "https://wren.example/post",
    f"https://me:{SECRET}@wren.example/a;jsessionid=1": "https://wren.example/a",
    f"https://wren.example/files/{SECRET}/notes.html": "https://wren.example/files/",
    "https://wren.example/doc/123e4567-e89b-12d3-a456-426614174000": "https://wren.example/doc/",
    "https://wren.example/invite/abc": "https://wren.example/invite/",
    "https://wren.example/?code=482913&email=me@wren.example": "https://wren.example/",
}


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
            "Undo" not in popup.wait_for_text("Already in your library").wait_for_text("Ads and bloat").text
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


def test_it_adds_nothing_where_there_is_no_site(page, server):
    before = server.get("sites")["total"]
    for address in (GOOGLE.url("kites"), server.address, "chrome://version"):
        page.goto(address)
        with Popup(page) as popup:
            popup.wait_for_text("this button adds it")
    assert server.get("sites")["total"] == before


def test_which_addresses_are_asked_about_and_what_may_be_kept_of_one(page, tmp_path):
    cautions = answers_of(page, tmp_path, BACKGROUND / "caution.js", "cautionFor", CAUTIONS)
    assert dict(zip(CAUTIONS, cautions, strict=True)) == CAUTIONS
    kept = answers_of(page, tmp_path, BACKGROUND / "secrets.js", "withoutSecrets", [*HARMLESS, *STRIPPED])
    assert kept == [*HARMLESS, *STRIPPED.values()]


def test_it_asks_on_a_page_with_a_password_field_and_keeps_no_secret(page, server, web):
    web.pages["kites.example/members"] = "<input type=password>"
    page.goto(f"https://kites.example/members?token={SECRET}")
    with Popup(page) as popup:
        popup.wait_for_text("sign-in or account page")
        assert violations(popup) == []
        assert site_or_none(server, "kites.example") is None
        popup.click("Add anyway")
        assert SECRET not in popup.wait_for_text("secret").wait_for_text("kites.example/members").text
        assert SECRET not in json.dumps(server.get("site", url="kites.example"))
        popup.click("Undo")
        popup.wait_for_text("Undone")
    assert site_or_none(server, "kites.example") is None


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
    close_popups(page)
    assert site_or_none(server, "kites.example") is None
