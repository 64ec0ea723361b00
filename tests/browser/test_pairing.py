"""Who gets the token and the queries, and who may change that."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.browser.harness.chromium import launch
from tests.browser.harness.library import routes_alone
from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.surfaces import Panel, extension_origin, in_content_script, message, pair


@contextmanager
def impostor(port=0):
    """A local server that claims to be Hearch, and notes all that it is sent."""
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append(f"{self.requestline}\n{self.headers}")
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(json.dumps({"name": "hearch", "version": "1", "proof": "0" * 64}).encode())

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", port), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", seen
        server.shutdown()


def options_of(browser):
    page = browser.new_page()
    page.goto(f"{extension_origin(browser)}/options/options.html")
    return page


def test_a_pairing_follows_its_token_to_a_new_port_and_tells_a_squatter_nothing(new_browser, tmp_path, port):
    browser = new_browser()
    with routes_alone(tmp_path, port) as first:
        page = pair(browser, first.link)
        page.get_by_role("searchbox").wait_for()
        assert page.url == f"{first.address}/"
        assert browser.cookies() == []

    with impostor(port) as (_, seen):
        page.goto(GOOGLE.url("confidential"))
        Panel(page).wait_for_text("not paired")
        assert any("health?challenge=" in request for request in seen)
        assert not any(first.token in request or "confidential" in request for request in seen)

        with routes_alone(tmp_path) as second:
            pair(browser, second.link)
            options_of(browser).get_by_text(f"Connected to {second.address}").wait_for()


def test_another_hearch_takes_over_only_when_the_user_confirms(page, server, tmp_path):
    """It ends paired as it began, which the shared browser needs."""
    browser = page.context
    with routes_alone(tmp_path) as other:
        pair(browser, other.link).get_by_text("paired with another Hearch").wait_for()
        options = options_of(browser)
        options.get_by_text(f"Connected to {server.address}").wait_for()
        assert other.get("status")["paired"] == 0

        options.get_by_role("button", name="Pair with it").click()
        options.get_by_text(f"Connected to {other.address}").wait_for()

        options.get_by_role("button", name="Unpair").click()
        options.get_by_text("Not paired").wait_for()
        assert other.get("status")["paired"] == 0
        assert pair(browser, other.address).locator("html").get_attribute("data-hearch-pairing") == "unpaired"

    options.bring_to_front()
    options.get_by_text("Pair with a pasted link").click()
    for link, outcome in (("http://club.example/?token=1", "must use https"), (server.link, server.address)):
        options.get_by_label("Sign-in link").fill(link)
        options.get_by_role("button", name="Pair", exact=True).click()
        options.get_by_text(outcome).wait_for()


def test_a_server_without_the_proof_gets_no_pairing_even_with_the_token_in_its_link(page, server):
    with impostor() as (address, seen):
        page.goto(f"{address}/?token={server.token}")
        reply = in_content_script(page, message("offerPairing", token=server.token, fromLink=True))
        assert reply["failure"]["kind"] == "unpaired"
        assert not any("Authorization" in request for request in seen)
    options_of(page.context).get_by_text(f"Connected to {server.address}").wait_for()


def test_the_welcome_pages_folder_loads_and_pairs_with_the_open_page(playwright, web, server):
    with launch(playwright, None, web.address) as browser:
        page = browser.new_page()
        page.goto(server.link)
        page.get_by_text("Install the extension: to do").wait_for()
        browser.grant_permissions(["clipboard-read", "clipboard-write"])
        page.locator(".copyable", has_text="extension/chrome").get_by_role("button", name="Copy").click()
        page.get_by_text("Copied").wait_for()
        folder = page.evaluate("navigator.clipboard.readText()")
        browser.browser.new_browser_cdp_session().send("Extensions.loadUnpacked", {"path": folder})
        page.get_by_text("Install the extension: done").wait_for()


def test_an_engines_content_script_may_ask_only_for_what_the_panel_needs(page):
    page.goto(GOOGLE.url("sourdough starter"))
    assert in_content_script(page, message("api", name="status"))["value"]["pages"] > 0
    for request in (
        message("api", name="settings"),
        message("api", name="removeSite", query={"url": "solder.example"}),
        message("addSite", url="https://bees.example/"),
        message("offerPairing", token="1", fromLink=True),
        message("unpair"),
        message("constructor"),
    ):
        assert in_content_script(page, request)["failure"]["message"] == "This page may not ask for that."


def test_content_scripts_cannot_reach_the_token_and_local_pages_cannot_search(page, server, site):
    page.goto(GOOGLE.url("sourdough starter"))
    assert server.token not in json.dumps(in_content_script(page, "chrome.storage.local.get()"))
    assert page.evaluate("typeof chrome.runtime") == "undefined"

    site.routes["/"] = "<p>Some other local program."
    page.goto(site.url)
    assert "failure" in in_content_script(page, message("api", name="search", query={"q": "sourdough"}))
