"""A term is salient for a query when the titles and snippets of the query's results show it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from hearch.explore.context import Context
from hearch.explore.lattice.paths import Path
from hearch.explore.terms import lexicon
from hearch.explore.terms.dictionary import WordClass
from hearch.explore.terms.phrases import holds, stems_of, words_in
from hearch.page.model import Page
from hearch.rank.searcher import highlighter
from hearch.store import pages

RESULTS = 50
"""The paper's M."""
SHORTEST_TERM = 3

_ALL = 10**9
_GONE = Page("", "", "")


def query_text(query: Path) -> str:
    """The first term may be any boolean query; the others are words or phrases."""
    first, *others = query
    start = f"({first})" if others and not first.isalnum() else first
    return " ".join([start, *(f'"{term}"' for term in others)])


class IndexSalience:
    """For one request: it remembers all that it has read."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._results: dict[Path, list[int]] = {}
        self._pages: dict[int, Page] = {}
        self._snippets: dict[tuple[int, str], str] = {}
        self._stems = cache(stems_of)
        self._highlighter = cache(highlighter)
        self._holders = cache(lambda *terms: set(context.searcher.matching(query_text(terms), _ALL)))

    def results(self, query: Path) -> list[int]:
        if query not in self._results:
            self._results[query] = self._context.searcher.matching(query_text(query), RESULTS)
        return self._results[query]

    def page(self, page_id: int) -> Page:
        if page_id not in self._pages:
            stored = pages.load(self._context.db, [page_id]).get(page_id)
            self._pages[page_id] = stored.page if stored else _GONE
        return self._pages[page_id]

    def shown(self, page_id: int, query: Path) -> list[str]:
        """The page's title, and its snippet for each term: so a result shows every term of its query."""
        page = self.page(page_id)
        for term in query:
            if (page_id, term) not in self._snippets:
                self._snippets[page_id, term] = self._highlighter(term).snippet(page.text, page.lang)[0]
        return [page.title, *(self._snippets[page_id, term] for term in query)]

    def showing(self, term: str, query: Path) -> Iterator[int]:
        """The query's results that make the term salient."""
        results = self.results(query)
        if any(page_id not in self._pages for page_id in results):
            # Asking the index which pages hold the term at all spares reading the others.
            results = [page_id for page_id in results if page_id in self._holders(query[0], term)]
        return (page_id for page_id in results if self._shows(page_id, term, query))

    def is_salient(self, term: str, query: Path) -> bool:
        return next(self.showing(term, query), None) is not None

    def terms(self, query: Path) -> list[str]:
        """Nouns and names, weighted by one over the rank of each result that shows them."""
        found = {page_id: words_in("\n".join(self.shown(page_id, query))) for page_id in self.results(query)}
        known = {}
        for lang in {self.page(page_id).lang for page_id in found}:
            own = [word for page_id in found if self.page(page_id).lang == lang for word in found[page_id]]
            known[lang] = lexicon.look_up(self._context.settings.home, own, lang)
        weights: defaultdict[tuple[str, ...], float] = defaultdict(float)
        spellings: dict[tuple[str, ...], tuple[float, str]] = {}
        for rank, (page_id, words) in enumerate(found.items(), 1):
            lang = self.page(page_id).lang
            asked = {stem for term in query for stem in self._stems(term, lang)}
            nouns = {self._stems(word, lang): word for word in words if _is_term(word, known[lang][word])}
            for stems, word in nouns.items():
                if not asked.issuperset(stems):
                    weights[stems] += 1 / rank
                    spellings.setdefault(stems, (known[lang][word].zipf, word))
        ordered = sorted(weights, key=lambda stems: (-weights[stems], spellings[stems]))
        return list(dict.fromkeys(spellings[stems][1] for stems in ordered))

    def _shows(self, page_id: int, term: str, query: Path) -> bool:
        lang = self.page(page_id).lang
        return any(
            holds(self._stems(text, lang), self._stems(term, lang)) for text in self.shown(page_id, query)
        )


def _is_term(text: str, word: lexicon.Word) -> bool:
    is_long_enough = len(text.encode()) >= SHORTEST_TERM + (not text.isascii())
    return word.word_class is WordClass.NOUN and is_long_enough and text[0].isalpha()
