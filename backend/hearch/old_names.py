"""Released names that have since moved or changed, and the import hook that keeps them working.

tests/compatibility holds every released name. Nothing inside the project uses the old ones.
"""

import importlib
import sys
from collections.abc import Sequence
from functools import partial, wraps
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import attrgetter
from types import ModuleType
from typing import Any

OLD_NAMES = {
    # Whole modules.
    "hearch.cli.extension_build": "hearch.extension.build",
    "hearch.cli.extension_linker": "hearch.extension.linker",
    "hearch.cli.extension_manifest": "hearch.extension.manifest",
    "hearch.crawl.addresses": "hearch.crawl.fetch.addresses",
    "hearch.crawl.assessment": "hearch.crawl.discovery.admission",
    "hearch.crawl.client": "hearch.crawl.fetch.client",
    "hearch.crawl.curation": "hearch.sites.curation",
    "hearch.crawl.documents": "hearch.crawl.ingest.documents",
    "hearch.crawl.feeds": "hearch.crawl.ingest.feeds",
    "hearch.crawl.host_health": "hearch.crawl.fetch.backoff",
    "hearch.crawl.inspection": "hearch.crawl.ingest.inspection",
    "hearch.crawl.intake": "hearch.crawl.ingest.intake",
    "hearch.crawl.leads": "hearch.crawl.discovery.candidates",
    "hearch.crawl.lists": "hearch.crawl.discovery.lists",
    "hearch.crawl.moves": "hearch.crawl.ingest.redirects",
    "hearch.crawl.parsers": "hearch.crawl.ingest.parsers",
    "hearch.crawl.queueing": "hearch.crawl.frontier.queueing",
    "hearch.crawl.reach": "hearch.crawl.frontier.scope",
    "hearch.crawl.reports": "hearch.sites.reports",
    "hearch.crawl.rereading": "hearch.crawl.ingest.rereading",
    "hearch.crawl.revisits": "hearch.crawl.frontier.recrawl",
    "hearch.crawl.robots": "hearch.crawl.fetch.robots",
    "hearch.crawl.seeding": "hearch.crawl.discovery.seeds",
    "hearch.crawl.site_rank": "hearch.crawl.discovery.site_rank",
    "hearch.crawl.steering": "hearch.crawl.frontier.priority",
    "hearch.crawl.transfer": "hearch.transfer",
    "hearch.crawl.transfer.entries": "hearch.formats.entries",
    "hearch.crawl.transfer.exporter": "hearch.transfer.exporter",
    "hearch.crawl.transfer.formats": "hearch.formats.detection",
    "hearch.crawl.transfer.importer": "hearch.transfer.importer",
    "hearch.crawl.transfer.json_files": "hearch.formats.json_files",
    "hearch.crawl.transfer.outlines": "hearch.formats.outlines",
    "hearch.crawl.transfer.saved_pages": "hearch.transfer.saved_pages",
    "hearch.crawl.transfer.site_lists": "hearch.formats.site_lists",
    "hearch.crawl.transfer.tables": "hearch.formats.tables",
    "hearch.crawl.transfer.warc": "hearch.transfer.warc",
    "hearch.crawl.transport": "hearch.crawl.fetch.transport",
    "hearch.crawl.traps": "hearch.crawl.frontier.traps",
    "hearch.crawl.twins": "hearch.crawl.ingest.duplicates",
    "hearch.crawl.visits": "hearch.crawl.worker",
    "hearch.explore.derived": "hearch.explore.retired",
    "hearch.explore.neighbourhood": "hearch.explore.retired",
    "hearch.explore.terms.candidates": "hearch.explore.retired",
    "hearch.page.furniture": "hearch.page.boilerplate",
    "hearch.store.leads": "hearch.store.candidates",
    # Names, under today's path of the module that had them. A bare new name is in the same place.
    "hearch.crawl.discovery.admission:is_held_back": "hearch.store.sites:Site.is_held_back.fget",
    "hearch.crawl.discovery.admission:site_signals": "hearch.store.pages:site_signals",
    "hearch.crawl.discovery.candidates:follow_leads": "follow_candidates",
    "hearch.crawl.discovery.candidates:has_leads": "has_candidates",
    **{
        f"hearch.crawl.fetch:{name}": f"hearch.crawl.fetch.request:{name}"
        for name in """Answer Failed Fetched Fetcher Forbidden Gone MAX_REDIRECTS MAX_SECONDS PRODUCT
        Redirected USER_AGENT Unchanged Unreadable Wanted""".split()  # noqa: SIM905
    },
    "hearch.crawl.frontier.priority:Steering.lead_priority": "site_priority",
    "hearch.crawl.frontier.queueing:Queue.reach": "scope",
    "hearch.crawl.frontier.scope:Reach": "SiteScope",
    "hearch.crawl.ingest.duplicates:displaces_twins": "hearch.retired:displaces_twins",
    "hearch.crawl.ingest.duplicates:other_canonical": "hearch.crawl.frontier.scope:other_canonical",
    "hearch.crawl.progress:LONG_WAIT_SECONDS": "hearch.crawl.site_state:LONG_WAIT_SECONDS",
    **{
        f"hearch.explore.{module}:{name}": f"hearch.explore.retired:{name}"
        for module, names in {
            "subjects": "MAX_REPHRASED SENSES_CHECKED TITLES_CHECKED WEIGHED",
            "surprise": "NEIGHBOURS",
            "terms.lexicon": "SIGHTINGS_TO_TRUST ensure_dictionary fill_dictionary has_dictionary look_up",
            "terms.tagger": """MAX_SENTENCE_CHARACTERS SENTENCES_A_PAGE SIGHTINGS_WANTED is_current
                tag_new_pages""",
            "weights": """NEIGHBOUR NEIGHBOUR_SAY POSTS_A_TITLE RELATED SHARED_WORD UNTITLED_ON_ONE_SITE
                UNTITLED_ON_SITES UNTITLED_WORD""",
        }.items()
        for name in names.split()
    },
    "hearch.explore.llm.endpoint:is_key": "hearch.explore.keys:is_key",
    "hearch.formats.detection:decode_file": "hearch.retired:decode_file",
    "hearch.formats.json_files:MAX_ID_CHARACTERS": "hearch.formats.records:MAX_ID_CHARACTERS",
    "hearch.index.segments:Rows.locate": "hearch.retired:locate",
    "hearch.page.boilerplate:Role.FURNITURE": "BOILERPLATE",
    "hearch.page.head:Head.addresses": "hearch.retired:addresses",
    "hearch.rank.pool:Pool.standings": "priors",
    "hearch.rank.weights:QUIET": "hearch.rank.quiet:QUIET",
    "hearch.rank.weights:Weights.company": "neighbour_support",
    "hearch.store.candidates:Lead": "Candidate",
    "hearch.store.searching:Standing": "Priors",
    "hearch.store.searching:standings": "priors",
    "hearch.store.site_pages:move": "hearch.retired:move",
    "hearch.store.space:most_expendable_site": "hearch.retired:most_expendable_site",
}
_WITH_OLD_NAMES = {old.partition(":")[0] for old in OLD_NAMES if ":" in old}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, _: object = None) -> ModuleSpec | None:
        if name in OLD_NAMES:
            return ModuleSpec(name, _Alias(name, ""))
        spec = PathFinder.find_spec(name, path) if name in _WITH_OLD_NAMES else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _WithOldNames(name, spec.loader.path)
        return spec


