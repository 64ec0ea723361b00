"""Sends the store's changes to an index, in bulk requests that are safe to repeat."""

import time
from collections.abc import Iterator, Sequence

from hearch.index.analysis import Analyser
from hearch.index.opensearch import layout
from hearch.index.opensearch.checkpoints import checkpoint_lines, versioned
from hearch.index.opensearch.cluster import Cluster, Json, RefusalError
from hearch.index.protocol import Progress
from hearch.store import pages, searching
from hearch.store.database import Database
from hearch.store.pages import Change

_READ_PAGES = 100
_BULK_PAGES = 1000
_BULK_CHARACTERS = 1_000_000
"""Of text. It makes some 5 MB of tokens, and 35 MB at worst; a cluster takes 100 MB."""
_ANALYSER_MEMORY = 300_000
_SHARD_WAIT = "20s"
_PAUSES_SECONDS = (0.5, 1, 2, 4, 8, 16)
_SUPERSEDED, _BUSY = 409, 429
_DISK_FULL = "cluster_block_exception"


class Writer:
    """For one thread at a time."""

    def __init__(self, cluster: Cluster, db: Database) -> None:
        self._cluster, self._db = cluster, db
        self._analyser = Analyser()

    def follow(
        self, alias: str, routings: Sequence[str], revision: int, progress: Progress | None
    ) -> tuple[int, int]:
        """Returns the revision reached, and the number of changes on the way. They are searchable by then."""
        total, done = searching.count_changes(self._db, revision), 0
        for changes in self._batches(revision):
            # A checkpoint travels with the next batch, so it never speaks for pages that may yet fail.
            self._send(alias, checkpoint_lines(routings, revision) + self._lines(changes))
            revision, done = changes[-1].revision, done + len(changes)
            if progress:
                progress(done, max(done, total))
        self.confirm(alias, routings, revision)
        return revision, done

    def confirm(self, alias: str, routings: Sequence[str], revision: int) -> None:
        """Every shard gets a checkpoint, and so every copy of it a refresh."""
        self._send(alias, checkpoint_lines(routings, revision), refresh="true")

    def _batches(self, revision: int) -> Iterator[list[Change]]:
        # The end is fixed now, or a busy crawler could keep an update from ever returning.
        end, characters = pages.latest_revision(self._db), 0
        batch: list[Change] = []
        while revision < end and (changes := pages.changes_since(self._db, revision, _READ_PAGES)):
            revision = changes[-1].revision
            for change in changes:
                batch.append(change)
                characters += len(change.stored.page.text + change.stored.page.rest) if change.stored else 0
                if characters >= _BULK_CHARACTERS or len(batch) >= _BULK_PAGES:
                    yield batch
                    batch, characters = [], 0
        if batch:
            yield batch

    def _lines(self, changes: Sequence[Change]) -> list[Json]:
        if len(self._analyser) > _ANALYSER_MEMORY:
            self._analyser.clear()
        sources = iter(layout.sources_of([each.stored for each in changes if each.stored], self._analyser))
        lines: list[Json] = []
        for change in changes:
            action = {"_id": str(change.page_id), **versioned(change.revision)}
            lines += [{"index": action}, next(sources)] if change.stored else [{"delete": action}]
        return lines

    def _send(self, alias: str, lines: list[Json], refresh: str = "false") -> None:
        """Gives a busy cluster time to recover."""
        for pause in _PAUSES_SECONDS:
            try:
                return self._send_once(alias, lines, refresh)
            except RefusalError as error:
                if error.status != _BUSY or error.kind == _DISK_FULL:
                    raise
            time.sleep(pause)
        return self._send_once(alias, lines, refresh)

    def _send_once(self, alias: str, lines: list[Json], refresh: str) -> None:
        answer = self._cluster.write(
            "POST",
            f"/{alias}/_bulk",
            lines,
            # Without it, a cluster that has lost the index would make up a new one.
            require_alias="true",
            refresh=refresh,
            timeout=_SHARD_WAIT,
            filter_path="items.*.status,items.*.error.type",
        )
        for item in answer["items"]:
            (outcome,) = item.values()
            if "error" in outcome and outcome["status"] != _SUPERSEDED:
                raise self._cluster.refusal(outcome["status"], outcome["error"]["type"])
