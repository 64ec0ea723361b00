"""Released names whose work the graph of subjects has taken over. Only old_names.py leads here.

The functions answer from the graph's own parts. The constants keep their values, and steer nothing.
"""

import time
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, field
from pathlib import Path

from hearch.explore import FOLDER
from hearch.explore.context import Context
from hearch.explore.graph.upkeep import Subjects
from hearch.explore.subjects import centre_of, language_of
from hearch.explore.terms import lexicon, mentions
from hearch.explore.terms.dictionary import WordClass
from hearch.explore.terms.lexicon import Word
from hearch.explore.terms.tokenizing import plain_tokens
from hearch.index.arrays import Array
from hearch.index.meaning.vectors import VectorIndex
from hearch.page import urls
from hearch.page.model import Page
from hearch.settings import load_settings
from hearch.store import exploring, pages
from hearch.store.database import Database

MAX_WORDS, EVERYDAY, SPECIALIST = mentions.MAX_WORDS, mentions.EVERYDAY, mentions.SPECIALIST
COMMON_NOUN, EVERYDAY_MODIFIER, COMMON_MODIFIER, COMMON_ACTIVITY = 4.6, 5.1, 4.1, 4.2
LONE_WORD, LOOSE_PHRASE, NESTED_SHARE = 0.7, 0.35, 0.75
BEST_PAGES, PAGES_READ, NEIGHBOURS, CHARACTERS_READ = 6, 12, 60, 4000
MAX_REPHRASED, WEIGHED, TITLES_CHECKED, SENSES_CHECKED = 2, 100, 8, 4
SIGHTINGS_TO_TRUST, SIGHTINGS_WANTED, SENTENCES_A_PAGE, MAX_SENTENCE_CHARACTERS = 2, 6, 60, 500
NEIGHBOUR, NEIGHBOUR_SAY, RELATED, SHARED_WORD, POSTS_A_TITLE = 0.45, 0.6, (0.05, 0.35), 0.6, 12
UNTITLED_ON_SITES, UNTITLED_ON_ONE_SITE, UNTITLED_WORD = 0.8, 0.5, 0.6


def opened(home: Path) -> AbstractContextManager[Database]:
    """An empty database. The functions below take it, and keep nothing in it."""
    return closing(Database(home / FOLDER / "scratch", durable=False, migrations=()))


def has_dictionary(store: Database) -> bool:
    return lexicon.english.cache_info().currsize > 0


def fill_dictionary(store: Database) -> None:
    lexicon.english()


def ensure_dictionary(home: Path) -> None:
    lexicon.english()


def look_up(home: Path, words: Iterable[str], lang: str) -> dict[str, Word]:
    return {word: lexicon.word_of(word, lang or "en") for word in words}


def is_current(home: Path, db: Database, store: Database) -> bool:
    return not Subjects(load_settings(home), db).is_due()


def tag_new_pages(home: Path, db: Database, store: Database, deadline: float) -> int:
    return Subjects(load_settings(home), db).update(deadline - time.monotonic())


@dataclass(slots=True)
class Candidate:
    words: tuple[Word, ...]
    counts: Counter[int] = field(default_factory=Counter)
    titled: set[int] = field(default_factory=set)
    spellings: Counter[str] = field(default_factory=Counter)
    whole: int = 0

    @property
    def spelling(self) -> str:
        return self.spellings.most_common(1)[0][0]

    @property
    def zipf(self) -> float:
        return min(word.zipf for word in self.words)

    @property
    def is_name(self) -> bool:
        return self.spellings.total() > 1 and not any(word.islower() for word in self.spelling.split())

    @property
    def is_distinctive(self) -> bool:
        return self.is_name or 0 < self.zipf < SPECIALIST

    def termhood(self) -> float:
        is_dwelt_on = bool(self.titled) or max(self.counts.values(), default=0) > 1
        return is_dwelt_on * self.firmness() * mentions.Mention("", self.spelling, self.zipf, uses=1).weight()

    def firmness(self) -> float:
        return 1.0 if self.is_name or self.words[0].word_class is WordClass.NOUN else LOOSE_PHRASE


def candidates_in(home: Path, texts: Sequence[tuple[str, str]], lang: str) -> dict[str, Candidate]:
    found: dict[str, Candidate] = {}
    for place, (title, text) in enumerate(texts):
        for mention in mentions.mentions_of(Page("", title, text, lang), plain_tokens):
            phrase, uses = mention.spelling.lower(), mention.uses + mention.is_titled
            candidate = found.setdefault(
                phrase, Candidate(tuple(look_up(home, phrase.split(), lang).values()))
            )
            candidate.counts[place] = candidate.spellings[mention.spelling] = uses
            candidate.whole += uses
            candidate.titled.update([place] * mention.is_titled)
    return found


@dataclass(frozen=True, slots=True)
class Neighbourhood:
    lang: str
    texts: list[tuple[str, str]]
    says: list[float]
    site_labels: set[str]
    vectors: VectorIndex
    centre: Array


def neighbourhood_of(context: Context, query: str, best_pages: Sequence[int]) -> Neighbourhood | None:
    lang, vectors = language_of(context, best_pages), context.index.vectors
    centre = centre_of(context, query, best_pages)
    near = {
        page_id: cosine
        for page_id, cosine in vectors.view().nearest(centre, NEIGHBOURS)
        if cosine >= NEIGHBOUR
    }
    says = dict.fromkeys(best_pages, 1.0) | {
        hit.page_id: near[hit.page_id] for hit in context.searcher.hits_for(list(near), "")
    }
    loaded = pages.load(context.db, list(exploring.posts_among(context.db, says)))
    own = {page_id: stored.page for page_id, stored in loaded.items() if (stored.page.lang or "en") == lang}
    if own.keys().isdisjoint(best_pages):
        return None
    texts = [(page.title, page.text[:CHARACTERS_READ]) for page in own.values()]
    hosts = {urls.host_of(page.url) for page in own.values() if urls.absolute(page.url)}
    labels = {label for host in hosts for label in host.replace("-", "").split(".")[:-1]}
    return Neighbourhood(lang, texts, [says[page_id] for page_id in own], labels, vectors, centre)
