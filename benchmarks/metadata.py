"""Titles, authors and dates beside trafilatura and htmldate: python -m benchmarks.metadata DATA_FOLDER

An answer is right if it equals the benchmark's label, apart from case, spacing and punctuation.
Several authors may come in any order.
"""

import argparse
import re
from collections import Counter
from pathlib import Path

import htmldate
import trafilatura

from benchmarks.wild import host_group, wild_pages
from hearch.errors import InputError
from hearch.page.encoding import decode
from hearch.page.reader import read_page

FIELDS = ("title", "author", "date")


def by_hearch(content: bytes, url: str) -> dict[str, str | None]:
    try:
        page = read_page(content, url)
    except InputError:
        return dict.fromkeys(FIELDS)
    return {"title": page.title, "author": page.author, "date": page.published}


def by_peers(content: bytes, url: str) -> dict[str, str | None]:
    found = trafilatura.extract_metadata(decode(content), default_url=url, extensive=False)
    date = htmldate.find_date(content, url=url, original_date=True)
    return {"title": found.title, "author": found.author, "date": date}


def is_right(field: str, answer: str | None, label: str | list[str]) -> bool:
    label = label if isinstance(label, str) else ", ".join(label)
    given, wanted = (re.findall(r"[^\W_]+", text.casefold()) for text in (answer or "", label))
    if field == "author":
        return set(given) - {"and", "und"} == set(wanted) - {"and", "und"}
    return "".join(given) == "".join(wanted)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    counts: Counter[tuple[str, str, str]] = Counter()
    for page in wild_pages(data):
        if not (labelled := [field for field in FIELDS if page.get(field)]):
            continue
        content = (data / page["file"]).read_bytes()
        half = "held-out" if host_group(page["url"], 2) else "tuning"
        counts.update((field, half, "labels") for field in labelled)
        for name, read in (("hearch", by_hearch), ("peers", by_peers)):
            found = read(content, page["url"])
            counts.update(
                (field, half, name) for field in labelled if is_right(field, found[field], page[field])
            )
    columns = ("labels", "hearch", "peers")
    print(" " * 24 + "".join(f"{name:>8}" for name in columns))
    for field, half in sorted({key[:2] for key in counts}):
        print(
            f"{f'{field}, {half} hosts':24}" + "".join(f"{counts[field, half, name]:8}" for name in columns)
        )


if __name__ == "__main__":
    main()
