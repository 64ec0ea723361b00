"""The saved pages that the page benchmarks read, and their split by host."""

import json
import zlib
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from hearch.page.urls import owner_of


def wild_pages(data: Path) -> list[dict[str, Any]]:
    with (data / "wild" / "pages.jsonl").open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def host_group(url: str, groups: int) -> int:
    """All pages of one owner fall in the same group, so that no theme is both fitted and tested."""
    return zlib.crc32(owner_of(urlsplit(url).hostname or "").encode()) % groups
