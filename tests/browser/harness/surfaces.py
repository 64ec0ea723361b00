"""Handles on the parts of the extension that Playwright cannot reach by itself."""

import json
import time

from hearch.extension.linker import link
from tests.browser.harness.chromium import TIMEOUT_MS


def wait_for(page, condition, describe=lambda: ""):
    """Like `eventually`, but lets Playwright deliver its events meanwhile."""
    deadline = time.monotonic() + TIMEOUT_MS / 1000
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited in vain: {describe()}"
        page.wait_for_timeout(40)
    return value


def answers_of(page, folder, module, function, arguments):
    """Calls a module's function once for each argument, in the browser."""
    entry = folder / "main.js"
    entry.write_text(f'import {{ {function} }} from "{module.as_posix()}";\nwindow.tried = {function};\n')
    page.evaluate(link(entry))
    return page.evaluate("each => each.map((argument) => tried(argument) ?? null)", list(arguments))


def background(context):
    return context.service_workers[-1] if context.service_workers else context.wait_for_event("serviceworker")


def extension_origin(context):
    return background(context).url.partition("/background/")[0]


def pair(context, link):
    page = context.new_page()
    page.goto(link)
    page.wait_for_selector("html[data-hearch-pairing] search")
    return page


class Panel:
    """Looks into the closed shadow root as a debugger does, which gives the page's scripts nothing."""

    def __init__(self, page):
        self.page = page
        self._debugger = page.context.new_cdp_session(page)

    def evaluate(self, function, argument=None):
        """Calls `function(root, argument)`."""
        self.page.wait_for_selector("#hearch-panel", state="attached")
        send = self._debugger.send
        host = send("Runtime.evaluate", {"expression": "document.getElementById('hearch-panel')"})["result"]
        if "objectId" not in host:
            return self.evaluate(function, argument)
        root = send("DOM.describeNode", {"objectId": host["objectId"], "pierce": True})["node"][
            "shadowRoots"
        ][0]
        handle = send("DOM.resolveNode", {"backendNodeId": root["backendNodeId"]})["object"]["objectId"]
        call = f"function () {{ return ({function})(this, {json.dumps(argument)}) }}"
        answer = send(
            "Runtime.callFunctionOn", {"objectId": handle, "functionDeclaration": call, "returnByValue": True}
        )
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    @property
    def text(self):
        """What can be seen."""
        return self.evaluate("root => root.querySelector('aside').innerText")

    @property
    def spoken(self):
        """What a screen reader is given."""
        nodes = self._debugger.send("Accessibility.getFullAXTree")["nodes"]
        return [node["name"]["value"] for node in nodes if "name" in node]

    @property
    def form(self):
        return self.evaluate("root => root.querySelector('aside').dataset.form")

    @property
    def box(self):
        return self.evaluate("root => root.host.getBoundingClientRect().toJSON()")

    @property
    def links(self):
        """The direct results that are not blocked."""
        return self.evaluate(
            "root => [...root.querySelectorAll('ol > :not(.blocked) h3 a')].map(a => a.href)"
        )

    def wait_for_text(self, text):
        wait_for(self.page, lambda: text.lower() in self.text.lower(), lambda: self.text)
        return self

    def wait_for_form(self, form):
        wait_for(self.page, lambda: self.form == form, lambda: self.form)
        return self

    def click(self, name):
        """Really clicks the first visible control whose name begins so."""
        locate = """(root, name) => {
            const control = [...root.querySelectorAll("button, a")].find(
                (each) => each.checkVisibility() && (each.ariaLabel ?? each.textContent).startsWith(name));
            control?.scrollIntoView({block: "nearest"});
            return control?.getClientRects()[0].toJSON();
        }"""
        box = wait_for(self.page, lambda: self.evaluate(locate, name), lambda: self.text)
        self.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


