"""The screens follow the browser's language."""

import pytest

from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.surfaces import speak


@pytest.mark.parametrize(
    ("locale", "lang", "tally", "month"),
    [
        ("es-MX", "es-MX", "1 página", "mar 2024"),
        ("ja", "ja", "1 ページ", "2024年3月"),
        ("zh-CN", "zh-CN", "1 个页面", "2024年3月"),
        ("hi-IN", "hi-IN", "1 पेज", "मार्च 2024"),
        ("fi", "en", "1 page", "Mar 2024"),
    ],
)
def test_the_search_page_follows_the_browser(page, server, locale, lang, tally, month):
    speak(page, locale)
    page.goto(f"{server.address}/?q=%22falling+heat%22")
    assert page.locator(".listing time").inner_text() == month
    assert page.locator(".tally").inner_text() == tally
    assert page.locator("html").get_attribute("lang") == lang


def test_the_panel_follows_the_browser(page, panel):
    speak(page, "ja")
    page.goto(GOOGLE.url("sourdough starter"))
    panel.wait_for_text("ライブラリから 5 ページ")
