"""What a page says about itself: its meta and link elements, and its JSON-LD."""

import html
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hearch.page.markup import Element, squeeze, storable, text_of
from hearch.page.urls import absolute


@dataclass(frozen=True, slots=True)
class Head:
    title: str
    base: str
    """What relative addresses start from."""
    lang: str
    metas: dict[str, list[str]]
    """Contents by lower-case name, property, itemprop or http-equiv."""
    relations: dict[str, list[Element]]
    """Link elements by each word of their rel."""
    things: list[dict[str, Any]]
    """The top-level objects of the JSON-LD."""

    def meta(self, *names: str) -> str:
        """The first of these that the page gives."""
        return next((self.metas[name][0] for name in names if name in self.metas), "")

    def types(self) -> set[str]:
        return {kind for thing in self.things for kind in listed(thing.get("@type")) if isinstance(kind, str)}


def read_head(root: Element, url: str) -> Head:
    metas: dict[str, list[str]] = {}
    for meta in root.iter("meta"):
        if content := squeeze(meta.get("content", "")):
            for name in filter(None, map(meta.get, ("name", "property", "itemprop", "http-equiv"))):
                metas.setdefault(name.strip().lower(), []).append(content)
    relations: dict[str, list[Element]] = {}
    for link in root.iter("link"):
        for relation in link.get("rel", "").lower().split():
            relations.setdefault(relation, []).append(link)
    titles = (title for title in root.iter("title") if next(title.iterancestors("svg"), None) is None)
    base = next(filter(None, (base.get("href") for base in root.iter("base"))), "")
    return Head(
        title=next(map(text_of, titles), ""),
        base=absolute(base, url) or url,
        lang=root.get("lang") or root.get("xml:lang") or metas.get("content-language", [""])[0],
        metas=metas,
        relations=relations,
        things=list(_things(root)),
    )


def listed(value: Any) -> list[Any]:
    """JSON-LD allows one value wherever it allows a list."""
    return value if isinstance(value, list) else [] if value is None else [value]


def name_in(value: Any) -> str:
    """The name of a JSON person or site, which may be a string, an object or a list of either."""
    first = next(iter(listed(value)), None)
    name = first.get("name") if isinstance(first, dict) else first
    return squeeze(html.unescape(storable(name))) if isinstance(name, str) else ""


def _things(root: Element) -> Iterator[dict[str, Any]]:
    for script in root.iter("script"):
        if script.get("type") != "application/ld+json":
            continue
        try:
            found = listed(json.loads(script.text or "", strict=False))
        except (ValueError, RecursionError):
            continue
        for thing in found:
            if isinstance(thing, dict):
                yield from (part for part in listed(thing.get("@graph", thing)) if isinstance(part, dict))
