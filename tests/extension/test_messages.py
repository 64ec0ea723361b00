"""The catalogue of messages, in five languages."""

import json
import re
from pathlib import Path

from hearch.assets import asset_folder
from hearch.extension.manifest import Browser, locale_messages, manifest_for
from hearch.rank.scoring import PART_LABELS
from hearch.web import search_page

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


def test_each_part_of_a_score_is_translated():
    assert {key for key in CATALOGUE if key.startswith("@part ")} == {f"@part {name}" for name in PART_LABELS}
