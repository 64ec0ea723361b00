"""How far an index has followed the store.

Each shard holds a checkpoint of its own, so a shard that comes back empty or older gives itself away.
A bookmark in the data folder repeats the number, so that asking costs no request.
"""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import count
from pathlib import Path

from hearch.files import write_atomically
from hearch.index.opensearch.cluster import NO_INDEX, Cluster, Json, RefusalError, is_whole
from hearch.settings import MAX_OPENSEARCH_SHARDS

BOOKMARK = "opensearch.json"


@dataclass(frozen=True, slots=True)
class Checkpoints:
    routings: tuple[str, ...]
    """For each shard that showed its checkpoint, a routing value that leads there."""
    revision: int
    all_answered: bool
    is_damaged: bool
    """Whether a shard answered, and had no checkpoint."""


def read_checkpoints(cluster: Cluster, alias: str) -> Checkpoints | None:
    """None if there is no such index."""
    body = {"query": {"exists": {"field": "followed"}}, "size": MAX_OPENSEARCH_SHARDS}
    try:
        answer = cluster.search(alias, body)
    except RefusalError as error:
        if error.kind == NO_INDEX:
            return None
        raise
    found = [hit["_source"] for hit in answer["hits"]["hits"]]
    return Checkpoints(
        routings=tuple(each["routing"] for each in found),
        revision=min((each["followed"] for each in found), default=0),
        all_answered=is_whole(answer),
        is_damaged=len(found) < answer["_shards"]["successful"],
    )


def checkpoint_lines(routings: Sequence[str], revision: int) -> list[Json]:
    """For a bulk request."""
    lines: list[Json] = []
    for routing in routings:
        action = {"_id": f"checkpoint-{routing}", "routing": routing, **versioned(revision)}
        lines += [{"index": action}, {"routing": routing, "followed": revision}]
    return lines


def versioned(revision: int) -> Json:
    """Makes a write safe to repeat, and one that arrives late harmless."""
    return {"version": revision, "version_type": "external_gte"}


def find_routings(cluster: Cluster, index: str, shards: int) -> tuple[str, ...]:
    routings: dict[int, str] = {}
    values = map(str, count())
    while len(routings) < shards:
        value = next(values)
        copies = cluster.read("GET", f"/{index}/_search_shards", routing=value)["shards"][0]
        routings.setdefault(copies[0]["shard"], value)
    return tuple(routings.values())


@dataclass(frozen=True, slots=True)
class Bookmark:
    cluster: str = ""
    alias: str = ""
    revision: int = 0
    shards: int = 0

    @classmethod
    def read(cls, path: Path) -> "Bookmark":
        """An empty one if the file is missing or damaged: the cluster knows the truth."""
        try:
            stored = json.loads(path.read_bytes())
            return cls(
                str(stored["cluster"]), str(stored["alias"]), int(stored["revision"]), int(stored["shards"])
            )
        except (OSError, ValueError, TypeError, KeyError):
            return cls()

    def write(self, path: Path) -> None:
        with suppress(PermissionError):  # On Windows, while it is being read. The next update writes it.
            write_atomically(path, json.dumps(asdict(self)).encode())
