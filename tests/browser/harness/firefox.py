"""Real Firefox with the built extension, confined to loopback."""

from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from marionette_driver import By, errors
from marionette_driver.geckoinstance import GeckoInstance
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.browser.harness.chromium import find_program
from tests.support.process import eventually

PROGRAM = find_program(
    ("firefox-esr", "firefox"),
    ("/Applications/Firefox.app/Contents/MacOS/firefox", r"%PROGRAMFILES%\Mozilla Firefox\firefox.exe"),
)

_POPUP_TEXT = """
const [resolve] = arguments;
const messages = document.querySelector("browser.webextension-popup-browser")?.messageManager;
if (!messages) return resolve("");
messages.addMessageListener("text", ({data}) => resolve(data));
messages.loadFrameScript("data:,sendAsyncMessage('text', content.document.body?.innerText ?? '')", false);
setTimeout(() => resolve(""), 2000);
"""


class Firefox:
    def __init__(self, driver):
        self.driver = driver

    def visit(self, url):
        self.driver.navigate(url)

    def run(self, script):
        """Runs as the page's own script does."""
        return self.driver.execute_script(script, sandbox=None)

    def set_viewport(self, width, height):
        frame = self.run("return [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.driver.set_window_rect(width=width + frame[0], height=height + frame[1])
        eventually(lambda: self.run("return [innerWidth, innerHeight]") == [width, height])

    def in_panel(self, function):
        """Calls `function(root)`."""
        aside = self.inside("hearch-panel", "aside")
        return self.driver.execute_script(f"return ({function})(arguments[0].getRootNode())", [aside])

    def inside(self, host, selector):
        """An element in a closed shadow root, which the driver may enter as a debugger does."""

        def find():
            try:
                return self.driver.find_element(By.ID, host).shadow_root.find_element(
                    By.CSS_SELECTOR, selector
                )
            except (errors.NoSuchElementException, errors.StaleElementException):
                return None

        return eventually(find)

    def wait_for_panel(self, text):
        def seen():
            shown = self.inside("hearch-panel", "aside").get_property("innerText")
            return text.lower() in shown.lower() and shown

        return eventually(seen)

    def press_shortcut(self, letter):
        with self.driver.using_context("chrome"):
            keys = self.driver.actions.sequence("key", "keyboard")
            keys.key_down(Keys.ALT).key_down(letter).perform()
            self.driver.actions.release()

    def visit_options(self):
        with self.driver.using_context("chrome"):
            address = self.driver.execute_script(
                "return WebExtensionPolicy.getActiveExtensions().find(e => e.name == 'Hearch').getURL('')"
            )
        self.visit(f"{address}options/options.html")

    def watch_requests(self):
        """Returns a function that gives the addresses which the browser has asked for since."""
        with self.driver.using_context("chrome"):
            self.driver.execute_script(
                """const asked = (window.asked = []);
                const note = (channel) => asked.push(channel.QueryInterface(Ci.nsIChannel).URI.spec);
                Services.obs.addObserver(note, "http-on-modify-request");"""
            )

        def asked():
            with self.driver.using_context("chrome"):
                return self.driver.execute_script("return window.asked")

        return asked

    def popup_text(self):
        with self.driver.using_context("chrome"):
            return self.driver.execute_async_script(_POPUP_TEXT)

    def close_popup(self):
        with self.driver.using_context("chrome"):
            self.driver.execute_script(
                'document.querySelector("browser.webextension-popup-browser").closest("panel").hidePopup()'
            )


@contextmanager
def launch_firefox(extension, proxy, workspace):
    preferences = {
        "network.proxy.type": 1,
        "network.proxy.failover_direct": False,
        "network.dns.disabled": True,
        "widget.gtk.overlay-scrollbars.enabled": False,
        "extensions.webextOptionalPermissionPrompts": False,
        # Half the usual, so that one slow LLM call is silence enough to stop a background that does nothing.
        "extensions.background.idle.timeout": 15_000,
    }
    for scheme in ("http", "ssl"):
        preferences |= {
            f"network.proxy.{scheme}": "127.0.0.1",
            f"network.proxy.{scheme}_port": urlsplit(proxy).port,
        }
    # Not through Marionette(bin=...), which frees a port and has Firefox take it later.
    browser = GeckoInstance.create(
        "fxdesktop",
        bin=PROGRAM,
        port=0,
        headless=True,
        prefs=preferences,
        app_args=["--remote-allow-system-access"],
        workspace=str(workspace),
        gecko_log=str(workspace / "firefox.log"),
    )
    browser.start()
    try:
        port = Path(browser.profile.profile, "MarionetteActivePort")
        driver = Marionette(port=eventually(lambda: port.exists() and port.read_text()))
        driver.start_session({"acceptInsecureCerts": True})
        driver.set_window_rect(width=1440, height=900)
        # The driver's own Addons.install cannot allow private windows.
        driver._send_message(
            "Addon:Install", {"path": str(extension), "temporary": True, "allowPrivateBrowsing": True}
        )
        yield Firefox(driver)
    finally:
        browser.close(clean=True)
