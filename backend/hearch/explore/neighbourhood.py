"""The texts around a query's best results, from which its subjects are drawn."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.foreign.vectors import encoded_languages, foreign_vectors
from hearch.index.arrays import Array
from hearch.index.meaning.encoder import unit_rows
from hearch.index.meaning.vectors import VectorIndex
from hearch.page import urls
from hearch.store import exploring, pages

BEST_PAGES = 6
PAGES_READ = 12
"""Of the others, only the titles are."""
NEIGHBOURS = 60
CHARACTERS_READ = 4000


@dataclass(frozen=True, slots=True)
class Neighbourhood:
    lang: str
    texts: list[tuple[str, str]]
    """A title and a text for each page."""
    says: list[float]
    site_labels: set[str]
    """The parts of the host names, since a site's own name is no subject."""
    vectors: VectorIndex
    """Those whose encoder knows the language best."""
    centre: Array


def neighbourhood_of(context: Context, query: str, best_pages: Sequence[int]) -> Neighbourhood | None:
    """Posts in one language: the user's, if any of the best is in it."""
    best = exploring.posts_among(context.db, best_pages)
    languages = [best[page_id].lang for page_id in best_pages if page_id in best]
    if not languages:
        return None
    lang = context.settings.language if context.settings.language in languages else languages[0]
    own = [page_id for page_id in best_pages if page_id in best and best[page_id].lang == lang][:BEST_PAGES]
    says = {page_id: rank**-0.5 for rank, page_id in enumerate(own, 1)}
    is_foreign = lang in encoded_languages(context.settings)
    vectors = foreign_vectors(context.settings, context.db) if is_foreign else context.index.vectors
    centre = _centre(vectors, query, says)
    says = _neighbours(context, vectors, centre, says)
    posts = exploring.posts_among(context.db, says)
    page_ids = [page_id for page_id in says if page_id in posts and posts[page_id].lang == lang]
    loaded = {page_id: each.page for page_id, each in pages.load(context.db, page_ids[:PAGES_READ]).items()}
    lines = {page_id: page.text[:CHARACTERS_READ].splitlines() for page_id, page in loaded.items()}
    # A line that several pages share is a footer or a biography.
    uses = Counter(line for each in lines.values() for line in set(each))
    texts = [
        (
            posts[page_id].title,
            "\n".join(
                line for line in lines.get(page_id, ()) if uses[line] == 1 and line != posts[page_id].title
            ),
        )
        for page_id in page_ids
    ]
    hosts = {urls.host_of(page.url) for page in loaded.values() if urls.absolute(page.url)}
    labels = {label for host in hosts for label in host.replace("-", "").split(".")[:-1]}
    return Neighbourhood(lang, texts, [says[page_id] for page_id in page_ids], labels, vectors, centre)


def _centre(vectors: VectorIndex, query: str, says: dict[int, float]) -> Array:
    """Halfway between the pages and the query, so that a page that merely mentions it cannot lead astray."""
    asked = vectors.encoder.encode_queries([query])[0]
    page_vectors = vectors.view().similarity(asked, np.array(list(says))).page_vectors
    return unit_rows(asked + unit_rows(np.array(list(says.values())) @ page_vectors))


def _neighbours(
    context: Context, vectors: VectorIndex, centre: Array, says: dict[int, float]
) -> dict[int, float]:
    nearest = vectors.view().nearest(centre, NEIGHBOURS)
    near = {page_id: cosine for page_id, cosine in nearest if cosine >= weights.NEIGHBOUR}
    allowed = context.searcher.hits_for([page_id for page_id in near if page_id not in says], "")
    return says | {hit.page_id: weights.NEIGHBOUR_SAY * near[hit.page_id] for hit in allowed}
