"""query -> candidates -> score -> diversify -> snippets. Safe to share between threads."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from hearch.errors import HearchError, InputError, UnavailableError
from hearch.index.conditions import Condition, InLanguage
from hearch.index.engine import Index
from hearch.page.model import Page
from hearch.rank import careful, outside, spelling, syntax
from hearch.rank.dictionary import dictionary
from hearch.rank.languages import is_foreign
from hearch.rank.options import DEFAULTS, MAX_QUERY_LENGTH, Options
from hearch.rank.ordering import Ordering, Placed
from hearch.rank.query import Query, prepare, wanted_text
from hearch.rank.ranker import Ranker
from hearch.rank.reranker import Reranker
from hearch.rank.results import Hit, Result, Results
from hearch.rank.snippets import Highlighter
from hearch.rank.weights import WEIGHTS, Weights
from hearch.settings import LiveSettings, Settings
from hearch.store import pages, searching
from hearch.store.database import Database
from hearch.text import words

_PANEL = 5
"""A good page further down than this would not be seen, so it gives no confidence."""


class Searcher:
    def __init__(
        self, settings: Settings | LiveSettings, db: Database, index: Index, weights: Weights = WEIGHTS
    ) -> None:
        self._settings: Callable[[], Settings] = settings if callable(settings) else lambda: settings
        self._db, self._index, self._weights = db, index, weights
        self._reranker = Reranker(folder) if (folder := self._settings().reranker) else None

    def warm(self) -> None:
        """Loads what the first search would otherwise wait for."""
        with suppress(HearchError):
            self.search("warming upp é", limit=1)
            dictionary()
            self._index.vectors.encoder.encode_queries(["warm"])

    def search(self, query: str, options: Options = DEFAULTS, limit: int = 10, offset: int = 0) -> Results:
        if len(query) > MAX_QUERY_LENGTH:
            raise InputError(f"a query may have at most {MAX_QUERY_LENGTH} characters")
        query = _valid(query)
        ranker = self._ranker(options)
        prepared = ranker.prepare(query)
        ordering = self._ordering(ranker, prepared)
        ranked, total = list(islice(ordering, max(offset + limit, _PANEL))), len(ordering)
        wanted, best = ranked[offset : offset + limit], [each for each in ranked[:_PANEL] if each.hit.good]
        loaded, own = self._pages([*wanted, *best]), self._settings().language
        foreign = {page_id for page_id, page in loaded.items() if is_foreign(page.lang, prepared, own)}
        shown = [
            replace(each, good=False, foreign=True) if each.good and each.page_id in foreign else each
            for each in self._results(prepared, wanted, loaded, options, total, ranked[:offset])
        ]
        confident = any(each.hit.page_id not in foreign for each in best)
        suggestion = spelling.suggest(query, prepared.terms.typed, ranker.reader, ranker.lexicon, bool(best))
        return Results(shown, confident, suggestion, total, ranker.notice)

    def ranking(self, text: str, limit: int, options: Options = DEFAULTS) -> list[Hit]:
        """As `search` ranks, for plain words and without reading any page. It is whole, or it fails."""
        ranker = self._ranker(options)
        ranked = list(islice(self._ordering(ranker, self._plain(ranker, text)), limit))
        if ranker.reader.notice:
            raise UnavailableError(ranker.reader.notice)
        return [each.hit for each in ranked]

    def quick_rankings(
        self, texts: Sequence[str], limit: int = 8, options: Options = DEFAULTS, lang: str = ""
    ) -> list[list[Hit]]:
        """For each text of plain words, the best few by BM25, rescored in full but not varied."""
        ranker = self._ranker(options, (InLanguage(lang),) if lang else ())
        ranker.lexicon.prefetch([word for text in texts for word in words.words(text[:MAX_QUERY_LENGTH])])
        rankings = []
        for text in texts:
            query = self._plain(ranker, text)
            page_ids = ranker.matches(query, limit).page_ids.tolist()
            pool = ranker.score(query, ranker.meaning(query), page_ids) if page_ids else None
            rankings.append(
                [pool.hit(place) for place in (-pool.scores.totals).argsort(kind="stable")] if pool else []
            )
        return rankings

    def hits_for(self, page_ids: Sequence[int], text: str, options: Options = DEFAULTS) -> list[Hit]:
        """In the order given and scored for these plain words, without blocked or filtered pages."""
        return [each.hit for each in self._given(page_ids, text, options)[1]]

    def results_for(self, page_ids: Sequence[int], text: str, options: Options = DEFAULTS) -> list[Result]:
        """As `hits_for`, with titles and snippets."""
        query, placed = self._given(page_ids, text, options)
        return self._results(query, placed, self._pages(placed), options, len(placed), [])

    def are_good(self, query: str, given: Sequence[Page]) -> list[bool]:
        """Careful search's verdict on pages that the library does not hold."""
        ranker = self._ranker(DEFAULTS)
        prepared = ranker.prepare(_valid(query[:MAX_QUERY_LENGTH]))
        return outside.are_good(ranker, prepared, given, self._settings().language)

    def matching(self, query: str, limit: int) -> list[int]:
        """Pages that meet the whole query, bare words included: by BM25, ties by id."""
        ranker = self._ranker(DEFAULTS)
        prepared = prepare(
            self._db, ranker.lexicon, syntax.parse(_valid(query[:MAX_QUERY_LENGTH])), strict=True
        )
        return list(ranker.matches(prepared, limit).page_ids.tolist())

    def frequencies(self, written: Sequence[str]) -> list[int]:
        """How many pages hold each single word, in any of its forms."""
        return self._ranker(DEFAULTS).lexicon.frequencies([words.fold(word) for word in written])

    def languages(self) -> Mapping[str, int]:
        """Searchable pages by language."""
        return self._index.engine.reader().statistics.languages

    def _ranker(self, options: Options, also: tuple[Condition, ...] = ()) -> Ranker:
        return Ranker(self._db, self._index, options, self._weights, also)

    def _ordering(self, ranker: Ranker, query: Query) -> Ordering:
        review = partial(careful.review, self._db, ranker) if ranker.options.careful else None
        return Ordering(ranker, query, self._reranker, review)

    def _plain(self, ranker: Ranker, text: str) -> Query:
        return prepare(self._db, ranker.lexicon, syntax.plain(_valid(text[:MAX_QUERY_LENGTH])))

    def _given(self, page_ids: Sequence[int], text: str, options: Options) -> tuple[Query, list[Placed]]:
        ranker = self._ranker(options)
        query = self._plain(ranker, text)
        pool = ranker.score(
            query, ranker.meaning(query), ranker.allowed(query, list(dict.fromkeys(page_ids)))
        )
        if pool is None:
            return query, []
        return query, [Placed(pool.hit(place), pool, place) for place in range(len(pool.priors))]

    def _pages(self, placed: list[Placed]) -> dict[int, Page]:
        loaded = pages.load(self._db, list({each.hit.page_id for each in placed}))
        return {page_id: stored.page for page_id, stored in loaded.items()}

    def _results(
        self,
        query: Query,
        placed: list[Placed],
        loaded: dict[int, Page],
        options: Options,
        total: int,
        earlier: list[Placed],
    ) -> list[Result]:
        names = searching.site_names(self._db, [each.hit.site_id for each in placed])
        seen_sites, results = {each.hit.site_id for each in earlier}, []
        highlighter = Highlighter(query.spellings, query.terms.weights_by_spelling())
        for each in placed:
            if (page := loaded.get(each.hit.page_id)) is None:
                continue
            site_id = each.hit.site_id
            snippet, highlights = highlighter.page_snippet(page)
            why = each.pool.explain(each.place, page, each.percentile(total)) if options.explain else None
            results.append(
                Result(
                    page_id=each.hit.page_id,
                    url=page.url,
                    title=page.title,
                    snippet=snippet,
                    highlights=highlights,
                    site=names.get(site_id, ""),
                    lang=page.lang,
                    score=round(each.hit.score, 6),
                    published=page.published or None,
                    good=each.hit.good,
                    more_from_site=bool(site_id) and site_id in seen_sites,
                    explanation=why,
                    depth=page.depth,
                )
            )
            seen_sites.add(site_id)
        return results


def highlighter(query: str) -> Highlighter:
    """Its `spans(text, lang)` finds the query's wanted words in any text."""
    return Highlighter(wanted_text(syntax.parse(_valid(query[:MAX_QUERY_LENGTH]))))


def _valid(text: str) -> str:
    """Without lone surrogates, which neither SQLite nor a tokenizer takes."""
    return text.encode(errors="replace").decode()