class _Alias(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        """The old path gives the very same module, so its classes and its state are shared."""
        sys.modules[self.name] = importlib.import_module(OLD_NAMES[self.name])


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        prefix = f"{self.name}:"
        renamed = {old.removeprefix(prefix): new for old, new in OLD_NAMES.items() if old.startswith(prefix)}

        def look_up(name: str) -> Any:
            if name not in renamed:
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            home, _, new = renamed[name].rpartition(":")
            return attrgetter(new)(importlib.import_module(home) if home else module)

        vars(module)["__getattr__"] = look_up
        for old, new in renamed.items():
            if "." in old:
                owner, member = old.split(".")
                _keep_member(getattr(module, owner), member, new)


def _keep_member(owner: Any, old: str, new: str) -> None:
    if ":" in new:
        home, name = new.split(":")
        setattr(
            owner, old, property(lambda self: partial(getattr(importlib.import_module(home), name), self))
        )
        return
    is_field = new in getattr(owner, "__dataclass_fields__", ())
    is_shared = hasattr(owner, new) and not is_field
    setattr(owner, old, getattr(owner, new) if is_shared else property(lambda self: getattr(self, new)))
    if is_field:
        construct = owner.__init__

        @wraps(construct)
        def construct_from_old_names(*values: object, **named: object) -> None:
            if old in named:
                named[new] = named.pop(old)
            construct(*values, **named)

        owner.__init__ = construct_from_old_names
