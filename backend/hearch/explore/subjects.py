"""Subjects next door to a query: salient in its best results, near in meaning, and written about."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.finds import Expansion, Find, finds_of
from hearch.explore.neighbourhood import Neighbourhood, neighbourhood_of
from hearch.explore.terms.candidates import Candidate, candidates_in
from hearch.explore.terms.phrases import holds, stems_of
from hearch.index.arrays import Array
from hearch.store import exploring

MAX_SUBJECTS = 5
MAX_REPHRASED = 2
WEIGHED = 100
CHECKED = 30
PAGES_CHECKED = 60
TITLES_CHECKED = 8
SENSES_CHECKED = 4

_SAME_ROOT = 4
"""Stems that share so many first letters are taken for one word, as "hiker" and "hike" nearly are."""


@dataclass(frozen=True, slots=True)
class _Subject:
    via: Via
    stems: tuple[str, ...]
    new_stems: frozenset[str]
    """Those that the query lacks."""
    worth: float
    vector: Array
    is_distinctive: bool


def subjects_near(context: Context, query: str, best_pages: Sequence[int]) -> list[Find]:
    """The pages of the few best subjects, in the order of those."""
    around = neighbourhood_of(context, query, best_pages)
    if around is None:
        return []
    likely = sorted(_subjects(context, query, around), key=lambda each: -each.worth)[:CHECKED]
    checked = [(each.worth * _support(context, each, around), each) for each in likely]
    chosen: list[_Subject] = []
    for worth, subject in sorted(checked, key=lambda each: -each[0]):
        if worth >= weights.WORTH_A_CLICK and _adds_to(chosen, subject):
            chosen.append(subject)
    expansions = [Expansion(each.via, weights.LOCAL_SUBJECT) for each in chosen[:MAX_SUBJECTS]]
    return finds_of(context, expansions)


def _subjects(context: Context, query: str, around: Neighbourhood) -> list[_Subject]:
    found = candidates_in(context.settings.home, around.texts, around.lang).values()
    salient = [(termhood * _salience(each, around), each) for each in found if (termhood := each.termhood())]
    weighed = sorted(salient, key=lambda each: -each[0])[:WEIGHED]
    texts = [candidate.spelling.lower() for _, candidate in weighed]
    asked, *vectors = around.vectors.encoder.encode_queries([query, *texts])
    roots = {word[:_SAME_ROOT] for word in (*stems_of(query, around.lang), *query.lower().split())}
    subjects = []
    for (salience, candidate), text, vector in zip(weighed, texts, vectors, strict=True):
        stems = stems_of(text, around.lang)
        new_stems = frozenset(stem for stem in stems if stem[:_SAME_ROOT] not in roots)
        repeats_a_word = not new_stems.issuperset(stems)
        worth = salience * _ramp(vector @ around.centre, weights.RELATED)
        worth *= weights.SHARED_WORD if repeats_a_word else 1
        kind = Kind.REPHRASED if repeats_a_word or vector @ asked > weights.SYNONYM else Kind.LATERAL
        if new_stems and worth >= weights.WORTH_A_CLICK and not _names_a_site(text, around):
            via = Via(kind, candidate.spelling)
            subjects.append(_Subject(via, stems, new_stems, worth, vector, candidate.is_distinctive))
    return subjects


def _salience(candidate: Candidate, around: Neighbourhood) -> float:
    return math.sqrt(
        sum(
            around.says[place] * (math.log1p(count) + weights.IN_A_TITLE * (place in candidate.titled))
            for place, count in candidate.counts.items()
        )
    )


def _names_a_site(text: str, around: Neighbourhood) -> bool:
    words = text.split()
    return not around.site_labels.isdisjoint(["".join(words), words[0]])


def _support(context: Context, subject: _Subject, around: Neighbourhood) -> float:
    """From 0 to 1: whether people use this very phrase, give posts to it, and mean the same thing by it."""
    matches = context.searcher.matching(f'"{subject.via.query}"', PAGES_CHECKED)
    posts = exploring.posts_among(context.db, matches)
    page_ids = [page_id for page_id in matches if page_id in posts and posts[page_id].lang == around.lang]
    titles = [stems_of(posts[page_id].title, around.lang) for page_id in page_ids[:TITLES_CHECKED]]
    titled = sum(holds(title, subject.stems) for title in titles)
    if len(page_ids) < (1 if titled and subject.is_distinctive else 2):
        return 0.0
    similarity = around.vectors.view().similarity(around.centre, np.array(page_ids[:SENSES_CHECKED]))
    cosines = np.where(np.isnan(similarity.best), weights.NEIGHBOUR, similarity.page_vectors @ around.centre)
    sense = _ramp(cosines.mean(), weights.SAME_SENSE)
    if around.lang != "en":  # No dictionary tells this language's everyday words, so the library must.
        everyday = min(
            weights.EVERYDAY_SHARE * context.searcher.languages().get(around.lang, 0), PAGES_CHECKED - 1
        )
        if len(matches) > max(everyday, TITLES_CHECKED):
            return 0.0
    if " " in subject.via.query:
        is_shared = len({posts[page_id].site_id or -page_id for page_id in page_ids}) > 1
        untitled = weights.UNTITLED_ON_SITES if is_shared else weights.UNTITLED_ON_ONE_SITE
        return sense * (1.0 if titled else untitled)
    if titled:
        return sense * min(titled / (1 + len(page_ids) / weights.POSTS_A_TITLE), 1.0)
    return weights.UNTITLED_WORD if subject.is_distinctive and sense == 1 else 0.0


def _adds_to(chosen: list[_Subject], subject: _Subject) -> bool:
    rephrased = sum(each.via.kind is Kind.REPHRASED for each in [*chosen, subject])
    return rephrased <= MAX_REPHRASED and not any(
        each.new_stems & subject.new_stems or each.vector @ subject.vector > weights.TWIN for each in chosen
    )


def _ramp(value: float, ends: tuple[float, float]) -> float:
    return float(np.interp(value, ends, (0, 1)))
