from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from tests.browser.harness.chromium import TIMEOUT_MS, launch
from tests.browser.harness.library import add_sites
from tests.browser.harness.result_pages import LAYOUTS, result_page
from tests.browser.harness.sites import FOREIGN, LIBRARY, UNADDED, site_pages
from tests.browser.harness.surfaces import Panel, pair
from tests.browser.harness.web import Web
from tests.support.llm_server import LlmServer
from tests.support.process import running_server

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="session")
def web(tmp_path_factory):
    with Web(tmp_path_factory.mktemp("web"), site_pages()) as web:
        yield web


@pytest.fixture(scope="session")
def llm():
    with LlmServer() as llm:
        yield llm


@pytest.fixture(scope="session")
def filled_server(tmp_path_factory, web, llm):
    with running_server(tmp_path_factory.mktemp("home"), env=web.environment | llm.environment) as server:
        add_sites(server, [*LIBRARY, *FOREIGN])
        yield server


@pytest.fixture
def server(filled_server, web, llm):
    """A Hearch that holds the fixture sites. What a test adds or sets is taken back."""
    web.pages |= {layout.name: result_page(layout) for layout in LAYOUTS.values()}
    yield filled_server
    llm.release()
    filled_server.request("PATCH", "settings", json={"llm_mode": "click"})
    filled_server.request("PUT", "crawl", json={"paused": False})
    for host in [*UNADDED, "closed.example"]:
        filled_server.request("DELETE", "site", params={"url": host})
    for site in filled_server.get("sites")["sites"]:
        if site["preference"] != "normal":
            filled_server.request(
                "PATCH", "site", params={"url": site["site"]}, json={"preference": "normal"}
            )


@pytest.fixture(scope="session")
def extension(tmp_path_factory):
    return build_folder(tmp_path_factory.mktemp("built"), Browser.CHROME)


# Playwright keeps an event loop running in this thread, which must not outlive these tests.
@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="module")
def paired_browser(playwright, extension, web, filled_server):
    with launch(playwright, extension, web.address) as context:
        pair(context, filled_server.link).close()
        yield context


@pytest.fixture
def page(paired_browser, server):
    """A tab of a browser that is signed in and paired. An uncaught error on it fails the test."""
    earlier, errors = paired_browser.pages, []
    page = paired_browser.new_page()
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    for opened in set(paired_browser.pages) - set(earlier):
        opened.close()
    assert not errors


@pytest.fixture
def stranger(paired_browser, server):
    """A tab with empty storage and no extension, as in a private window."""
    with paired_browser.browser.new_context(ignore_https_errors=True) as context:
        context.set_default_timeout(TIMEOUT_MS)
        yield context.new_page()


@pytest.fixture
def panel(page):
    return Panel(page)


@pytest.fixture
def new_browser(playwright, extension, web):
    """Starts browsers with a fresh profile, in which the extension is not paired."""
    web.pages |= {layout.name: result_page(layout) for layout in LAYOUTS.values()}
    with ExitStack() as running:
        yield lambda **options: running.enter_context(launch(playwright, extension, web.address, **options))
