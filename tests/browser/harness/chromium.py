"""Real Chromium with the built extension, confined to loopback."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

_NAMES = ("chromium", "chromium-browser")
_USUAL_PLACES = (
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"%LOCALAPPDATA%\Chromium\Application\chrome.exe",
    r"%PROGRAMFILES%\Chromium\Application\chrome.exe",
)
_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--process-per-site",
    "--ignore-certificate-errors",
    "--enable-unsafe-extension-debugging",
)
TIMEOUT_MS = 60_000


def find_program(names, places):
    found = [shutil.which(name) for name in names] + [os.path.expandvars(place) for place in places]
    return next((str(path) for path in found if path and Path(path).is_file()), None)


def find_chromium(playwright):
    """Branded Chrome ignores --load-extension, so it is not looked for."""
    return find_program(_NAMES, (*_USUAL_PLACES, playwright.chromium.executable_path))


@contextmanager
def launch(playwright, extension, proxy, **options):
    program = find_chromium(playwright)
    assert program, "these tests need Chromium: install it, or run `playwright install chromium`"
    loading = (
        [f"--disable-extensions-except={extension}", f"--load-extension={extension}"] if extension else []
    )
    context = playwright.chromium.launch_persistent_context(
        "",
        executable_path=program,
        args=[*_FLAGS, f"--proxy-server={proxy}", *loading],
        ignore_default_args=["--disable-extensions", "--hide-scrollbars"],
        **{"viewport": {"width": 1440, "height": 900}, **options},
    )
    context.set_default_timeout(TIMEOUT_MS)
    try:
        yield context
    finally:
        context.close()
