import json

from axe_playwright_python.base import AXE_SCRIPT

_RUN = """axe.run(OPTIONS).then(({violations}) => violations.flatMap(
    ({id, nodes}) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`)))"""


def violations(surface, only=None):
    """What axe finds on a page, in a frame or in the popup, by all its rules or only one."""
    if not surface.evaluate("'axe' in window"):
        surface.evaluate(AXE_SCRIPT)
    return surface.evaluate(_RUN.replace("OPTIONS", json.dumps({"runOnly": [only]} if only else {})))


def panel_violations(panel):
    """axe cannot enter a closed shadow root either, so it is given an open copy.

    The copy is not inert, or axe would not check its contrast.
    """
    inside, width = panel.evaluate("root => [root.innerHTML, root.host.offsetWidth]")
    inside = inside.replace(' inert=""', "")
    with panel.page.context.new_page() as page:
        page.set_content(
            f'<html lang="en"><title>Copy</title><main><h1>Copy</h1><h2>Panel</h2></main>'
            f'<div style="width: {width}px"><template shadowrootmode="open">{inside}</template></div>'
        )
        return violations(page)
