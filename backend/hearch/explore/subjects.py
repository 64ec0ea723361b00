"""Subjects a step aside from a query, and the posts that each leads to."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from hearch.explore import lateral, weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Link, Via
from hearch.explore.finds import HITS_A_QUERY, Find
from hearch.explore.foreign.encoder import LANGUAGES
from hearch.explore.foreign.vectors import foreign_vectors
from hearch.explore.graph.edges import Edges, edges_from
from hearch.explore.graph.graph import Mark, SubjectGraph, is_about
from hearch.explore.terms.phrases import runs_in, stems_of
from hearch.index.arrays import Array
from hearch.index.meaning.encoder import unit_rows
from hearch.page import urls
from hearch.store import exploring
from hearch.store.exploring import Post

MAX_SUBJECTS = 5
WANTED_SUBJECTS = 3
CHECKED = 20
"""The likeliest subjects, whose posts are compared with the query's."""
PAGES_CHECKED = 10
MATCHES = 60
FOUND_ANYWAY = 10
"""So many of the query's matches are no step aside from it."""
SKETCHED_NEIGHBOURS = 40

_SHORTEST_ENDING = 3
_SAME_ROOT = 4
"""Stems that share so many first letters are taken for one word, as "golfer" and "golf" are."""


@dataclass(frozen=True, slots=True)
class _Subject:
    place: int
    """Among the edges."""
    label: str
    worth: float
    posts: Sequence[int] = ()
    """Page ids, the best first."""


def subjects_near(context: Context, query: str, best_pages: Sequence[int]) -> list[Find]:
    """The pages of the few best subjects, in the order of those."""
    query = query.encode(errors="replace").decode()  # No tokenizer takes a lone surrogate.
    lang, graph = language_of(context, best_pages), context.subjects.whole()
    own = graph.named([query], lang)[0] if graph and not graph.is_sketch else None
    # With no good result, only a query that is itself a subject has somewhere to start from.
    if not best_pages and own is None:
        return []
    is_well_known = graph and own is not None and best_pages and graph.pages_with(np.array(own)) >= MATCHES
    matches = [] if is_well_known else context.searcher.matching(_all_of(query), MATCHES)
    page_ids = list(dict.fromkeys([*best_pages, *matches]))
    centre = centre_of(context, query, best_pages or matches[:FOUND_ANYWAY])
    if graph is None:
        near = context.index.vectors.view().nearest(centre, SKETCHED_NEIGHBOURS)
        graph = context.subjects.sketch([*page_ids[: 2 * FOUND_ANYWAY], *(page_id for page_id, _ in near)])
    edges = edges_from(graph, query, lang, page_ids)
    found = {*best_pages, *matches[:FOUND_ANYWAY], *edges.own_pages}
    subjects = _likeliest(graph, edges, query, lang)
    if subjects and lang != "en" and lang in LANGUAGES and lang in _languages_read(context):
        subjects = _with_foreign_meaning(context, query, subjects)
    subjects = _with_posts(context, graph, edges, subjects, centre, found)
    return list(_finds(context, graph, edges, subjects, lang))


def _languages_read(context: Context) -> tuple[str, ...]:
    return context.settings.language, *context.settings.other_languages


def _all_of(query: str) -> str:
    """Its words, none of which search will take for an operator."""
    return " ".join(word for run in runs_in(query.lower()) for word in run)


def language_of(context: Context, best_pages: Sequence[int]) -> str:
    """The user's, if any of the best pages is in it."""
    posts, own = exploring.posts_among(context.db, best_pages), context.settings.language
    languages = [posts[page_id].lang or "en" for page_id in best_pages if page_id in posts]
    return own if own in languages or not languages else languages[0]


def centre_of(context: Context, query: str, page_ids: Sequence[int]) -> Array:
    """Halfway between the pages and the query, so that a page that merely mentions it cannot lead astray."""
    vectors = context.index.vectors
    asked = vectors.encoder.encode_queries([query])[0]
    page_vectors = vectors.view().similarity(asked, np.array(page_ids, np.int64)).page_vectors
    return unit_rows(asked + unit_rows(page_vectors.sum(0)))


def _likeliest(graph: SubjectGraph, edges: Edges, query: str, lang: str) -> list[_Subject]:
    """Neither a part of the query, nor the query with more to it."""
    labels = graph.labels(edges.subjects)
    worths, asked, likeliest = lateral.worths(graph, edges, query, labels, lang), _roots(query, lang), []
    for place in (-worths).argsort(kind="stable").tolist():
        roots = _roots(labels[place], lang)
        if not (roots <= asked or asked <= roots or _ends_in(labels[place], query, lang)):
            likeliest.append(_Subject(place, labels[place], float(worths[place])))
        if len(likeliest) == CHECKED:
            break
    return likeliest


def _with_foreign_meaning(context: Context, query: str, subjects: list[_Subject]) -> list[_Subject]:
    """The multilingual encoder is too slow for all the subjects of a graph, but not for these few."""
    encoder = foreign_vectors(context.settings, context.db).encoder
    vectors = encoder.encode_queries([query, *(subject.label for subject in subjects)])
    more = np.interp(vectors[1:] @ vectors[0], *weights.FOREIGN_MEANING).tolist()
    return [replace(each, worth=each.worth + own) for each, own in zip(subjects, more, strict=True)]


