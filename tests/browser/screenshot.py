"""Retakes docs/screenshot.png on the tests' own pages: python -m tests.browser.screenshot"""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from tests.browser.harness.chromium import launch
from tests.browser.harness.library import add_sites
from tests.browser.harness.result_pages import GOOGLE, result_page
from tests.browser.harness.sites import FOREIGN, LIBRARY, site_pages
from tests.browser.harness.surfaces import Panel, pair, wait_for
from tests.browser.harness.web import Web
from tests.support.process import running_server

QUERY = "sourdough starter"
WINDOW = {"viewport": {"width": 1440, "height": 765}, "device_scale_factor": 1.5}


def main():
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Web(
            Path(folder), {**site_pages(), GOOGLE.name: result_page(query=QUERY, overview=100, side=600)}
        ) as web,
        running_server(folder, env=web.environment) as server,
        sync_playwright() as playwright,
        launch(playwright, build_folder(Path(folder), Browser.CHROME), web.address, **WINDOW) as browser,
    ):
        add_sites(server, [*LIBRARY, *FOREIGN])
        page = pair(browser, server.link)
        page.goto(GOOGLE.url(QUERY))
        panel = Panel(page).wait_for_text("Step sideways")
        wait_for(page, lambda: panel.evaluate("root => !root.querySelector('.favicon:empty')"))
        page.screenshot(path=Path(__file__).parents[2] / "docs" / "screenshot.png")


if __name__ == "__main__":
    main()
