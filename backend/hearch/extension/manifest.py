"""The extension's manifest, for every browser."""

import json
from enum import StrEnum
from typing import Any

from hearch import __version__
from hearch.assets import asset_folder

_LOOPBACK = "http://127.0.0.1/*"
_ICONS = {str(size): f"icons/{size}.png" for size in (16, 32, 48, 128)}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src http://127.0.0.1:* https:"
)
# Alt+Shift switches the layout on Windows, Option types letters on a Mac, and Control+Shift belongs to
# input methods. Alt alone, and Command+Shift, type nothing.
_KEYS = {
    "_execute_action": {"default": "Alt+L", "mac": "Command+Shift+E"},
    "palette": {"default": "Alt+K", "mac": "Command+Shift+K"},
    "surprise": {"default": "Alt+J", "mac": "Command+Shift+U"},
}
# What the browser itself shows, by the names that _locales gives it and the catalogue's English.
_MESSAGES = {
    "description": "Pages by people, from an index on your own computer, beside your search results.",
    "button": "Add this site to Hearch",
    "execute_action": "Add this site",
    "palette": "Search over any page",
    "surprise": "Go to a surprise",
}
_LOCALES = {"en": "en", "es": "es", "hi": "hi", "ja": "ja", "zh_CN": "zh"}


class Browser(StrEnum):
    CHROME = "chrome"
    FIREFOX = "firefox"


def manifest_for(browser: Browser) -> dict[str, Any]:
    palette: dict[str, Any] = {"resources": ["palette/palette.html"], "matches": ["<all_urls>"]}
    manifest = {
        "manifest_version": 3,
        "name": "Hearch",
        "version": __version__,
        "description": "__MSG_description__",
        "default_locale": "en",
        "icons": _ICONS,
        "permissions": ["activeTab", "alarms", "contextMenus", "scripting", "storage"],
        "host_permissions": [_LOOPBACK],
        # Asked for one host at a time, and only when the user pastes a shared server's link.
        "optional_host_permissions": ["https://*/*"],
        "content_security_policy": {"extension_pages": _POLICY},
        "content_scripts": [
            {"matches": _result_pages(), "js": ["panel/main.js"], "run_at": "document_start"},
            {"matches": [_LOOPBACK], "js": ["pairing/main.js"], "run_at": "document_start"},
        ],
        "web_accessible_resources": [palette],
        "action": {
            "default_title": "__MSG_button__",
            "default_popup": "popup/popup.html",
            "default_icon": _ICONS,
        },
        "options_ui": {"page": "options/options.html", "open_in_tab": True},
        "omnibox": {"keyword": "hh"},
        "commands": {
            name: {"suggested_key": keys, "description": f"__MSG_{name.strip('_')}__"}
            for name, keys in _KEYS.items()
        },
    }
    if browser is Browser.CHROME:
        # Without this, any site could probe for the palette. Firefox's addresses are random already.
        palette["use_dynamic_url"] = True
        background: dict[str, Any] = {"service_worker": "background/main.js"}
        return {**manifest, "background": background, "minimum_chrome_version": "130"}
    gecko = {
        "id": "{5d0c7a52-9b1e-4f6a-8c33-7e2a41b6d9f4}",
        "strict_min_version": "140.0",
        # Mozilla counts what goes to a program on the same computer as transmitted. Hearch sends search
        # terms on only to an LLM or another engine that the user has turned on.
        "data_collection_permissions": {"required": ["searchTerms", "browsingActivity"]},
    }
    background = {"scripts": ["background/main.js"]}
    return {**manifest, "background": background, "browser_specific_settings": {"gecko": gecko}}


def locale_messages() -> dict[str, dict[str, dict[str, str]]]:
    """The content of each folder of _locales."""
    catalogue = json.loads((asset_folder("shared") / "messages.json").read_bytes())
    return {
        locale: {
            name: {"message": english if language == "en" else catalogue[english][language]}
            for name, english in _MESSAGES.items()
        }
        for locale, language in _LOCALES.items()
    }


def _result_pages() -> list[str]:
    engines = json.loads((asset_folder("extension") / "engines.json").read_bytes())
    return [
        f"https://{host}{path}*" for engine in engines for host in engine["hosts"] for path in engine["paths"]
    ]
