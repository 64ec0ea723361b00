"""Where a page leads, and what it asks of robots."""

import html
import re
from dataclasses import replace
from functools import lru_cache

from hearch.page.head import Head
from hearch.page.markup import Element, one_line, text_of
from hearch.page.model import Link
from hearch.page.urls import MAX_URL_LENGTH, absolute, site_of, url_key

MAX_LINKS = 5000

_MAX_LINK_TEXT = 200
_LABELS = ("alt", "title", "aria-label")
_PLAIN_LINK = re.compile(
    r"((?:https?://[\w.:-]+)?/)((?:[\w%~+@-][\w%~+,.@:=-]*+/?)*+(?:\?[\w%~+,.@:=&/-]++)?)", re.ASCII
)
_BARE_HOST = re.compile(r"https?://[\w.-]+")
_cached_absolute = lru_cache(maxsize=4096)(absolute)
_NOT_VOUCHED_FOR = frozenset({"nofollow", "ugc", "sponsored"})
_FEED_TYPE = re.compile(r"(?:rss|atom|rdf)\+xml|feed\+json|/xml", re.IGNORECASE)
_FEED_ADDRESS = re.compile(r"/(?:(?:feed|rss|atom|index)\.(?:xml|rss|atom|rdf)|feed\.json|(?:feed|rss)/?)$")
_COMMENT_FEED = re.compile(r"\bcomments?\b|kommentar|comentarios|commentaires|コメント|评论", re.IGNORECASE)
_REFRESH = re.compile(
    r"""(\d{1,9})[\d.]*\s*[;, ]\s*(?:url\s*=\s*)?(?:"([^"]*)|'([^']*)|(.+))""", re.IGNORECASE
)
# A longer wait is a slide show or a session time-out, not a move.
_MAX_REFRESH_SECONDS = 30


def robot_rules(head: Head) -> set[str]:
    contents = head.metas.get("robots", []) + head.metas.get("hearch", [])
    rules = set(re.split(r"[\s,;]+", re.sub(r":\s+", ":", ",".join(contents).lower())))
    return rules | {"noindex", "nofollow"} if "none" in rules else rules


def read_links(root: Element, head: Head) -> tuple[Link, ...]:
    """Each address once. It is `nofollow` only if every link to it is."""
    follow_none = "nofollow" in robot_rules(head)
    links: dict[str, Link] = {}
    labels: dict[str, str] = {}
    resolved: dict[str, str | None] = {"": None}
    for anchor in root.iter("a", "area"):
        href = anchor.get("href", "").partition("#")[0]
        if href not in resolved:
            if len(resolved) > MAX_LINKS:
                break
            resolved[href] = _resolved(href, head.base)
        if (url := resolved[href]) is None:
            continue
        nofollow = follow_none or not _NOT_VOUCHED_FOR.isdisjoint(anchor.get("rel", "").lower().split())
        known = links.get(url)
        if known and known.text and not known.nofollow:
            continue
        text = (known and known.text) or one_line(text_of(anchor)[:_MAX_LINK_TEXT])
        if not text and not labels.get(url):
            labels[url] = one_line(_label(anchor)[:_MAX_LINK_TEXT])
        links[url] = Link(url, text, nofollow and (known is None or known.nofollow))
    return tuple(link if link.text else replace(link, text=labels[link.url]) for link in links.values())


def _label(anchor: Element) -> str:
    """What stands for the text of a link that has none, such as a picture's."""
    parts = (*anchor.iter("img"), anchor)
    return next(filter(None, (part.get(name) for part in parts for name in _LABELS)), "")


def _resolved(href: str, base: str) -> str | None:
    """`absolute`, with a short cut for the plain paths that make up most of a page's links."""
    plain = _PLAIN_LINK.fullmatch(f"{href}/" if _BARE_HOST.fullmatch(href) else href)
    if not plain or len(href) > MAX_URL_LENGTH // 2:
        return None if href.startswith(("mailto:", "javascript:", "tel:")) else absolute(href, base)
    root = _cached_absolute(plain[1], base if plain[1] == "/" else "")
    return root and root + plain[2]


def read_frames(root: Element, head: Head, url: str) -> tuple[str, ...]:
    """A frameset's frames, and inline frames of the same site; others are players and widgets."""
    frames: dict[str, None] = {}
    for frame in root.iter("frame", "iframe"):
        source = absolute(frame.get("src") or "about:blank", head.base)
        if source and (frame.tag == "frame" or site_of(source) == site_of(url)):
            frames[source] = None
    return tuple(frames)


def read_feeds(head: Head, links: tuple[Link, ...], url: str) -> tuple[str, ...]:
    """The feeds that the head announces, comments left out; failing those, links that look like one."""
    announced = [
        absolute(href, head.base)
        for link in head.relations.get("alternate", [])
        if (href := link.get("href", ""))
        and _FEED_TYPE.search(link.get("type", ""))
        and "oembed" not in link.get("type", "")
        and not _COMMENT_FEED.search(f"{href} {link.get('title', '')}")
    ]
    linked = (
        link.url for link in links if _FEED_ADDRESS.search(link.url) and site_of(link.url) == site_of(url)
    )
    return tuple(dict.fromkeys(filter(None, announced or linked)))


def read_canonical(head: Head) -> str:
    # Some themes escape the address twice. Only whole entities are undone: `&copy=1` is a parameter.
    hrefs = (link.get("href", "") for link in head.relations.get("canonical", []))
    href = re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]), next(hrefs, ""))
    return (absolute(href, head.base) or "") if href else ""


def read_refresh(root: Element, head: Head, url: str) -> str:
    for meta in root.iter("meta") if "refresh" in head.metas else ():
        match = _REFRESH.match(meta.get("content", "").strip())
        is_refresh = meta.get("http-equiv", "").lower() == "refresh"
        if not (match and is_refresh) or int(match[1]) > _MAX_REFRESH_SECONDS:
            continue
        target = absolute("".join(match.groups("")[1:]), head.base)
        is_for_scriptless = next(meta.iterancestors("noscript"), None) is not None
        if target and target != url and not (is_for_scriptless and url_key(url) in url_key(target)):
            return target
    return ""


def read_icon(head: Head) -> str:
    links = (*head.relations.get("icon", ()), *head.relations.get("apple-touch-icon", ()))
    # Bitmaps first: an SVG may carry scripts.
    hrefs = sorted(filter(None, (link.get("href") for link in links)), key=lambda href: ".svg" in href)
    return next(filter(None, (absolute(href, head.base) for href in hrefs)), "")
