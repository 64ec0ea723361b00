"""What the welcome page needs: the extension's folder, and a first search that will not disappoint."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from flask import Blueprint
from pydantic import BaseModel

from hearch.extension.build import build_folder
from hearch.extension.manifest import Browser
from hearch.page.urls import site_of
from hearch.rank.options import Options
from hearch.store import pages
from hearch.text.stopwords import stop_words
from hearch.text.words import words
from hearch.web.request import body_as, library

routes = Blueprint("welcome", __name__)

_SAMPLED_PAGES = 400
_TRIES_OF_A_KIND = 4
_ENOUGH_SITES = 3
_AS_THE_PANEL = Options(careful=True)


class _Wanted(BaseModel):
    browser: Browser = Browser.CHROME


@routes.post("/extension")
def extension_folder() -> dict[str, str]:
    return {"folder": str(build_folder(library().settings.home, body_as(_Wanted).browser))}


@routes.get("/example")
def example() -> dict[str, str | None]:
    """The first candidate for which the panel would show several sites, or else the best of them."""
    best, most = None, 0
    for query in _candidates():
        found = library().searcher.search(query, _AS_THE_PANEL)
        sites = len({result.site for result in found.results if result.good}) if found.confident else 0
        if sites > most:
            best, most = query, sites
        if most >= _ENOUGH_SITES:
            break
    return {"query": best}


def _candidates() -> Iterator[str]:
    """The user's interests, then pairs of words that several sites' titles share, then whole titles."""
    db, settings = library().db, library().settings
    yield from settings.topics[:_TRIES_OF_A_KIND]
    newest = db.value("SELECT coalesce(max(id), 0) FROM pages")
    spread = range(newest, 0, -max(1, newest // _SAMPLED_PAGES))
    sample = [stored.page for stored in pages.load(db, spread).values()]
    sample = [page for page in sample if page.lang == settings.language] or sample
    uses = {(site_of(page.url), pair) for page in sample for pair in _pairs(page.title, page.lang)}
    pairs = Counter(pair for _, pair in uses)
    yield from sorted(pairs, key=lambda pair: (-pairs[pair], pair))[: 2 * _TRIES_OF_A_KIND]
    yield from islice((page.title for page in sample if page.title), _TRIES_OF_A_KIND)


def _pairs(title: str, lang: str) -> Iterator[str]:
    dull = stop_words(lang)
    for pair in pairwise(words(title)):
        if all(len(word) > 3 and word.isalpha() and word not in dull for word in pair):
            yield " ".join(pair)
