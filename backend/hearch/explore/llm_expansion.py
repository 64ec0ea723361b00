"""The three strategies and their translations, asked in parallel and handed on as each reply arrives."""

from hearch.explore import weights
from hearch.explore.context import Context
from hearch.explore.events import Kind, Via
from hearch.explore.finds import Expansion, expansion_of
from hearch.explore.llm import prompts
from hearch.explore.llm.calls import Conversation, Update
from hearch.explore.llm.prompts import QUERIES_WANTED, Prompt
from hearch.explore.llm.untrusted import MAX_QUERY_CHARACTERS, one_line


class LlmExpansion:
    def __init__(self, conversation: Conversation, context: Context, query: str) -> None:
        self._conversation, self._query = conversation, query
        self._languages = context.other_languages()
        self._strategies = {prompts.expansion(kind, query, context.category): kind for kind in QUERIES_WANTED}
        self._written: dict[Kind, list[Expansion]] = {}
        self._translating: dict[Prompt, list[Expansion]] = {}
        self.own_translations: list[Expansion] = []
        """Those of the user's query itself."""
        for prompt in self._strategies:
            conversation.ask(prompt)
        self._translate([])

    def take(self, update: Update) -> list[Expansion]:
        if kind := self._strategies.get(update.prompt):
            self._written[kind] = [] if update.problem else self._expansions(kind, update.text)
            # Always in one order, so that the cache knows the question again.
            everything = [each for strategy in QUERIES_WANTED for each in self._written.get(strategy, [])]
            if len(self._written) == len(QUERIES_WANTED) and everything:
                self._translate(everything)
            return self._written[kind]
        if update.problem:
            return []
        return self._translations(self._translating[update.prompt], update.text)

    def _expansions(self, kind: Kind, reply: str) -> list[Expansion]:
        lines = _lines(prompts.Queries.model_validate_json(reply).queries)
        fresh = [line for line in dict.fromkeys(lines) if line and line.casefold() != self._query.casefold()]
        return [expansion_of(self._query, kind, line) for line in fresh[: QUERIES_WANTED[kind]]]

    def _translate(self, expansions: list[Expansion]) -> None:
        """The user's own query always leads, since the translations of the others are held to it."""
        if self._languages:
            sources = [Expansion(Via(Kind.TRANSLATED, self._query), 1.0), *expansions]
            prompt = prompts.translation([source.via.query for source in sources], self._languages)
            self._translating[prompt] = sources
            self._conversation.ask(prompt)

    def _translations(self, sources: list[Expansion], reply: str) -> list[Expansion]:
        translations = prompts.Translations.model_validate_json(reply).translations
        by_language = {each.lang.lower().partition("-")[0]: _lines(each.queries) for each in translations}
        expansions = []
        for lang in self._languages:
            lines = by_language.get(lang, [])
            translated = [
                Expansion(
                    Via(Kind.TRANSLATED, line, lang),
                    weights.BY_KIND[Kind.TRANSLATED] * source.weight,
                    source.subject and lines[0],
                )
                for source, line in zip(sources, lines, strict=False)
            ]
            expansions += [each for each in translated if each not in self.own_translations]
            self.own_translations += [each for each in translated[:1] if each not in self.own_translations]
        return expansions


def _lines(queries: list[str]) -> list[str]:
    return [one_line(query, MAX_QUERY_CHARACTERS) for query in queries]
