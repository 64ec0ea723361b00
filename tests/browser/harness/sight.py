"""What a reader sees. It goes by hit-testing, and so shares nothing with the way the panel finds room."""

# Viewports, and how many results each must show.
LAPTOPS = {(1280, 585): 2, (1366, 633): 3, (1440, 765): 3, (1536, 729): 3, (1920, 945): 3}

# How many results have a line each of title, site and snippet on screen, neither clipped nor covered.
READABLE = """(root) => {
    const isSeen = (part) => {
        const range = document.createRange();
        range.selectNodeContents(part);
        const [line, box] = [range.getClientRects()[0], part.getBoundingClientRect()];
        if (!line || box.width < 40 || parseFloat(getComputedStyle(part).fontSize) < 12) return false;
        const points = [[box.left + 2, line.top + 3], [box.right - 8, line.bottom - 3]];
        return points.every(([x, y]) => part.contains(root.elementFromPoint(x, y)));
    };
    return [...root.querySelectorAll("ol > li")].filter(
        (result) => [".title", ".site", ".snippet"].every((part) => isSeen(result.querySelector(part)))
    ).length;
}"""

TITLE_TOPS = """(root) => [...root.querySelectorAll("ol h3")].map(
    (title) => title.getBoundingClientRect().top + scrollY)"""

LAYOUT = """() => {
    const results = document.querySelector("#center_col, #b_results, [data-role=results], section#main");
    const {left, top, width} = results.getBoundingClientRect();
    const {scrollWidth, clientWidth} = document.documentElement;
    const side = document.querySelector("#rhs, [data-role=side]")?.getBoundingClientRect().top ?? 0;
    return {left, top: top + scrollY, width, side: side + scrollY, overflow: scrollWidth - clientWidth};
}"""

# What the panel has done to the page that it may not, given the LAYOUT without it.
HARM = """(before) => {
    const [now, harm] = [(LAYOUT)(), new Set()];
    if (now.top > before.top + 1) harm.add("the results moved down");
    if (now.width < before.width - 1) harm.add("the results got narrower");
    if (now.left < 0 || now.left + now.width > innerWidth) harm.add("the results left the window");
    if (now.side > before.side + 321) harm.add("the side cards moved too far");
    if (now.overflow > before.overflow) harm.add("there is a sideways scrollbar");
    const isTextAt = (node, x) => {
        if (!node.wholeText?.trim()) return false;
        const range = document.createRange();
        range.selectNode(node);
        const {left, right} = range.getBoundingClientRect();
        return left <= x && x <= right;
    };
    const host = document.getElementById("hearch-panel");
    const box = host.getBoundingClientRect();
    for (const x of [box.left + 1, box.left + box.width / 2, box.right - 1]) {
        for (let y = Math.max(box.top, 0) + 1; y < Math.min(box.bottom, innerHeight); y += 16) {
            for (const element of document.elementsFromPoint(x, y)) {
                const hasText = [...element.childNodes].some((node) => isTextAt(node, x));
                const isContent = hasText || element.matches("a, img, svg, button, input, .box");
                const isDrawn = element.checkVisibility({opacityProperty: true});
                if (isContent && isDrawn) harm.add(`it covers ${element.outerHTML.slice(0, 80)}`);
            }
        }
    }
    return [...harm];
}""".replace("LAYOUT", LAYOUT)


def navigation_to(tab):
    """A script that goes to Google's tab with the panel, or to one without, and loads nothing."""
    udm = {"web": 14, "images": 2}[tab]
    return f"""history.pushState(null, "", location.search.replace(/udm=\\d+/, "udm={udm}"));
        dispatchEvent(new Event("popstate"));"""
