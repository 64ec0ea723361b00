"""A term is salient for a query when the titles and snippets of the query's results show it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from hearch.explore.context import Context
from hearch.explore.graph.edges import tie_to
from hearch.explore.graph.graph import SubjectGraph
from hearch.explore.lattice.paths import Path
from hearch.explore.terms.phrases import holds, stems_of, words_in
from hearch.page.model import Page
from hearch.rank.searcher import highlighter
from hearch.store import pages
from hearch.text.words import is_unspaced

RESULTS = 50
"""The paper's M."""
SHORTEST_TERM = 3

_WEAKER_TIE = 0.3
"""What the edge to the further end counts for, beside that to the nearer."""
_SHOWN = 0.01
_FEW_QUESTIONS = 2
"""Once a query has been asked about more terms, it is quicker to read all its results."""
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
        self._graph = context.subjects.whole()
        self._results: dict[Path, list[int]] = {}
        self._pages: dict[int, Page] = {}
        self._snippets: dict[tuple[int, str], str] = {}
        self._questions: Counter[Path] = Counter()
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
        self._questions[query] += 1
        if self._questions[query] <= _FEW_QUESTIONS and any(each not in self._pages for each in results):
            # Asking the index which pages hold the term at all spares reading the others.
            results = [page_id for page_id in results if page_id in self._holders(query[0], term)]
        return (page_id for page_id in results if self._shows(page_id, term, query))

    def is_salient(self, term: str, query: Path) -> bool:
        return next(self.showing(term, query), None) is not None

    def terms(self, query: Path) -> list[str]:
        """The subjects that the results show, by their ranks there and their edges to the last two terms."""
        results = self.results(query)
        if not results:
            return []
        graph = self._graph or self._context.subjects.sketch(results)
        weights: defaultdict[int, float] = defaultdict(float)
        spellings: dict[int, str] = {}
        for rank, page_id in enumerate(results, 1):
            for subject, text in self._subjects_shown(graph, page_id, query).items():
                weights[subject] += 1 / rank
                spellings.setdefault(subject, text)
        lang = self.page(results[0]).lang or "en"
        asked = {stem for term in query for stem in self._stems(term, lang)}
        subjects = sorted(
            each for each, text in spellings.items() if not asked.issuperset(self._stems(text, lang))
        )
        ties = [tie_to(graph, np.array(subjects, np.int64), term, lang) for term in query[-2:]]
        scores = (
            np.max(ties, 0)
            + _WEAKER_TIE * np.min(ties, 0)
            + _SHOWN * np.log([weights[each] for each in subjects])
        )
        return list(dict.fromkeys(spellings[subjects[place]] for place in (-scores).argsort(kind="stable")))

    def quote(self, page_id: int, term: str, query: Path) -> str:
        """The snippet that shows the term, if one does."""
        lang = self.page(page_id).lang
        snippets = self.shown(page_id, query)[1:]
        return next((text for text in snippets[::-1] if self._has(text, term, lang)), "")

    def _subjects_shown(self, graph: SubjectGraph, page_id: int, query: Path) -> dict[int, str]:
        """A name must stand as it is spelt, since "Met" and "Reading" are names too."""
        text = "\n".join(self.shown(page_id, query))
        words = [word for word in dict.fromkeys(words_in(text)) if _is_term(word) and "'" not in word]
        named = zip(graph.named(words, self.page(page_id).lang or "en"), words, strict=True)
        single = {subject: word for subject, word in named if subject is not None}
        subjects = np.array([*single, *graph.on_pages(graph.rows_of([page_id])).subjects], np.int64)
        found = {}
        for subject, label in zip(subjects.tolist(), graph.labels(subjects), strict=True):
            if subject in single and label.islower():
                found[subject] = single[subject]
            elif (subject in single or " " in label or is_unspaced(label)) and label in text:
                found[subject] = label
        return found

    def _shows(self, page_id: int, term: str, query: Path) -> bool:
        return any(self._has(text, term, self.page(page_id).lang) for text in self.shown(page_id, query))

    def _has(self, text: str, term: str, lang: str) -> bool:
        return holds(self._stems(text, lang), self._stems(term, lang))


def _is_term(text: str) -> bool:
    return len(text.encode()) >= SHORTEST_TERM + (not text.isascii()) and text[0].isalpha()
