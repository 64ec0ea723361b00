"""Ranking and spelling on real sites: python -m benchmarks.saved_sites DATA_FOLDER LIBRARY"""

import csv
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

from benchmarks.libraries import arguments, pages_of, scratch_library, share
from benchmarks.quiet import labelled
from hearch.library import Library
from hearch.page.model import Page, PageKind
from hearch.page.reader import read_page
from hearch.page.urls import url_key
from hearch.rank.options import Options
from hearch.rank.results import Result
from hearch.rank.searcher import Searcher
from hearch.rank.weights import WEIGHTS
from hearch.text import words

SAMPLE = 1500
EQUAL_RELEVANCE = 0.05


def own_titles(library: Library) -> None:
    every = list(pages_of(library))
    titles = Counter(page.title for page in every)
    posts = [page for page in every if page.kind is PageKind.POST and page.title]
    posts = random.Random(0).sample(posts, min(SAMPLE, len(posts)))
    found = [
        page.url in [each.url for each in library.searcher.search(page.title, limit=3).results]
        for page in posts
    ]
    share("own title in the top three", found)
    share(
        "  of titles that no other page has",
        (ok for page, ok in zip(posts, found, strict=True) if titles[page.title] == 1),
    )


def listings(library: Library) -> None:
    """A tag page's own title is the query most in its favour."""
    every = list(pages_of(library))
    is_listing = {page.url: page.kind is PageKind.LISTING for page in every}
    tags = sorted(
        {
            page.url.rstrip("/").rpartition("/")[2]
            for page in every
            if "/tag" in page.url and is_listing[page.url]
        }
    )
    query_sets = {
        "subjects": [row["query"] for row in labelled()["covered"]],
        "tag names": [t for t in tags if t.isalpha()],
    }
    for weights, (name, queries) in product((WEIGHTS, replace(WEIGHTS, listing=1)), query_sets.items()):
        searcher = Searcher(library.settings, library.db, library.index, weights)
        firsts = [each.url for query in queries for each in searcher.search(query, limit=1).results]
        share(
            f"a post comes first for {name}, listing factor {weights.listing}",
            (not is_listing[url] for url in firsts),
        )


def spelling(library: Library, data: Path) -> None:
    reader = library.index.engine.reader()
    meant: dict[str, set[str]] = {}
    for line in (
        (data / "formats" / "misspellings" / "wikipedia.tsv").read_text(encoding="utf-8").splitlines()[1:]
    ):
        typed, correct = line.lower().split("\t")
        if correct.isalpha() and reader.uses(correct):
            meant.setdefault(typed, set()).add(correct)
    share(
        "right word suggested",
        (library.searcher.search(typed, limit=1).suggestion in meant[typed] for typed in meant),
    )
    uses = Counter(word for page in pages_of(library) for word in set(words.words(page.text)))
    known = random.Random(0).sample(sorted(word for word, count in uses.items() if count >= 5), SAMPLE)
    share(
        "no suggestion for a word on five pages or more",
        (not library.searcher.search(w, limit=1).suggestion for w in known),
    )
    queries = [row["query"] for rows in labelled().values() for row in rows]
    share(
        "no suggestion for a well-spelled query",
        (not library.searcher.search(q, limit=1).suggestion for q in queries),
    )


def commercial_pages(data: Path) -> Iterator[Page]:
    with (data / "wild" / "quality.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["label"] == "commercial":
                yield read_page((data / row["file"]).read_bytes(), row["url"], "text/html")


def clean_over_commercial(library: Library, commercial: list[Page]) -> None:
    """Takes the pairs of a saved site's page and a commercial one that happen to be equally relevant."""
    keys = {url_key(page.url) for page in commercial}
    # With every site trusted alike, only the penalty tells the two apart.
    library.db.write("UPDATE sites SET origin = 'user'")
    for options in (Options(explain=True, pagerank=0), Options(explain=True, pagerank=0, strictness=0)):
        outcomes: list[bool] = []
        for page in commercial:
            results = library.searcher.search(page.title, options, limit=50).results
            ranked = [
                (place, _relevance(each), url_key(each.url) in keys)
                for place, each in enumerate(results)
                if not each.more_from_site
            ]
            outcomes += [
                place < rival_place
                for (place, relevance, is_commercial), (rival_place, rival, is_rival) in product(
                    ranked, ranked
                )
                if is_rival and not is_commercial and abs(relevance / rival - 1) <= EQUAL_RELEVANCE
            ]
        share(f"clean above an equally relevant commercial page, strictness {options.strictness:g}", outcomes)


def _relevance(result: Result) -> float:
    assert result.explanation
    return max(sum(part.points for part in result.explanation.parts), 1e-9)


def main() -> None:
    given = arguments(__doc__).parse_args()
    with scratch_library(given.library) as library:
        own_titles(library)
        listings(library)
        spelling(library, given.data)
    commercial = list(commercial_pages(given.data))
    with scratch_library(given.library, commercial) as library:
        clean_over_commercial(library, commercial)


if __name__ == "__main__":
    main()
