"""Fills a library with made-up pages: full ones up to the paper's size, and mixed depths beyond it.

With copies, the pages of a first part come again on new sites, and its segments with them. That takes minutes
where indexing would take an hour, and leaves as many segments, rows and postings, each in files of its own.
"""

import json
import random
from itertools import islice
from pathlib import Path

import numpy as np

from benchmarks.corpus import PAPER_PAGES, Corpus
from hearch.index.embedded.building import merge
from hearch.index.engine import INDEX_FOLDER
from hearch.index.folder import SegmentFolder
from hearch.library import Library
from hearch.page.depths import at_depth
from hearch.page.model import Depth
from hearch.store import pages, sites
from hearch.store.database import Database

DEPTHS = {Depth.LISTED: 55, Depth.BRIEF: 40, Depth.FULL: 5}

_SAME = """source, title, lang, author, published, kind, words, fingerprint, penalty, stored_at, depth,
    has_scripts, has_trackers, text_only"""
_COPIES = (
    """INSERT INTO sites (id, name, url, origin, state, added_at)
       SELECT id + :turn * :sites, :turn || name, url, origin, state, added_at
       FROM sites WHERE id <= :sites""",
    f"""INSERT INTO pages (id, key, site_id, url, {_SAME})
        SELECT id + :turn * :pages, key + :turn, site_id + :turn * :sites,
            replace(url, '://', '://' || :turn), {_SAME}
        FROM pages WHERE id <= :pages ORDER BY id""",
    """INSERT INTO page_texts (page_id, is_bag, content)
       SELECT page_id + :turn * :pages, is_bag, content FROM page_texts WHERE page_id <= :pages""",
)


def fill(library: Library, corpus: Corpus, count: int, copies: int = 1) -> None:
    """With copies, it is also indexed, and may have a few pages more."""
    is_mixed, chance = count > PAPER_PAGES, random.Random(0)
    made = corpus.pages(-(-count // copies))
    while batch := list(islice(made, 2000)):
        with library.db.transaction():
            for page in batch:
                depth = chance.choices(list(DEPTHS), list(DEPTHS.values()))[0] if is_mixed else Depth.FULL
                site = sites.for_imported_page(library.db, page.url)
                pages.save(library.db, at_depth(page, depth), site.id, pages.Source.IMPORT)
    if copies > 1:
        multiply(library, copies)


def multiply(library: Library, times: int) -> None:
    library.catch_up()
    db = library.db
    sizes = {table: db.value(f"SELECT max(id) FROM {table}") for table in ("sites", "pages")}
    db.write("PRAGMA cache_size = -500000")
    for turn in range(1, times):
        with db.transaction():
            for statement in _COPIES:
                db.write(statement, sizes | {"turn": turn})
    for kind in ("words", "vectors"):
        _multiply_segments(library.settings.home / INDEX_FOLDER / kind, db, times, sizes)
    library.index.compact()


def _multiply_segments(path: Path, db: Database, times: int, sizes: dict[str, int]) -> None:
    folder = SegmentFolder(path, db, json.loads((path / "manifest.json").read_text())["format"], merge, 0)
    shifts = {"page_ids": sizes["pages"], "sorted_ids": sizes["pages"], "site_ids": sizes["sites"]}
    with folder.writing() as first:
        state = first
        for turn in range(1, times):
            for segment in first.segments:
                moved = {
                    name: segment[name].astype(np.uint32) + turn * shift
                    for name, shift in shifts.items()
                    if name in segment
                }
                state = folder.extended(state, segment | moved, pages.latest_revision(db))
        folder.publish(state)
