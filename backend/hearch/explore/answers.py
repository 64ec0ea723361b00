"""An answer from the best passages, in which every citation leads to a result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import regex

from hearch.explore.context import Context
from hearch.explore.events import Event, notice
from hearch.explore.llm import prompts
from hearch.explore.llm.calls import Conversation
from hearch.explore.llm.untrusted import Citations, one_line
from hearch.explore.passages import passages_of
from hearch.explore.terms.phrases import stems_of
from hearch.rank.results import Result
from hearch.rank.searcher import highlighter
from hearch.store import pages

QUOTED_INSTEAD = "The pages are quoted instead."
MAX_SOURCES = 5
PASSAGE_WORDS = 120
PASSAGE_CHARACTERS = 1200
QUOTED_SOURCES = 3
QUOTE_WORDS = 18
QUOTE_CHARACTERS = 320

# A page's own footnote marks would pass for our citations.
_FOOTNOTE = regex.compile(r"\[(?=\s*\d)([^\]]*)\]?")


@dataclass(frozen=True, slots=True)
class Source:
    result: Result
    passage: str


def sources_for(context: Context, query: str) -> list[Source]:
    found = context.searcher.search(query, context.options).results
    results = [result for result in found if result.good][:MAX_SOURCES]
    loaded = pages.load(context.db, [result.page_id for result in results])
    return [
        Source(result, _best(context, query, passages, result.lang)[:PASSAGE_CHARACTERS])
        for result in results
        if result.page_id in loaded
        and (passages := passages_of(_FOOTNOTE.sub(r"(\1)", loaded[result.page_id].page.text), PASSAGE_WORDS))
    ]


def quoted_answer(context: Context, query: str, sources: Sequence[Source]) -> Event:
    quotes = [
        _best(context, query, passages_of(source.passage, QUOTE_WORDS), source.result.lang)
        for source in sources[:QUOTED_SOURCES]
    ]
    lines = [f"“{one_line(quote, QUOTE_CHARACTERS)}” [{number}]" for number, quote in enumerate(quotes, 1)]
    return {"type": "text", "text": "\n\n".join(lines)}


def written_answer(
    context: Context, query: str, sources: Sequence[Source], conversation: Conversation
) -> Iterator[Event | None]:
    passages = [(source.result.title, source.passage) for source in sources]
    conversation.ask(prompts.answer(query, passages, context.settings.language))
    citations, has_begun = Citations(len(sources)), False
    for update in conversation.updates():
        text = citations.feed(update.text, update.last) if update else ""
        has_begun = has_begun or bool(text)
        yield {"type": "text", "text": text} if text else None
        if update and update.last and (update.problem or not citations.count):
            yield notice(f"{update.problem or 'The LLM cited no source.'} {QUOTED_INSTEAD}")
            quotes = quoted_answer(context, query, sources)
            yield quotes | {"text": "\n\n" * has_begun + quotes["text"]}


def _best(context: Context, query: str, passages: Sequence[str], lang: str) -> str:
    """The passage with the most of the query's words, and among those the nearest in meaning."""
    marker = highlighter(query)
    found = [
        len({stems_of(passage[start:end], lang) for start, end in marker.spans(passage, lang)})
        for passage in passages
    ]
    most = max(found)
    fullest = [passage for passage, count in zip(passages, found, strict=True) if count == most]
    encoder = context.index.vectors.encoder
    return fullest[int((encoder.encode(fullest) @ encoder.encode_queries([query])[0]).argmax())]
