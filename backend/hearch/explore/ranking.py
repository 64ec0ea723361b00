"""One order for a query and all its expansions, without the panel's cut-off, as `hearch batch` prints it."""

import logging
from collections.abc import Sequence
from functools import lru_cache

from hearch.explore import local_expansion, weights
from hearch.explore.context import Context
from hearch.explore.exploration import GOING_ON
from hearch.explore.finds import Find, finds_of, merged, scored
from hearch.explore.foreign.vectors import foreign_vectors
from hearch.explore.llm.calls import Conversation
from hearch.explore.llm_expansion import LlmExpansion

FIRST_RESULTS = 10
"""Those that subjects are drawn from."""


def ranking(context: Context, text: str, limit: int, by_llm: Sequence[Find]) -> list[tuple[int, float]]:
    foreign_vectors(context.settings, context.db).update()
    hits = context.searcher.ranking(text, max(limit, FIRST_RESULTS), context.options)
    foreign = local_expansion.foreign_pages(context, text, [hit.page_id for hit in hits])
    # Where a query and a page share no language, the few words that they do share say little.
    compared = {find.page_id for find in foreign}
    direct = [hit for hit in hits if hit.page_id not in compared or hit.coverage >= weights.SAME_LANGUAGE]
    best = [hit.page_id for hit in direct[:FIRST_RESULTS] if hit.good]
    scale = (1.0 if best else weights.UNSURE_QUERY) / (hits[0].score or 1) if hits else 0.0
    scores = {hit.page_id: scale * hit.score for hit in direct}
    for find in merged([*foreign, *(by_llm or local_expansion.rabbit_holes(context, text, best))]):
        scores[find.page_id] = max(scores.get(find.page_id, 0.0), find.score)
    return sorted(scores.items(), key=lambda item: -item[1])[:limit]


def llm_finds(context: Context, text: str, limit: int, conversation: Conversation) -> list[Find]:
    asking, expansions = LlmExpansion(conversation, context, text), []
    for update in filter(None, conversation.updates()):
        expansions += asking.take(update)
        if update.problem:
            _report_once(update.problem)
    finds = finds_of(context, expansions)
    for each in asking.own_translations:
        (hits,) = context.searcher.quick_rankings([each.via.query], limit, lang=each.via.lang)
        finds += scored(each, hits)
    return finds


@lru_cache
def _report_once(problem: str) -> None:
    logging.getLogger(__name__).warning("%s %s", problem, GOING_ON)
