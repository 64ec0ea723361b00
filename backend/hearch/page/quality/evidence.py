"""Everything that the observers look at, gathered from a page in one go."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from lxml import etree

from hearch.page.head import Head
from hearch.page.layout import Layout
from hearch.page.markup import Element
from hearch.page.model import Page
from hearch.page.urls import owner_of

_CLASSES = etree.XPath("//@class", smart_strings=False)
_IDS = etree.XPath("//@id", smart_strings=False)
_HOST = re.compile(r"//([a-z0-9][a-z0-9.-]{2,100})")
_CODE_TYPE = re.compile(r"|module|text/plain|.*(?:java|ecma|lazyload)script.*")
# Loaders are short. Longer inline scripts are bundles and data, which name all sorts of hosts.
_LOADER_CHARACTERS = 4000
_FOOTER_BLOCKS = 12
_FOOTER_CHARACTERS = 1500


@dataclass(frozen=True, slots=True)
class Evidence:
    page: Page
    head: Head
    layout: Layout
    html_size: int
    scripts: int
    code: str
    """The addresses of scripts and frames, and the start of each inline script, in lower case."""
    vendors: frozenset[str]
    """Each label of each host in `code`, such as "doubleclick"."""
    script_owners: frozenset[str]
    """The other domains that scripts come from."""
    names: str
    """Each class and id once, in lower case, with a space before and after."""
    link_texts: str
    """Those of short links, in lower case, one a line."""
    footer: str
    has_sponsored_links: bool
    has_media: bool


def gather(page: Page, root: Element, head: Head, layout: Layout, html_size: int) -> Evidence:
    scripts = [
        tag for tag in root.iter("script") if _CODE_TYPE.fullmatch(tag.get("type", "").strip().lower())
    ]
    sources = [tag.get("src") or tag.get("data-src", "") for tag in scripts]
    frames = [tag.get("src") or tag.get("data-src", "") for tag in root.iter("iframe")]
    inline = ((tag.text or "")[:_LOADER_CHARACTERS] for tag in scripts)
    code = "\n".join([*sources, *frames, *inline]).lower().replace("\\/", "/")
    owners = {owner_of(match[1]) for source in sources if (match := _HOST.search(source[:110].lower()))}
    names = set(" ".join({*_CLASSES(root), *_IDS(root)}).lower().split())
    return Evidence(
        page=page,
        head=head,
        layout=layout,
        html_size=html_size,
        scripts=len(scripts),
        code=code,
        vendors=frozenset(".".join(set(_HOST.findall(code))).split(".")),
        script_owners=frozenset(owners and owners - {owner_of(urlsplit(page.url).hostname or "")}),
        # WordPress turns a post's tags into classes, and a post about cookies is no consent banner.
        names=f" {' '.join(name for name in names if not name.startswith(('tag-', 'category-')))} ",
        link_texts="\n".join({link.text.lower() for link in page.links if len(link.text) < 40}),
        footer=" ".join(block.text for block in layout.blocks[-_FOOTER_BLOCKS:])[-_FOOTER_CHARACTERS:],
        has_sponsored_links=any("sponsored" in anchor.get("rel", "") for anchor in root.iter("a")),
        has_media=next(root.iter("img", "video", "audio", "iframe", "embed", "object"), None) is not None,
    )


def ramp(value: float, start: float, full: float) -> float:
    """0 at `start`, 1 at `full`, and a straight line between."""
    return min(1.0, max(0.0, (value - start) / (full - start)))
