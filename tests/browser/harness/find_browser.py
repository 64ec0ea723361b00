"""Exits with 0 if the browser tests can find a Chromium, and with 1 if one must be installed."""

import sys

from playwright.sync_api import sync_playwright

from tests.browser.harness.chromium import find_chromium

if __name__ == "__main__":
    with sync_playwright() as playwright:
        found = find_chromium(playwright)
    sys.exit(0 if found else 1)
