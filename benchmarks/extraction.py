"""Main text beside trafilatura's default: python -m benchmarks.extraction DATA_FOLDER

Hearch's time is for all of `read_page`; trafilatura's is for its main text alone. Both are CPU time.
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import trafilatura

from benchmarks.wild import host_group, wild_pages
from hearch.page.markup import squeeze
from hearch.page.reader import read_page

READERS: dict[str, Callable[[bytes, str], str]] = {
    "hearch": lambda content, url: read_page(content, url).text,
    "trafilatura": lambda content, url: trafilatura.extract(content, url=url) or "",
}


def tally(page: dict[str, Any], text: str) -> Counter[str]:
    text = squeeze(text)
    found = sum(squeeze(wanted) in text for wanted in page["with"])
    wrong = sum(squeeze(unwanted) in text for unwanted in page["without"])
    return Counter(found=found, missed=len(page["with"]) - found, wrong=wrong)


def f_score(counts: Counter[str]) -> float:
    return 2 * counts["found"] / (2 * counts["found"] + counts["missed"] + counts["wrong"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    pages = [page for page in wild_pages(data) if "with" in page]
    seconds = dict.fromkeys(READERS, 0.0)
    counts: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for page in pages:
        content = (data / page["file"]).read_bytes()
        half = "held-out hosts" if host_group(page["url"], 2) else "tuning hosts"
        for name, read in READERS.items():
            started = time.process_time()
            text = read(content, page["url"])
            seconds[name] += time.process_time() - started
            for group in ("all", half, f"from {page['file'].split('/')[1]}"):
                counts[group][name] += tally(page, text)
    print(f"{f'{len(pages)} pages':24}" + "".join(f"{name:>14}" for name in READERS))
    for group, by_reader in sorted(counts.items()):
        print(f"{f'F, {group}':24}" + "".join(f"{f_score(by_reader[name]):14.3f}" for name in READERS))
    print(f"{'pages a second':24}" + "".join(f"{len(pages) / seconds[name]:14.1f}" for name in READERS))
    print(f"Hearch is {seconds['trafilatura'] / seconds['hearch']:.2f} times as fast.")


if __name__ == "__main__":
    main()
