"""Scratch libraries for the search benchmarks."""

import argparse
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hearch.library import Library
from hearch.page.model import Page
from hearch.settings import Settings
from hearch.store import pages, sites


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path)
    parser.add_argument("library", type=Path, help="a home folder into which the saved sites were crawled")
    return parser


@contextmanager
def scratch_library(copy_of: Path | None = None, holding: Iterable[Page] = ()) -> Iterator[Library]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if copy_of:
            shutil.copytree(copy_of, folder, dirs_exist_ok=True)
        library = Library(Settings(home=Path(folder)))
        with library.db.transaction():
            for page in holding:
                pages.save(
                    library.db, page, sites.for_imported_page(library.db, page.url).id, pages.Source.IMPORT
                )
        library.catch_up()
        yield library
        library.db.close()


def pages_of(library: Library) -> Iterator[Page]:
    revision = 0
    while changes := pages.changes_since(library.db, revision, 1000):
        revision = changes[-1].revision
        yield from (change.stored.page for change in changes if change.stored)


def share(label: str, outcomes: Iterable[bool]) -> None:
    counted = list(outcomes)
    print(f"{label}: {sum(counted) / max(len(counted), 1):.1%} of {len(counted):,}", flush=True)
