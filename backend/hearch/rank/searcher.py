"""query -> candidates -> score -> diversify -> snippets. Safe to share between threads."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hearch.errors import HearchError, InputError, UnavailableError
from hearch.index.conditions import Condition, InLanguage
from hearch.index.engine import Index
from hearch.index.protocol import Matches
from hearch.rank import spelling, syntax
from hearch.rank.dictionary import dictionary
from hearch.rank.options import DEFAULTS, MAX_LIMIT, MAX_OFFSET, MAX_QUERY_LENGTH, Options
from hearch.rank.pool import Pool
from hearch.rank.query import Query, prepare, wanted_words
from hearch.rank.ranker import Ranker
from hearch.rank.reranker import Reranker
from hearch.rank.results import Hit, Result, Results
from hearch.rank.snippets import Highlighter
from hearch.rank.variety import varied_order
from hearch.rank.weights import WEIGHTS, Weights
from hearch.settings import Settings
from hearch.store import pages, searching
from hearch.store.database import Database
from hearch.text import words

REACH = MAX_OFFSET + MAX_LIMIT
"""How deep paging goes."""
_PANEL = 5
"""A good page further down than this would not be seen, so it gives no confidence."""
_BEST_MATCHES = 80
_FURTHER_SITES = 20
"""Sites whose best match joins the first pool, so that one large site cannot fill it."""


@dataclass(frozen=True, slots=True)
class _Placed:
    hit: Hit
    pool: Pool
    place: int
    pages_above: int
    """By score, before the reranking for variety."""


class Searcher:
    def __init__(self, settings: Settings, db: Database, index: Index, weights: Weights = WEIGHTS) -> None:
        self._db, self._index, self._weights = db, index, weights
        self._reranker = Reranker(settings.reranker) if settings.reranker else None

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
        prepared = prepare(self._db, ranker.lexicon, syntax.parse(query))
        ranked, total = self._rank(ranker, prepared, offset + limit)
        shown = self._results(prepared, ranked[offset : offset + limit], options, total, ranked[:offset])
        confident = any(each.hit.good for each in ranked[:_PANEL])
        suggestion = spelling.suggest(query, prepared.terms.typed, ranker.reader, ranker.lexicon, confident)
        return Results(shown, confident, suggestion, total, ranker.notice)

    def ranking(self, text: str, limit: int, options: Options = DEFAULTS) -> list[Hit]:
        """As `search` ranks, for plain words and without reading any page. It is whole, or it fails."""
        ranker = self._ranker(options)
        ranked, _ = self._rank(ranker, self._plain(ranker, text), limit)
        if ranker.reader.notice:
            raise UnavailableError(ranker.reader.notice)
        return [each.hit for each in ranked[:limit]]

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
            rankings.append(sorted(pool.hits(), key=lambda hit: -hit.score) if pool else [])
        return rankings

    def hits_for(self, page_ids: Sequence[int], text: str, options: Options = DEFAULTS) -> list[Hit]:
        """In the order given and scored for these plain words, without blocked or filtered pages."""
        return [each.hit for each in self._given(page_ids, text, options)[1]]

    def results_for(self, page_ids: Sequence[int], text: str, options: Options = DEFAULTS) -> list[Result]:
        """As `hits_for`, with titles and snippets."""
        query, placed = self._given(page_ids, text, options)
        return self._results(query, placed, options, len(placed), [])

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

    def _plain(self, ranker: Ranker, text: str) -> Query:
        return prepare(self._db, ranker.lexicon, syntax.plain(_valid(text[:MAX_QUERY_LENGTH])))

    def _given(self, page_ids: Sequence[int], text: str, options: Options) -> tuple[Query, list[_Placed]]:
        ranker = self._ranker(options)
        query = self._plain(ranker, text)
        pool = ranker.score(
            query, ranker.meaning(query), ranker.allowed(query, list(dict.fromkeys(page_ids)))
        )
        return query, _placed(pool, range(len(pool.standings)), 0) if pool else []

    def _rank(self, ranker: Ranker, query: Query, depth: int) -> tuple[list[_Placed], int]:
        """Ranks at least so deep, and counts what paging can reach.

        The first pool is the same at any depth, and the other matches follow it as a second pool. So
        paging never repeats or skips, and the first pages do not pay for the last.
        """
        matches, meaning = ranker.matches(query, REACH), ranker.meaning(query)
        near_ids = ranker.allowed(query, meaning.near_pages()) if meaning else []
        first_ids = list(dict.fromkeys(_first_pool(matches) + near_ids))
        chosen = set(first_ids)
        other_ids = [each for each in matches.page_ids.tolist() if each not in chosen][: REACH - len(chosen)]
        ranked: list[_Placed] = []
        if pool := ranker.score(query, meaning, first_ids, self._reranker):
            site_ids = np.array([standing.site_id for standing in pool.standings])
            order: Sequence[int] = range(len(site_ids))
            if query.terms.words:
                order = varied_order(
                    pool.scores.totals,
                    site_ids,
                    pool.is_good,
                    pool.signals.documents,
                    ranker.options,
                    ranker.weights,
                )
            ranked = _placed(pool, order, 0)
        total = len(ranked) + len(other_ids)
        if max(depth, _PANEL) > len(ranked) and (pool := ranker.score(query, meaning, other_ids)):
            keys = -pool.scores.totals * bool(query.terms.words)
            ranked += _placed(pool, keys.argsort(kind="stable").tolist(), len(ranked))
        return _never_rising(ranked), total

    def _results(
        self, query: Query, placed: list[_Placed], options: Options, total: int, earlier: list[_Placed]
    ) -> list[Result]:
        loaded = pages.load(self._db, [each.hit.page_id for each in placed])
        names = searching.site_names(self._db, [each.hit.site_id for each in placed])
        terms, seen_sites, results = query.terms, {each.hit.site_id for each in earlier}, []
        weights = dict(zip(terms.words, terms.weights.tolist(), strict=False))
        highlighter = Highlighter(terms.typed, weights)
        for each in placed:
            if (stored := loaded.get(each.hit.page_id)) is None:
                continue
            page, site_id = stored.page, each.hit.site_id
            snippet, highlights = highlighter.snippet(page.text.removeprefix(f"{page.title}\n"), page.lang)
            percentile = 100 * (total - each.pages_above) / total
            results.append(
                Result(
                    page_id=stored.id,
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
                    explanation=each.pool.explain(each.place, page, percentile) if options.explain else None,
                )
            )
            seen_sites.add(site_id)
        return results


def highlighter(query: str) -> Highlighter:
    """Its `spans(text, lang)` finds the query's wanted words in any text."""
    return Highlighter(wanted_words(syntax.parse(_valid(query[:MAX_QUERY_LENGTH]))))


def _valid(text: str) -> str:
    """Without lone surrogates, which neither SQLite nor a tokenizer takes."""
    return text.encode(errors="replace").decode()


def _first_pool(matches: Matches) -> list[int]:
    _, firsts = np.unique(matches.site_ids, return_index=True)
    further = np.sort(firsts[firsts >= _BEST_MATCHES])[:_FURTHER_SITES]
    return [*matches.page_ids[:_BEST_MATCHES].tolist(), *matches.page_ids[further].tolist()]


def _placed(pool: Pool, order: Sequence[int], pages_above: int) -> list[_Placed]:
    hits, totals = pool.hits(), pool.scores.totals
    above = (len(totals) - np.sort(totals).searchsorted(totals, "right") + pages_above).tolist()
    return [_Placed(hits[place], pool, place, above[place]) for place in order]


def _never_rising(ranked: list[_Placed]) -> list[_Placed]:
    """A page that variety moved down shows no higher score than the one before it."""
    result, ceiling = [], float("inf")
    for each in ranked:
        ceiling = min(ceiling, each.hit.score)
        result.append(
            each if each.hit.score == ceiling else replace(each, hit=replace(each.hit, score=ceiling))
        )
    return result
