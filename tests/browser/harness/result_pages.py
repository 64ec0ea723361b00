"""Result pages of our own making, with the landmarks that each engine's real pages have."""

from dataclasses import dataclass
from urllib.parse import quote_plus, urlsplit

from tests.browser.harness.web import Document


@dataclass(frozen=True)
class Layout:
    address: str
    results: str
    side: str

    @property
    def name(self):
        parts = urlsplit(self.address)
        return parts.netloc + parts.path

    def url(self, query):
        return self.address + quote_plus(query)


LAYOUTS = {
    "google": Layout("https://www.google.com/search?q=", 'id="center_col"', 'id="rhs"'),
    "bing": Layout("https://www.bing.com/search?q=", 'id="b_results"', 'id="b_context"'),
    "duckduckgo": Layout("https://duckduckgo.com/?q=", 'data-area="mainline"', 'data-area="sidebar"'),
    "brave": Layout("https://search.brave.com/search?q=", 'id="results"', 'class="sidebar"'),
    "ecosia": Layout("https://www.ecosia.org/search?q=", 'data-test-id="mainline"', 'data-test-id="sidebar"'),
    "startpage": Layout("https://www.startpage.com/sp/search?query=", 'id="main"', 'id="sidebar"'),
    "kagi": Layout("https://kagi.com/search?q=", 'class="center-content-box"', 'class="right-content-box"'),
}
GOOGLE = LAYOUTS["google"]

_HITS = {
    "recipes.example": "The ONLY Sourdough Starter Recipe You Will Ever Need",
    "shop.example": "Buy Sourdough Starter Kits | Free Delivery",
    "lifestyle.example": "17 Sourdough Starter Mistakes That Everyone Makes",
    "reviews.example": "The 10 Best Sourdough Starter Jars, Tested",
    "answers.example": "What Is a Sourdough Starter? Everything You Need to Know",
    "deals.example": "Sourdough Starter Deals You Cannot Miss",
}
_FACTS = "<b>Sourdough</b><br>A bread that is leavened by wild yeast and lactic acid bacteria."
_STYLE = """
body { margin: 0; font: 14px/1.55 sans-serif; background: #fff; color: #4d5156 }
body.dark { background: #202124; color: #bdc1c6 }
header, #rcnt { max-width: 1100px; margin-inline: clamp(20px, 50% - 550px, 230px) auto }
header { box-sizing: border-box; height: 160px; padding-top: 24px }
header p { word-spacing: 18px; margin-top: 36px }
header input { width: 610px; max-width: 70%; padding: 12px 20px; border: 1px solid #8886; border-radius: 24px;
  background: none; color: inherit; font-size: 16px }
#rcnt { display: flex; flex-wrap: wrap; gap: 0 76px; align-content: start }
#rcnt > [data-role=results] { width: 652px; min-height: 1400px } #rcnt > [data-role=side] { width: 372px }
.overview { display: flex; gap: 76px; width: 100%; margin-bottom: 24px; font-size: 16px }
.overview > p { flex: 0 0 652px; margin: 0 } .overview > .box { flex: none; width: 372px; font-size: 14px }
.hit { margin-bottom: 26px } .hit a { display: block; color: #5a63c8; font-size: 19px; text-decoration: none }
.box { box-sizing: border-box; padding: 16px; border: 1px solid #8886; border-radius: 8px }
"""


def overview_of(height):
    """A machine's answer with its sources, across both columns."""
    return (
        f'<div class="overview" style="height: {height}px"><p><b>Overview</b><br>A sourdough starter is a '
        "mixture of flour and water that is left to ferment. It is widely used in baking, and offers a "
        'range of benefits for bakers of all levels.</p><div class="box"><b>Sources</b><br>recipes.example'
        "<br>answers.example</div></div>"
    )


def result_page(layout=GOOGLE, *, side=0, overview=0, links=(), body="", html="", query=""):
    """`side` and `overview` are the heights of the engine's own cards beside and above its results."""
    hits = [(f"https://{host}/", title) for host, title in _HITS.items()] + [
        (link, "A page") for link in links
    ]
    results = "".join(
        f'<div class="hit">{urlsplit(url).netloc}<a href="{url}">{title}</a>Read on for our expert tips, '
        "top picks and ultimate guide, updated for this year. We may earn a commission from links.</div>"
        for url, title in hits
    )
    above = overview_of(overview) if overview else ""
    beside = (
        f'<div {layout.side} data-role="side"><div class="box" style="height: {side}px">{_FACTS}</div></div>'
    )
    return (
        f"<!doctype html><html {html}><head><title>Results</title><style>{_STYLE}</style></head>"
        f'<body {body}><header><input name="query" value="{query}"><p>All Images Videos News</p></header>'
        f'<div id="rcnt">{above}'
        f'<div {layout.results} data-role="results">{results}</div>{beside if side else ""}</div>'
    )


def saved_page(path):
    """Without its scripts, which would reach for the engine's servers without end."""
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    return Document(path.read_bytes(), {"Content-Security-Policy": policy})
