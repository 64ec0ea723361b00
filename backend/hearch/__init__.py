"""A search engine for the small web that runs on your own computer. `Hearch` is the way in for programs."""

import importlib
from typing import TYPE_CHECKING

from hearch import old_names

if TYPE_CHECKING:
    from hearch.api import AddedSite, Find, Finds, Hearch
    from hearch.errors import HearchError
    from hearch.rank.results import Result, Results
    from hearch.transfer import ImportReport

__version__ = "0.1.0"
__all__ = ["AddedSite", "Find", "Finds", "Hearch", "HearchError", "ImportReport", "Result", "Results"]

_HOMES = {
    "HearchError": "errors",
    "ImportReport": "transfer",
    "Result": "rank.results",
    "Results": "rank.results",
}


def __getattr__(name: str) -> object:
    """Every command and helper process imports this package, and few of them need these."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


old_names.install()
