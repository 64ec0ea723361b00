"""How soon after the answer the panel is drawn: python -m benchmarks.panel DATA_FOLDER LIBRARY"""

import statistics
import tempfile
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import serving
from benchmarks.libraries import arguments, scratch_library
from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from tests.browser.harness.chromium import launch
from tests.browser.harness.result_pages import GOOGLE, saved_page
from tests.browser.harness.sight import navigation_to
from tests.browser.harness.surfaces import Panel, background, pair
from tests.browser.harness.web import Web

SETTLE_MS = 500
LOADS = 20
VIEWPORTS = ((1280, 585), (1366, 633), (1920, 945))

# The host joins the page only once it is filled. A task that a frame posts runs after that frame's paint.
STOPWATCH = """
new MutationObserver((_, observer) => {
  if (!document.getElementById("hearch-panel")) return;
  observer.disconnect();
  const stop = () => (window.drawn = performance.timeOrigin + performance.now());
  requestAnimationFrame(() => scheduler.postTask(stop, {priority: "user-blocking"}));
}).observe(document, {childList: true, subtree: true});
"""
# The explore route sends its headers together with the direct results.
NOTE_ANSWERS = """() => {
  const send = fetch;
  self.fetch = async (url, options) => {
    const response = await send(url, options);
    if (url.includes("/explore")) self.answered = performance.timeOrigin + performance.now();
    return response;
  };
}"""


def drawing_times(page: Page, queries: list[str]) -> list[float]:
    """Milliseconds from the answer's arrival to the painted panel, each on a page that has just loaded."""
    panel, worker, times = Panel(page), background(page.context), []
    for query in queries:
        page.goto(GOOGLE.url(query) + "&udm=2")
        page.wait_for_timeout(SETTLE_MS)
        page.evaluate(navigation_to("web"))
        page.wait_for_timeout(SETTLE_MS)
        if panel.links:
            times.append(page.evaluate("drawn") - worker.evaluate("answered"))
    return times


def report(label: str, times: list[float]) -> None:
    median, p95 = statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]
    print(f"{label}: median {median:.0f} ms, p95 {p95:.0f} ms, n {len(times)}")


def main() -> None:
    given = arguments(__doc__).parse_args()
    hobbies = Path(__file__).with_name("hobbies.txt").read_text(encoding="utf-8").splitlines()
    documents = {
        "Google, AI Overview": saved_page(given.data / "serp" / "google-2026-full-no-sidebar.html"),
        "Google, knowledge panel": saved_page(given.data / "serp" / "google-2026-full-sidebar.html"),
    }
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
        asked = {query: urlencode({"q": query, "careful": True}) for query in hobbies}
        answered = [query for query in hobbies if server.call("GET", f"search?{asked[query]}")["confident"]]
        queries = list(islice(cycle(answered), LOADS))
        page = pair(browser, server.link)
        page.add_init_script(STOPWATCH)
        background(browser).evaluate(NOTE_ANSWERS)
        for name, document in documents.items():
            web.pages[GOOGLE.name] = document
            for width, height in VIEWPORTS:
                page.set_viewport_size({"width": width, "height": height})
                report(f"{name}, {width}x{height}", drawing_times(page, queries))


if __name__ == "__main__":
    main()