def _with_posts(
    context: Context,
    graph: SubjectGraph,
    edges: Edges,
    subjects: list[_Subject],
    centre: Array,
    found: Set[int],
) -> list[_Subject]:
    """The best first. A subject whose posts are far from the query's is meant there in another sense."""
    numbers = edges.subjects[[subject.place for subject in subjects]]
    mentions = graph.of_subjects(numbers, PAGES_CHECKED)
    page_ids = graph["page_ids"][mentions.rows].astype(np.int64)
    is_new = is_about(mentions.marks) & ~np.isin(page_ids, list(found))
    page_ids, owners, marks = page_ids[is_new], mentions.subjects[is_new], mentions.marks[is_new]
    similarity = context.index.vectors.view().similarity(centre, page_ids)
    cosines = np.where(np.isnan(similarity.best), weights.USUAL_SENSE, similarity.page_vectors @ centre)
    is_titled = marks & Mark.TITLED.value > 0
    fits = cosines + weights.IN_A_TITLE * is_titled
    checked = []
    for subject, number in zip(subjects, numbers.tolist(), strict=True):
        own = (owners == number).nonzero()[0]
        own = own[(-fits[own]).argsort(kind="stable")]
        if len(own):
            best = float(cosines[own].max())
            sense = (best + float(cosines[own].mean())) / 2
            worth = subject.worth + float(np.interp(sense, *weights.SAME_SENSE))
            worth += weights.TITLED_POST * float((cosines * is_titled)[own].max())
            is_near = cosines[own] >= min(weights.NEAR_THE_BEST_POST * best, best)
            checked.append(replace(subject, worth=worth, posts=page_ids[own[is_near]].tolist()))
    return sorted(
        (each for each in checked if each.worth >= weights.WORTH_A_TRY), key=lambda each: -each.worth
    )


def _finds(
    context: Context, graph: SubjectGraph, edges: Edges, subjects: list[_Subject], lang: str
) -> Iterator[Find]:
    witnesses = edges.witnesses[[subject.place for subject in subjects]].tolist()
    wanted = [*witnesses, *(page_id for subject in subjects for page_id in subject.posts)]
    posts = exploring.posts_among(context.db, _allowed(context, wanted))
    vectors = graph.vectors(edges.subjects[[subject.place for subject in subjects]])
    are_twins = vectors @ vectors.T > weights.TWIN
    chosen: list[int] = []
    roots: set[str] = set()
    taken: set[int] = set()
    for number, (subject, witness) in enumerate(zip(subjects, witnesses, strict=True)):
        if len(chosen) >= (MAX_SUBJECTS if subject.worth >= weights.WORTH_A_CLICK else WANTED_SUBJECTS):
            break
        own = _across_sites(
            {each: posts[each] for each in subject.posts if each in posts and each not in taken}
        )
        is_new = roots.isdisjoint(_roots(subject.label, lang)) and not are_twins[number, chosen].any()
        if not own or not is_new or _names_a_site(subject.label, posts[own[0]]):
            continue
        chosen.append(number)
        roots |= _roots(subject.label, lang)
        taken.add(own[0])
        shown = (posts[witness].url, posts[witness].title) if witness in posts else ()
        via = Via(Kind.LATERAL, subject.label, link=Link(int(edges.sites[subject.place]), *shown))
        for rank, page_id in enumerate(own):
            score = weights.LOCAL_SUBJECT * weights.LATER_FIND ** (len(chosen) - 1 + MAX_SUBJECTS * rank)
            yield Find(page_id, posts[page_id].site_id, score, via)


def _allowed(context: Context, page_ids: list[int]) -> list[int]:
    """Without the pages that the user's blocks and filters rule out."""
    ranker = context.ranker()
    return ranker.allowed(ranker.prepare(""), list(dict.fromkeys(page_ids)))


def _across_sites(posts: dict[int, Post]) -> list[int]:
    """In their order, but with each site's first before any site's second."""
    firsts = {post.site_id or -page_id: page_id for page_id, post in reversed(posts.items())}.values()
    return sorted(posts, key=lambda page_id: page_id not in firsts)[:HITS_A_QUERY]


def _roots(text: str, lang: str) -> set[str]:
    return {stem[:_SAME_ROOT] for stem in stems_of(text, lang)}


def _ends_in(label: str, query: str, lang: str) -> bool:
    """As "smartwatch" and "rewatch" do for "watches": one is narrower, and the other no relation."""
    ending = "".join(stems_of(query, lang))
    return len(ending) >= _SHORTEST_ENDING and "".join(stems_of(label, lang)).endswith(ending)


def _names_a_site(label: str, post: Post) -> bool:
    """Every title of a site may end in its name."""
    host = urls.host_of(post.url) if urls.absolute(post.url) else ""
    return "".join(label.lower().split()) in host.replace("-", "").split(".")
