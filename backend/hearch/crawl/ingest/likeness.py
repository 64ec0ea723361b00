"""Whether two answers are the same page, and what the marks of a wall say that it is."""

import re
from itertools import pairwise
from urllib.parse import unquote

from hearch.crawl.fetch.request import Wall
from hearch.page.model import Depth, Page
from hearch.page.urls import site_of, url_key
from hearch.text.words import words

FEW_WORDS = 150

_COMPARED_CHARACTERS = 3000
_SAME_SHARE = 0.6
_LEAST_PAIRS = 5
_SHELL_WORDS = 30
_NOTICE_WORDS = 80
_PARKED_WORDS = 500
_MARKED_BYTES = 200_000

# A post may quote any of these, so they count only on pages that have next to nothing else.
_MARKUP = {
    Wall.CHALLENGE: rb"_cf_chl_|cf-browser-verification|anubis_challenge|within\.website/x/|ddos-guard"
    rb"|sgcaptcha|_incapsula_|sucuri_cloudproxy|awswaf|captcha-delivery|px-captcha",
    Wall.PARKED: rb"sedoparking|parkingcrew|bodis\.com|window\.park\b|afternic|hugedomains|parking-lander"
    rb"|adsense/domains/caf\.js",
    Wall.PORTAL: rb"WISPAccessGatewayParam",
}
_TITLES = {
    Wall.CHALLENGE: r"just a moment|one moment,? please|checking your browser|security check"
    r"|attention required|not a (?:ro)?bot|are (?:you )?(?:a )?human|bot verification",
    Wall.PARKED: r"\b(?:domain|dominio|domaine|\w+\.\w{2,})\b.{0,30}"
    r"\b(?:for sale|parked|expired|en venta|à vendre|zu[m ]+verkauf)|buy this domain"
    r"|account (?:has been )?suspended|域名.{0,6}(?:出售|过期|到期)|ドメイン.{0,8}期限",
    Wall.PORTAL: r"(?:guest|free|hotel) wi-?fi|wi-?fi (?:log|sign).?in|captive portal|hotspot log.?in",
    Wall.SOFT_404: r"(?:^|[-|–—:·] )(?:(?:error )?404\W*)?(?:404|(?:page |file )?not found"
    r"|página no encontrada|seite nicht gefunden|page (?:introuvable|non trouvée)"
    r"|ページが見つかりません\w*|页面(?:不存在|未找到))\W*(?:$|[-|–—:·] )",
}
_EMPTY_MOUNT = re.compile(
    rb"""<(?:div[^>]{0,200}\sid=["']?(?:root|app|__next|__nuxt|___gatsby)\b|app-root)[^>]{0,200}>\s*</"""
    rb"|<noscript>[^<]{0,80}javascript",
    re.IGNORECASE,
)


def inner_links(page: Page) -> list[str]:
    site, own = site_of(page.url), url_key(page.url)
    inner = {url_key(link.url): link.url for link in page.links if site_of(link.url) == site}
    return [url for key, url in inner.items() if key != own]


def is_bare(page: Page) -> bool:
    """Even a short post links to the rest of its site. A wall has no rest to link to."""
    return page.words < FEW_WORDS and not inner_links(page)


def marked_wall(page: Page, content: bytes, is_suspect: bool) -> Wall | None:
    """`is_suspect` is for a page with other evidence against it, on which any mark counts."""
    start, is_front = content[:_MARKED_BYTES], url_key(page.url) == site_of(page.url)
    is_thin = is_suspect or is_bare(page)
    counts = {
        Wall.CHALLENGE: is_thin,
        Wall.PARKED: is_thin or (is_front and page.words < _PARKED_WORDS and not page.feeds),
        Wall.PORTAL: is_thin,
        Wall.SOFT_404: page.words < _NOTICE_WORDS and not page.published,
    }
    for wall in filter(counts.get, counts):
        in_markup = wall in _MARKUP and re.search(_MARKUP[wall], start, re.IGNORECASE)
        if in_markup or re.search(_TITLES[wall], page.title, re.IGNORECASE):
            return wall
    is_empty = page.has_scripts and page.words < _SHELL_WORDS
    return Wall.SHELL if is_empty and (is_suspect or (is_thin and _EMPTY_MOUNT.search(start))) else None


def is_same_answer(one: Page, other: Page) -> bool:
    """For two addresses. A wall may echo the address, the time and an id, so those are left out."""
    echoed = set(words(unquote(f"{one.url} {other.url}")))

    def plain(text: str) -> list[str]:
        return [word for word in words(text[:_COMPARED_CHARACTERS]) if word not in echoed and word.isalpha()]

    own, others = set(pairwise(plain(one.text))), set(pairwise(plain(other.text)))
    return plain(one.title) == plain(other.title) and len(own & others) >= _SAME_SHARE * len(own | others)


def is_still(held: Page, page: Page) -> bool:
    """Whether what was fetched is the page that the library holds, edited or not."""
    return keeps_its_text(held, page) or keeps_its_title(held, page)


def keeps_its_text(held: Page, page: Page) -> bool:
    if held.words >= FEW_WORDS and held.text and page.text.startswith(held.text[:_COMPARED_CHARACTERS]):
        return True
    own = set(pairwise(words(held.text[:_COMPARED_CHARACTERS])))
    if len(own) < _LEAST_PAIRS:
        return held.depth is Depth.FULL and (held.title, held.text) == (page.title, page.text)
    fetched = set(pairwise(words(page.text[: 2 * _COMPARED_CHARACTERS])))
    return len(own & fetched) >= _SAME_SHARE * len(own)


def keeps_its_title(held: Page, page: Page) -> bool:
    """With enough under it to be more than a notice that echoes it."""
    title = set(words(held.title))
    is_named = bool(title) and len(title & set(words(page.title))) >= _SAME_SHARE * len(title)
    return is_named and not is_bare(page) and page.words >= max(held.words / 3, _SHELL_WORDS)
