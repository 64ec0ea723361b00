"""The catalogue, and the five languages that come from it."""

import json
import re
from pathlib import Path

import pytest

from hearch.assets import asset_folder
from hearch.extension.manifest import Browser, locale_messages, manifest_for
from hearch.web import search_page
from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.surfaces import Panel, pair

CATALOGUE = json.loads((asset_folder("shared") / "messages.json").read_bytes())
FOLDERS = [asset_folder("extension"), asset_folder("shared"), Path(search_page.__file__).with_name("static")]


def placeholders(text):
    return set(re.findall(r"\{\w+\}", text))


def test_the_catalogue_has_exactly_the_messages_that_are_used():
    sources = [path.read_text(encoding="utf-8") for folder in FOLDERS for path in folder.rglob("*.js")]
    used = {key for source in sources for key in re.findall(r'\b(?:t|phrase)\(\s*"([^"]+)"', source)}
    used |= {entry["message"] for entry in locale_messages()["en"].values()}
    assert used == {key for key in CATALOGUE if not key.startswith("@")}


def test_every_message_has_every_language_with_the_same_placeholders():
    for key, translations in CATALOGUE.items():
        assert translations.keys() | {"en"} == {"en", "es", "ja", "zh", "hi"}, key
        wanted = placeholders(translations["es"] if key.startswith("@") else key)
        for forms in translations.values():
            if isinstance(forms, dict):
                assert "{count}" in wanted, key
                assert forms.keys() == {"one", "other"}, key
            for text in forms.values() if isinstance(forms, dict) else [forms]:
                assert text, key
                assert placeholders(text) == wanted, key


def test_each_locale_has_what_the_manifest_asks_for():
    asked = set(re.findall(r"__MSG_(\w+?)__", json.dumps(manifest_for(Browser.CHROME))))
    assert {locale: set(messages) for locale, messages in locale_messages().items()} == dict.fromkeys(
        ["en", "es", "hi", "ja", "zh_CN"], asked
    )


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
def test_the_search_page_follows_the_browser(paired_browser, server, locale, lang, tally, month):
    with paired_browser.browser.new_context(locale=locale) as context:
        page = context.new_page()
        page.goto(f"{server.link}&q=%22falling+heat%22")
        assert page.locator(".listing time").inner_text() == month
        assert page.locator(".tally").inner_text() == tally
        assert page.locator("html").get_attribute("lang") == lang


def test_the_panel_follows_the_browser(new_browser, server):
    page = pair(new_browser(locale="ja"), server.link)
    page.goto(GOOGLE.url("sourdough starter"))
    Panel(page).wait_for_text("ライブラリから 5 ページ")
