"""What an index holds as a whole. Counting it reads every page's row, so searches share one count."""

import time
from dataclasses import dataclass, field

from hearch.index.opensearch.checkpoints import Bookmark, read_checkpoints
from hearch.index.opensearch.cluster import Cluster, is_whole
from hearch.index.protocol import Statistics

IN_PART = "Some pages are missing from these results: OpenSearch answered only in part."
UNBUILT = "Some pages are missing from these results until OpenSearch has indexed them."

_NO_PAGES = Statistics(pages=0, mean_length=1.0, languages={})
_MAX_LANGUAGES = 1000
_LIFE_SECONDS = 30
_PAGES_A_CHANGE = 1000
"""A count stands until the store has had one change for so many pages."""


@dataclass(frozen=True, slots=True)
class Survey:
    alias: str
    revision: int
    """How far the index has followed the store, as far as can be told."""
    notice: str = ""
    statistics: Statistics = _NO_PAGES
    routings: tuple[str, ...] = ()
    taken: float = field(default_factory=time.monotonic)

    def holds_at(self, bookmark: Bookmark) -> bool:
        is_recent = time.monotonic() - self.taken < _LIFE_SECONDS
        is_near = 0 <= bookmark.revision - self.revision <= self.statistics.pages // _PAGES_A_CHANGE
        is_same_index = (bookmark.alias, bookmark.shards) == (self.alias, len(self.routings))
        return is_same_index and is_recent and is_near and not self.notice


def take_survey(cluster: Cluster, alias: str, expected: int, has_pages: bool) -> Survey:
    """`expected` is the revision that the index was last known to have reached."""
    checkpoints = read_checkpoints(cluster, alias)
    if checkpoints is None:
        return Survey(alias, 0, UNBUILT if has_pages else "")
    counts = {
        "langs": {"terms": {"field": "lang", "size": _MAX_LANGUAGES}},
        "traits": {
            "filters": {"filters": {each: {"term": {"traits": each}} for each in ("BRIEF", "LISTED")}}
        },
        "words": {"sum": {"field": "length"}},
    }
    answer = cluster.search(alias, {"size": 0, "track_total_hits": False, "aggs": counts})
    languages = {each["key"]: each["doc_count"] for each in answer["aggregations"]["langs"]["buckets"]}
    pages = sum(languages.values())
    mean_length = answer["aggregations"]["words"]["value"] / pages if pages else 1.0
    revision = 0 if checkpoints.is_damaged else checkpoints.revision
    notice = UNBUILT if revision < expected or (has_pages and not expected) else ""
    if not (checkpoints.all_answered and is_whole(answer)):
        notice = IN_PART
    brief, listed = (
        answer["aggregations"]["traits"]["buckets"][each]["doc_count"] for each in ("BRIEF", "LISTED")
    )
    statistics = Statistics(pages, mean_length, languages, brief, listed)
    return Survey(alias, revision, notice, statistics, checkpoints.routings)
