"""How much of a step aside each subject is: related and worth reading about, but no synonym or stray word."""

import re
from functools import cache

import numpy as np

from hearch.explore import weights
from hearch.explore.graph.edges import Edges
from hearch.explore.graph.graph import SubjectGraph
from hearch.explore.graph.meaning import SubjectEncoder
from hearch.index.arrays import Array
from hearch.index.meaning.encoder import dot, unit_rows

_LONGEST_QUERY = 100
# The line from the second list's meaning to the first's tells a subject from a word that is merely near.
_TOPICS = """
    beekeeping, fermentation, bookbinding, glassblowing, orienteering, fencing, opera, folk music,
    medieval history, linguistics, geology, botany, telescopes, synthesizers, fountain pens, lighthouses,
    national parks, street food, dumplings, mosaics, stained glass, architecture, folklore, canoeing,
    pinball, steam engines, butterflies, shortwave, film noir, cryptic puzzles, miso, wild mushrooms,
    saffron, tide pools, ferns, falconry, lacrosse, archery, banjo, woodcuts, tapestry, zines, tramways,
    castles, comets, slide rules, oscilloscopes, roguelikes, silent films, nursery rhymes"""
_MERE_WORDS = """
    item, piece, part, user, member, owner, player, maker, feature, option, process, result, example,
    version, handling, moving, putting, holding, working, size, edge, side, bottom, unit, service,
    company, product, business, file, stuff, buddy, guy, smith, john, brand name, animals, vehicle,
    beverages, equipment, activity, entertainment, meal, eating, listening, watching, shooting, styling,
    station, container, cup, tip, move, round, people, kids, fans, beginner, worker, thingy, place,
    material, content, style, bobby, Google"""


def worths(graph: SubjectGraph, edges: Edges, query: str, labels: list[str], lang: str) -> Array:
    """Log-odds that each subject is worth a click, as far as the graph alone can tell."""
    is_large = not graph.is_sketch and graph.pages_in(lang) >= weights.FEW_PAGES[-1]
    is_by_meaning = is_large and not np.isnan(edges.meaning).any()
    found = evidence(graph, edges, query, labels, lang)
    return np.asarray(
        sum(weights.LATERAL[name][not is_by_meaning] * values for name, values in found.items())
    )


def evidence(graph: SubjectGraph, edges: Edges, query: str, labels: list[str], lang: str) -> dict[str, Array]:
    subjects, meaning = edges.subjects, np.nan_to_num(edges.meaning, nan=weights.USUAL_MEANING)
    sites, names = graph["sites"][subjects], graph["name_sites"][subjects]
    is_compound = np.array([" " in label for label in labels], bool)
    page_shares = graph.pages_with(subjects) / max(graph.pages_in(lang), weights.PAGES_TO_TELL_EVERYDAY)
    smallness = np.interp(len(graph["page_ids"]), weights.FEW_PAGES, (1, 0))
    vectors, encoder = graph.vectors(subjects), graph.encoder if lang == "en" else None
    return {
        "meaning": meaning,
        "synonym": (meaning - weights.SYNONYM).clip(0),
        "lone synonym": (meaning - weights.LONE_SYNONYM).clip(0) * ~is_compound,
        "use": (edges.use - weights.CHANCE_USE).clip(0),
        "pages together": np.log1p(edges.weight),
        "never together": edges.weight == 0,
        "company": _company(vectors, edges.use * np.log1p(edges.weight) * meaning.clip(0) ** 2),
        "topic": dot(vectors, _topic_axis(encoder)) if encoder else np.zeros(len(labels)),
        "titles": np.log1p(graph["title_sites"][subjects], dtype=float),
        "compound": is_compound,
        "activity": np.array([label.endswith("ing") for label in labels], bool) & ~is_compound,
        "one site": graph["about_sites"][subjects] < 2,
        "many sites": np.log(sites / weights.MANY_SITES).clip(0),
        "many pages": np.log(page_shares / weights.EVERYDAY_SHARE).clip(0),
        "common word": (graph["zipfs"][subjects] - weights.COMMON_WORD).clip(0) * ~is_compound,
        "name": names / (names + graph["plain_sites"][subjects] + 0.5),
        "spelt alike": _spelt_alike(query, labels),
        "long query": np.full(len(labels), " " in query.strip()),
        "few pages": np.full(len(labels), graph.is_whole * smallness),
        "bias": np.ones(len(labels)),
    }


def _company(vectors: Array, says: Array) -> Array:
    """Nearness to the other subjects that are used with the query, which show the sense that is meant."""
    if not len(vectors):
        return np.zeros(0)
    others = unit_rows(says @ vectors - says[:, None] * vectors)
    cosines = np.einsum("ij,ij->i", vectors, others)
    return np.asarray(cosines - np.median(cosines))


@cache
def _topic_axis(encoder: SubjectEncoder) -> Array:
    """Scaled so that the two lists lie 1 apart along it."""
    topics, words = (
        encoder.encode([" ".join(each.split()) for each in text.split(",")])
        for text in (_TOPICS, _MERE_WORDS)
    )
    axis = topics.mean(0) - words.mean(0)
    return np.asarray(axis / (axis @ axis))


def _spelt_alike(query: str, labels: list[str]) -> Array:
    """An encoder finds "dogma" near "dogs"."""
    words = query.lower()[:_LONGEST_QUERY].split()
    parts = [re.escape(word[place : place + 4]) for word in words for place in range(len(word) - 3)]
    pattern = re.compile("|".join([*parts, *(rf"\b{re.escape(word[:3])}" for word in words)]))
    return np.array([pattern.search(label.lower()) is not None for label in labels], bool)
