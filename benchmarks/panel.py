"""How soon the panel is filled, in real Chromium: python -m benchmarks.panel DATA_FOLDER LIBRARY"""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import Server, seconds, serving
from benchmarks.libraries import arguments, scratch_library
from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from tests.browser.harness.chromium import launch
from tests.browser.harness.result_pages import GOOGLE, result_page, saved_page
from tests.browser.harness.surfaces import Panel, pair
from tests.browser.harness.web import Web

SETTLE_MS = 500

# The host joins the page only once it is filled. Both moments are taken before the next paint.
STOPWATCH = """
window.moments = {};
new MutationObserver(() => {
  if (document.getElementById("center_col")) moments.mount ??= performance.now();
  if (document.getElementById("hearch-panel")) moments.filled ??= performance.now();
}).observe(document, {childList: true, subtree: true});
"""


def fill_times(page: Page, queries: list[str], asleep: bool) -> list[float]:
    """Milliseconds from the mount point's appearance to a panel with results."""
    debugger, panel, times = page.context.new_cdp_session(page), Panel(page), []
    debugger.send("ServiceWorker.enable")
    for query in queries:
        page.goto("about:blank")
        if asleep:
            debugger.send("ServiceWorker.stopAllWorkers")
        page.wait_for_timeout(SETTLE_MS)
        page.goto(GOOGLE.url(query), wait_until="commit")
        page.wait_for_timeout(SETTLE_MS)
        if panel.links:
            times.append(page.evaluate("moments.filled - moments.mount"))
    return times


def report(label: str, times: list[float], search: float) -> None:
    median, p95 = statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]
    print(
        f"{label}: median {median:.0f} ms ({median / search:.1f} searches), p95 {p95:.0f} ms, n {len(times)}"
    )


def bare_search(server: Server, queries: list[str]) -> float:
    for query in queries:
        server.search(query)
    median = 1000 * statistics.median(seconds(server.search, query) for query in queries)
    print(f"a bare search over HTTP: median {median:.0f} ms")
    return median


def main() -> None:
    given = arguments(__doc__).parse_args()
    queries = Path(__file__).with_name("hobbies.txt").read_text(encoding="utf-8").splitlines()
    saved = saved_page(given.data / "serp" / "google-2026-full-no-sidebar.html")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Web(Path(folder), {}) as web,
        scratch_library(given.library) as library,
        serving(
            library.settings.home, {"HEARCH_DISCOVER": "0", "HEARCH_LLM_MODE": "off", **web.environment}
        ) as server,
        sync_playwright() as playwright,
        launch(playwright, build_folder(Path(folder), Browser.CHROME), web.address) as browser,
    ):
        server.call("PUT", "crawl", {"paused": True})
        page = pair(browser, server.link)
        page.add_init_script(STOPWATCH)
        search = bare_search(server, queries)
        for name, document in (("Google's saved page", saved), ("a page of 3 KB", result_page())):
            web.pages[GOOGLE.name] = document
            report(name, fill_times(page, queries, asleep=False), search)
            report(f"{name}, background asleep", fill_times(page, queries, asleep=True), search)


if __name__ == "__main__":
    main()