class Popup:
    """Clicks the toolbar button, which also grants activeTab as the user's click does."""

    def __init__(self, page):
        self._page = page
        self._browser = page.context.browser.new_browser_cdp_session()
        self._answers = {}
        self._browser.on("Target.receivedMessageFromTarget", self._receive)
        origin = extension_origin(page.context)
        earlier = _targets(self._browser, "page", f"{origin}/popup/popup.html")
        page.bring_to_front()
        [tab] = _targets(self._browser, "tab", page.url)
        self._browser.send("Extensions.triggerAction", {"id": origin.rpartition("/")[2], "targetId": tab})
        [self._target] = wait_for(
            page, lambda: _targets(self._browser, "page", f"{origin}/popup/popup.html") - earlier
        )
        self._session = self._browser.send("Target.attachToTarget", {"targetId": self._target})["sessionId"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._browser.send("Target.closeTarget", {"targetId": self._target})
        self._browser.detach()

    def send(self, method, parameters):
        number = len(self._answers) + 1
        message = json.dumps({"id": number, "method": method, "params": parameters})
        self._browser.send("Target.sendMessageToTarget", {"sessionId": self._session, "message": message})
        return wait_for(self._page, lambda: self._answers.get(number))["result"]

    def evaluate(self, expression):
        parameters = {"expression": expression, "returnByValue": True, "awaitPromise": True}
        return self.send("Runtime.evaluate", parameters)["result"].get("value")

    @property
    def text(self):
        return self.evaluate("document.body?.innerText") or ""

    def wait_for_text(self, text):
        wait_for(self._page, lambda: text in self.text, lambda: self.text)
        return self

    def click(self, label):
        self.wait_for_text(label)
        self.evaluate(f"[...document.querySelectorAll('button')].find(b => b.innerText == {label!r}).click()")

    def _receive(self, event):
        message = json.loads(event["message"])
        if "id" in message:
            self._answers[message["id"]] = message


def close_popups(page):
    browser = page.context.browser.new_browser_cdp_session()
    for popup in wait_for(
        page, lambda: _targets(browser, "page", f"{extension_origin(page.context)}/popup/popup.html")
    ):
        browser.send("Target.closeTarget", {"targetId": popup})
    browser.detach()


def _targets(browser, kind, url):
    targets = browser.send("Target.getTargets", {"filter": [{"type": kind}]})["targetInfos"]
    return {target["targetId"] for target in targets if target["url"] == url}


def run_command(page, name):
    """Does what a shortcut does, since Playwright's keys never reach the browser's own shortcuts.

    It grants no activeTab, so the page must be on loopback or have had a click on the toolbar button.
    """
    page.bring_to_front()
    background(page.context).evaluate(
        """async (name) => {
            const [tab] = await chrome.tabs.query({active: true, lastFocusedWindow: true});
            chrome.commands.onCommand.dispatch(name, tab);
        }""",
        name,
    )


def palette_of(page):
    frame = wait_for(page, lambda: next((frame for frame in page.frames if "/palette/" in frame.url), None))
    frame.wait_for_selector("[role=option]")
    return frame


def message(kind, **details):
    """An expression that sends this to the background."""
    return f"chrome.runtime.sendMessage({json.dumps({'type': kind, 'details': details})})"


def speak(page, locale):
    """Sets the browser's language, for this tab."""
    override = {"userAgent": page.evaluate("navigator.userAgent"), "acceptLanguage": locale}
    page.context.new_cdp_session(page).send("Emulation.setUserAgentOverride", override)


def in_content_script(page, expression):
    """Evaluates in the world where the extension's scripts run on this page."""
    debugger, worlds = page.context.new_cdp_session(page), []
    debugger.on("Runtime.executionContextCreated", lambda event: worlds.append(event["context"]))
    debugger.send("Runtime.enable")
    [world] = wait_for(page, lambda: [each for each in worlds if each["name"] == "Hearch"])
    parameters = {
        "expression": expression,
        "contextId": world["id"],
        "awaitPromise": True,
        "returnByValue": True,
    }
    return debugger.send("Runtime.evaluate", parameters)["result"]["value"]
