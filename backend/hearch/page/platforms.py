"""What is known of the hosts that many people share. The facts are in shared/platforms.json."""

import json
from functools import cache
from typing import Any

from hearch.assets import asset_folder


def is_large(domain: str) -> bool:
    """Whether a registered domain is no small site, however well built its pages are."""
    large = _facts()["large"]
    return domain in large or f"{domain.partition('.')[0]}.*" in large


def least_gap(domain: str) -> float | None:
    """Seconds between requests to a platform that counts them over all its tenants; None for others."""
    gap: float | None = _facts()["least_seconds_between_requests"].get(domain)
    return gap


def is_on_a_cdn(domain: str) -> bool:
    """Whether a platform serves static files, of which it can spare many at once."""
    return domain in _facts()["served_from_a_cdn"]


def writer_folders(host: str) -> int:
    """How many folders of a path on this host name one writer."""
    return int(_facts()["folders_that_name_a_writer"].get(host, 0))


@cache
def _facts() -> dict[str, Any]:
    facts: dict[str, Any] = json.loads((asset_folder("shared") / "platforms.json").read_bytes())
    return facts
