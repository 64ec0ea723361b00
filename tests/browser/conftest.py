import socket
import sys
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from tests.browser.harness.chromium import TIMEOUT_MS, launch
from tests.browser.harness.library import add_sites, restoring
from tests.browser.harness.result_pages import GOOGLE, LAYOUTS, result_page
from tests.browser.harness.sites import FOREIGN, LIBRARY, site_pages
from tests.browser.harness.slow_llm import SlowLlm
from tests.browser.harness.surfaces import Panel, background, pair
from tests.browser.harness.web import Web
from tests.support.other_engines import EngineServer
from tests.support.process import running_server

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="package")
def whole_web(tmp_path_factory):
    with Web(tmp_path_factory.mktemp("web"), site_pages() | usual_result_pages()) as web:
        yield web


@pytest.fixture
def web(whole_web):
    """Result pages that a test changes are put back."""
    yield whole_web
    whole_web.pages |= usual_result_pages()


def usual_result_pages():
    return {layout.name: result_page(layout) for layout in LAYOUTS.values()}


@pytest.fixture(scope="package")
def llm():
    with SlowLlm() as llm:
        yield llm


@pytest.fixture(scope="package")
def other_engines():
    with EngineServer() as engines:
        yield engines


@pytest.fixture(scope="package")
def filled_server(tmp_path_factory, whole_web, llm, other_engines):
    environment = whole_web.environment | llm.environment | other_engines.environment
    with running_server(tmp_path_factory.mktemp("home"), env=environment) as server:
        add_sites(server, [*LIBRARY, *FOREIGN])
        yield server


@pytest.fixture
def server(filled_server, llm, other_engines):
    """A Hearch that holds the fixture sites. What a test adds or sets is taken back."""
    with restoring(filled_server):
        yield filled_server
        llm.release()
        other_engines.reset()


@pytest.fixture(scope="package")
def extension(tmp_path_factory):
    return build_folder(tmp_path_factory.mktemp("built"), Browser.CHROME)


# Playwright keeps an event loop running in this thread, which must not outlive these tests.
@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="package")
def paired_browser(playwright, extension, whole_web, filled_server):
    with launch(playwright, extension, whole_web.address) as context:
        # A tab that stays on each of these sites spares every test the start of a process for it.
        pair(context, filled_server.link).goto(f"{filled_server.address}/api/v1/health")
        context.pages[0].goto(GOOGLE.url(""))
        yield context


@pytest.fixture
def page(paired_browser, server):
    """A tab of a signed-in and paired browser with no preferences. An uncaught error on it fails the test."""
    earlier, errors = paired_browser.pages, []
    page = paired_browser.new_page()
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    for opened in set(paired_browser.pages) - set(earlier):
        opened.close()
    background(paired_browser).evaluate("chrome.storage.local.clear()")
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
    with ExitStack() as running:
        yield lambda **options: running.enter_context(launch(playwright, extension, web.address, **options))


@pytest.fixture
def port():
    """For one server after another. Only Linux lets a socket that does not listen keep it from others."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        number = holder.getsockname()[1]
        if sys.platform != "linux":
            holder.close()
        yield number
