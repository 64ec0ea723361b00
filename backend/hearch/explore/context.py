"""What one request explores with."""

from dataclasses import dataclass

from hearch.explore.categories import Category
from hearch.explore.graph.upkeep import Subjects
from hearch.index.engine import Index
from hearch.rank.options import DEFAULTS, Options
from hearch.rank.ranker import Ranker
from hearch.rank.searcher import Searcher
from hearch.rank.weights import WEIGHTS
from hearch.settings import Settings
from hearch.store.database import Database


@dataclass(frozen=True, slots=True)
class Context:
    settings: Settings
    db: Database
    index: Index
    searcher: Searcher
    options: Options = DEFAULTS
    category: Category | None = None

    @property
    def subjects(self) -> Subjects:
        return Subjects(self.settings, self.db)

    def ranker(self) -> Ranker:
        return Ranker(self.db, self.index, self.options, WEIGHTS)

    def other_languages(self) -> list[str]:
        """Those that the user picked and the index has."""
        held = self.searcher.languages()
        picked = dict.fromkeys(self.settings.other_languages)
        return [lang for lang in picked if lang != self.settings.language and held.get(lang)]
