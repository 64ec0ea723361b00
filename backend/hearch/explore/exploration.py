"""Everything that follows the direct results of one query, as events that only ever add."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from hearch.explore import local_expansion
from hearch.explore.context import Context
from hearch.explore.events import Event, Group, Kind, Via, notice
from hearch.explore.finds import Expansion, Find, best_finds, finds_of, results_of, varied
from hearch.explore.llm import prompts
from hearch.explore.llm.calls import Conversation, Update
from hearch.explore.llm.untrusted import MAX_SUMMARY_CHARACTERS, one_line
from hearch.explore.llm_expansion import LlmExpansion
from hearch.explore.summaries import summarise
from hearch.page.model import Page
from hearch.precedence import in_spare_time
from hearch.rank import syntax
from hearch.rank.query import wanted_text
from hearch.rank.results import Result
from hearch.store import pages
from hearch.text import words
from hearch.text.stopwords import stop_words

GOING_ON = "Exploring goes on without it."
RESULTS_AN_EVENT = 3
SUMMARISED_CHARACTERS = 2000
PATIENCE_SECONDS = 2.0
"""How long the local form waits for an LLM that has added nothing yet."""


class Exploration:
    def __init__(self, context: Context, query: str, direct: Sequence[Result]) -> None:
        self._context, self._direct = context, direct
        tree = syntax.parse(query)
        self._query = wanted_text(tree)
        self._is_restricted = _restricts(tree)
        self._shown = {result.page_id for result in direct}
        self._suggested: set[str] = set()
        self._served: set[Group] = set()
        self._summaries: dict[prompts.Prompt, list[str]] = {}
        self._conversation: Conversation | None = None
        self.has_subject = bool(set(words.words(self._query)) - stop_words(context.settings.language))

    def foreign_results(self) -> Iterator[Event]:
        """The direct results that only their language kept from being good."""
        foreign = [result for result in self._direct if result.foreign]
        loaded = pages.load(self._context.db, [result.page_id for result in foreign])
        results = [
            replace(result, good=True).as_json()
            | {
                "via": Via(Kind.TRANSLATED, self._query, result.lang).as_json(),
                "summary": summarise(stored.page),
            }
            for result in foreign
            if (stored := loaded.get(result.page_id))
        ]
        if results:
            yield {"type": "expansion", "group": Group.OTHER_LANGUAGES.value, "results": results}

    def locally(self) -> Iterator[Event]:
        """Fills the groups that are still empty."""
        if Group.RABBIT_HOLES not in self._served:
            best = [result.page_id for result in self._direct if result.good]
            yield from self._in_turn(local_expansion.rabbit_holes, self._context, self._query, best)
        if Group.OTHER_LANGUAGES not in self._served and not self._is_restricted:
            yield from self._in_turn(local_expansion.foreign_pages_on_the_subject, self._context, self._query)
        self._served.update(Group)

    def with_llm(self, conversation: Conversation) -> Iterator[Event | None]:
        self._conversation, context = conversation, self._context
        expansion = LlmExpansion(conversation, context, self._query)
        foreign = [
            each.page_id for each in self._direct if each.foreign or (each.good and self._is_foreign(each))
        ]
        for stored in pages.load(context.db, foreign[:RESULTS_AN_EVENT]).values():
            self._ask_for_summary(stored.page)
        patient_until, has_failed = time.monotonic() + PATIENCE_SECONDS, False
        for update in conversation.updates():
            if update and update.problem and not has_failed:
                has_failed = True
                yield notice(f"{update.problem} {GOING_ON}")
            if update is None:
                yield None
            elif update.prompt in self._summaries:
                yield from self._summary_events(update)
            else:
                yield from self._in_turn(self._search, expansion.take(update))
            if time.monotonic() > patient_until or not conversation.is_waiting:
                yield from self.locally()

    def _in_turn(self, find: Callable[..., Sequence[Find]], *arguments: object) -> list[Event]:
        with in_spare_time():
            return list(self._adding(find(*arguments)))

    def _adding(self, finds: Sequence[Find]) -> Iterator[Event]:
        """The finds are of one group."""
        if not finds:
            return
        group = Group.OTHER_LANGUAGES if finds[0].via.kind is Kind.TRANSLATED else Group.RABBIT_HOLES
        self._served.add(group)
        suggestions = [find.via for find in finds if group is Group.RABBIT_HOLES]
        if queries := [via.as_json() for via in suggestions if self._is_new(via)]:
            yield {"type": "suggestions", "queries": queries}
        if not self._is_restricted and (results := self._results(finds)):
            yield {"type": "expansion", "group": group.value, "results": results}

    def _is_new(self, via: Via) -> bool:
        """True once for each suggestion."""
        is_new = via.query.casefold() not in self._suggested
        self._suggested.add(via.query.casefold())
        return is_new

    def _search(self, expansions: Sequence[Expansion]) -> list[Find]:
        """Any query in the user's language may become a suggestion, while translations only bring pages."""
        if expansions and expansions[0].via.lang:
            return best_finds(self._context, expansions, self._shown, RESULTS_AN_EVENT)
        return finds_of(self._context, expansions)

    def _results(self, finds: Sequence[Find]) -> list[dict[str, Any]]:
        chosen = list(islice(varied(finds, self._shown), RESULTS_AN_EVENT))
        self._shown.update(find.page_id for find in chosen)
        results = []
        for find, page, result in results_of(self._context, chosen):
            results.append(result.as_json() | {"via": find.via.as_json()})
            if self._is_foreign(page):
                results[-1]["summary"] = summarise(page)
                self._ask_for_summary(page)
        return results

    def _is_foreign(self, page: Page | Result) -> bool:
        return page.lang not in ("", self._context.settings.language)

    def _ask_for_summary(self, page: Page) -> None:
        if self._conversation is None:
            return
        prompt = prompts.summary(
            page.title, page.text[:SUMMARISED_CHARACTERS], self._context.settings.language
        )
        if prompt not in self._summaries:
            self._summaries[prompt] = []
            self._conversation.ask(prompt)
        self._summaries[prompt].append(page.url)

    def _summary_events(self, update: Update) -> Iterator[Event]:
        text = "" if update.problem else prompts.Summary.model_validate_json(update.text).summary
        if summary := one_line(text, MAX_SUMMARY_CHARACTERS):
            for url in self._summaries[update.prompt]:
                yield {"type": "summary", "url": url, "summary": summary}


def _restricts(node: syntax.Node) -> bool:
    """A site, a language, a date or a minus rules pages out, and an expansion would bring them back."""
    if isinstance(node, syntax.Group):
        return node.operator == "NOT" or any(map(_restricts, node.parts))
    return isinstance(node, syntax.Field)
