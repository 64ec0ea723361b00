"""Other engines on the screens, with stand-ins for them."""

from playwright.sync_api import expect

from tests.browser.harness.accessibility import panel_violations, violations
from tests.browser.harness.library import site_or_none
from tests.browser.harness.result_pages import GOOGLE, result_page
from tests.browser.harness.sight import TITLE_TOPS
from tests.browser.harness.sites import address_of
from tests.browser.harness.surfaces import in_content_script, message
from tests.support.other_engines import KEY

# The backend remembers answers, so each test has a query of its own.
KITE = (address_of("kites.example", 0), "Sewing a <b>box</b> kite", "I sewed a box kite from an old tent.")


def starter(host):
    return (f"https://{host}/starter", "Feeding my sourdough starter", "How I feed a sourdough starter.")


def turn_on(server, *names):
    server.request("PATCH", "settings", json={"other_engines": names}).raise_for_status()


def test_they_come_behind_our_results_move_nothing_and_can_be_blocked(
    page, panel, server, web, other_engines
):
    other_engines.pages["mwmbl"] = [starter("listed.example"), starter("levain.example")]
    web.pages[GOOGLE.name] = result_page(links=[starter("listed.example")[0]])
    released, _ = other_engines.hold("mwmbl"), other_engines.hold("searchmysite")
    turn_on(server, "mwmbl", "searchmysite")
    page.goto(GOOGLE.url("sourdough starter"))
    before = panel.wait_for_text("5 pages from your library").wait_for_text("Dig deeper").evaluate(TITLE_TOPS)
    released.set()
    panel.wait_for_text("From Mwmbl").wait_for_text("CC BY-NC-SA 4.0").wait_for_text("levain.example")
    assert panel.evaluate(TITLE_TOPS) == before
    assert "listed.example" not in panel.text
    panel.click("Actions for Feeding my")
    panel.click("Block")
    panel.wait_for_text("Blocked levain.example")
    assert server.get("site", url="levain.example")["preference"] == "block"


def test_they_open_a_quiet_panel_which_may_add_their_sites_and_no_others(page, panel, server, other_engines):
    other_engines.pages["wiby"] = [KITE]
    turn_on(server, "wiby")
    page.goto(GOOGLE.url("box kite"))
    panel.wait_for_text("1 page from another engine").wait_for_text(KITE[1]).wait_for_text(
        "No licence stated"
    )
    assert panel.evaluate("root => root.querySelector('.credit a').href") == "https://wiby.me/"
    assert panel_violations(panel) == []
    page.bring_to_front()
    panel.click("Add this site")
    panel.wait_for_text("Queued kites.example")
    assert server.get("site", url="kites.example")["origin"] == "user"
    page.keyboard.press("Enter")
    panel.wait_for_text("Add this site")
    assert site_or_none(server, "kites.example") is None

    other = message("api", name="addSite", body={"url": "https://bees.example/", "scope": "site"})
    assert in_content_script(page, other)["failure"]["message"] == "This page may not ask for that."


def test_settings_say_where_queries_go_and_only_an_ordinary_window_asks(stranger, server, other_engines):
    other_engines.pages["marginalia"] = [KITE]
    page = stranger
    page.goto(f"{server.link}&view=settings")
    section = page.locator("section", has_text="is sent your searches")
    expect(section).to_contain_text(f"Queries go to {other_engines.name}.")
    section.get_by_role("checkbox", name="Marginalia").check()
    section.get_by_text("Marginalia needs a key").wait_for()
    section.get_by_label("API key for Marginalia").fill(KEY)
    page.keyboard.press("Enter")
    section.get_by_text("0 queries sent today").wait_for()
    assert KEY not in page.content()

    def search(query):
        page.get_by_role("searchbox").fill(query)
        page.keyboard.press("Enter")

    with page.expect_response("**/other-engines/search?*") as answer:
        search("secret kite")
    assert "private=true" in answer.value.url
    page.get_by_role("link", name="Settings").click()
    section.get_by_role("button", name="It is not private").click()
    search("kite sewing")
    page.get_by_role("button", name="1 page from another engine").click()
    expect(page.locator(".other-engines")).to_be_focused()
    page.get_by_role("link", name=KITE[1]).wait_for()
    assert violations(page) == []
    assert other_engines.asked == {"marginalia": ["kite sewing"]}
