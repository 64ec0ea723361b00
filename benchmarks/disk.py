"""Where a library's bytes go, beside the peers' indexes of the same pages: python -m benchmarks.disk HOME"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.libraries import pages_of
from benchmarks.peers import PEERS
from hearch.index.arrays import map_arrays
from hearch.index.engine import INDEX_FOLDER
from hearch.library import Library
from hearch.settings import Settings

PARTS = {
    "word order": ("stream", "ranked"),
    "postings": ("postings",),
    "terms": ("term",),
    "spellings": ("key", "letters", "uses"),
}
"""By how the names of a segment's arrays begin."""


def size_of(folder: Path, pattern: str = "**/*") -> int:
    return sum(path.stat().st_size for path in folder.glob(pattern) if path.is_file())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("home", type=Path)
    parser.add_argument("--peers", nargs="*", choices=["tantivy", "fts5"], default=["tantivy"])
    given = parser.parse_args()
    index = given.home / INDEX_FOLDER
    sizes = Counter({"store": size_of(given.home, "hearch.db*"), "vectors": size_of(index / "vectors")})
    for path in (index / "words").glob("*.segment"):
        for name, array in map_arrays(path, None).items():
            part = next((part for part, starts in PARTS.items() if name.startswith(starts)), "rows")
            sizes[part] += array.nbytes
    sizes["the whole folder"] = size_of(given.home)
    library = Library(Settings(home=given.home))
    for name in given.peers:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            PEERS[name](Path(folder)).build(f"{page.title}\n{page.text}" for page in pages_of(library))
            sizes[f"{name}'s index"] = size_of(Path(folder))
    count = library.db.value("SELECT count(*) FROM pages")
    print(f"| bytes a page, of {count:,} | |\n|---|---|")
    for label, size in sizes.items():
        print(f"| {label} | {size / count:,.0f} |")


if __name__ == "__main__":
    main()
