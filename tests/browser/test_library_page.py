"""The library and the settings on the page that the backend serves."""

from playwright.sync_api import expect

from tests.browser.harness.library import site_or_none


def test_a_site_is_added_followed_boosted_and_removed(page, server):
    page.goto(f"{server.address}/?view=library")
    page.get_by_role("button", name="Pause").click()
    page.get_by_role("button", name="Resume").wait_for()
    assert server.get("status")["crawl"]["state"] == "paused"
    page.get_by_label("Address to add").fill("kites.example")
    page.keyboard.press("Enter")
    row = page.get_by_role("row", name="kites.example")
    expect(row).to_contain_text("Queued")
    page.get_by_role("button", name="Resume").click()
    expect(row).to_contain_text("Ready")

    row.get_by_role("combobox").select_option("boost")
    page.get_by_text("Saved.").wait_for()
    assert server.get("site", url="kites.example")["preference"] == "boost"
    page.get_by_label("Filter by name").fill("kites")
    expect(page.locator("tbody tr")).to_have_count(1)

    page.once("dialog", lambda question: question.accept())
    row.get_by_role("button", name="Remove").click()
    expect(row).to_have_count(0)
    assert site_or_none(server, "kites.example") is None


def test_a_bad_address_is_named_and_stays_in_its_field(page, server):
    page.goto(f"{server.address}/?view=library")
    page.get_by_label("Address to add").fill("ftp://kites.example")
    page.keyboard.press("Enter")
    page.get_by_text("is not an http or https address").wait_for()
    expect(page.get_by_label("Address to add")).to_have_value("ftp://kites.example")


def test_a_file_goes_in_as_its_bytes_and_the_sites_come_out(page, server):
    page.goto(f"{server.address}/?view=library")
    content = "https://bees.example/\r\nftp://nowhere\r\n".encode("utf-16")
    page.locator("[type=file]").set_input_files(
        {"name": "sites.txt", "mimeType": "text/plain", "buffer": content}
    )
    expect(page.get_by_text("Took 1 site")).to_contain_text("line 2")
    with page.expect_download() as download:
        page.get_by_role("button", name="Export sites").click()
    assert b"bees.example" in download.value.path().read_bytes()


def test_a_list_is_followed_and_dropped(page, server, web):
    web.pages["lists.example/top.txt"] = "one.example\ntwo.example\n"
    page.goto(f"{server.address}/?view=library")
    page.get_by_label("Kind of list").select_option("popular")
    page.get_by_label("Address of a list").fill("https://lists.example/top.txt")
    page.keyboard.press("Enter")
    page.get_by_text("2 popular sites").wait_for()
    page.get_by_role("button", name="Unfollow").click()
    page.get_by_text("No longer following").wait_for()
    assert server.get("subscriptions") == []


def test_the_library_says_what_it_holds_and_why_it_waits(page, server):
    status = server.get("status")
    status["depths"] = {"listed": 120_000, "brief": 1, "full": 300}
    status["freshness"] = {"feeds": 40, "feeds_checked_this_week": 38, "posts_this_week": 75}
    status["crawl"] = {"state": "offline", "message": ""}
    page.route("**/v1/status", lambda route: route.fulfill(json=status))
    page.goto(f"{server.address}/?view=library")
    for line in ("120,000 known only by their title", "1 kept as its words", "38 of 40 feeds", "of 4 GB"):
        expect(page.locator(".holdings")).to_contain_text(line)
    page.get_by_text("cannot reach the internet").wait_for()
    status["crawl"]["state"] = "on_battery"
    page.reload()
    page.get_by_text("On battery").wait_for()


def test_interests_named_on_the_welcome_page_become_topics(page, server):
    page.goto(server.address)
    page.get_by_label("Your interests").fill("telescope mirror，boats")
    page.keyboard.press("Enter")
    page.get_by_text("Say what you like, if you wish: done").wait_for()
    assert server.get("settings")["values"]["topics"] == ["telescope mirror", "boats"]


def test_settings_are_saved_refused_or_locked(page, server):
    page.goto(f"{server.address}/?view=settings")
    page.get_by_label("Topics to favour").fill("bread, 天文、 ")
    page.keyboard.press("Tab")
    page.get_by_text("Saved.").wait_for()
    assert server.get("settings")["values"]["topics"] == ["bread", "天文"]
    page.get_by_label("Your language").fill("English")
    page.keyboard.press("Tab")
    expect(page.locator(".outcome.problem")).to_contain_text("language")
    expect(page.get_by_label("Set by HEARCH_CRAWL_DELAY")).to_be_disabled()
    with page.expect_response("**/v1/settings"):
        page.get_by_label("Fetch pages that were shown").uncheck()
    assert server.get("settings")["values"]["deepen_shown"] is False
    page.get_by_role("button", name="Clear").click()
    page.get_by_text("Cleared.").wait_for()
