"""Addresses that lead to no page worth a request, or to pages without end."""

import re
from collections import Counter
from datetime import date
from functools import lru_cache
from urllib.parse import unquote, urlsplit

_MOST_SEGMENTS = 12
_MOST_PARAMETERS = 6

_NOT_A_PAGE = re.compile(
    r"\.(?:jpe?g|png|gif|webp|avif|heic|svg|ico|bmp|tiff?|psd|mp[34]|m4[av]|og[gv]|opus|wav|flac|midi?|mov|avi"
    r"|mkv|webm|swf|pdf|ps|eps|epub|mobi|docx?|xlsx?|pptx?|od[tsp]|zip|t?gz|bz2|xz|7z|rar|tar|exe|msi|dmg|iso"
    r"|apk|deb|rpm|jar|bin|css|js|json|xml|rss|atom|opml|csv|ipynb|patch|diff|gpx|kml|ics|asc|sig|stl"
    r"|woff2?|ttf|otf|wasm)$",
    re.IGNORECASE,
)
_ACTION = re.compile(
    r"/(?:wp-admin|wp-json|wp-login\.php|xmlrpc\.php|cdn-cgi|trackback|log-?(?:in|out)|sign-?(?:in|up|out)"
    r"|(?:ucp|posting|memberlist|search|member|newreply|newthread|printthread|sendmessage|report|cron)\.php"
    r"|(?:robots|humans|llms(?:-full)?|security|ads|license|requirements)\.txt|attachment/[^/]+)(?:[/?]|$)|/feed/?$"
    r"|[?&](?:share|like_comment|showComment|add-to-cart|attachment_id|oldid|diff|curid|printable|redlink|veaction|mobileaction|rev"
    r"|C=[NMSD](?=[;&]O))[=;&]"
    r"|[?&;](?:action|do)=(?:edit\w*|history|log(?:in|out)|register|reply|quote|delete|diff|revisions|info|raw|purge"
    r"|(?:un)?watch|print\w*|search|profile|backlink|export\w*|media|recent|index|upload|browse|source|credits|cite)\b"
    # MediaWiki's tool and file pages, as its larger languages name them.
    r"|[/=](?:special|spezial|especial|spécial|speciale?|speciaal|specjalna|служебная|特別|特殊|विशेष"
    r"|file|image|datei|archivo|fichier|ファイル|文件|template|mediawiki):",
    re.IGNORECASE,
)
_CALENDAR = re.compile(
    r"(?:\b(?:cal|[ck]alend[ae]r\w*|agenda|events?)(?:\.\w+)?[/?][^#]*?|[?&](?:year|month|week|day|date|ym)=)"
    r"(?<!\d)((?:19|2\d)\d\d)(?:[-/_]?\d\d?){0,2}(?:/?$|[&?])",
    re.IGNORECASE,
)


@lru_cache(maxsize=16_384)
def is_worth_fetching(url: str) -> bool:
    parts = urlsplit(url)
    segments = [segment for segment in parts.path.split("/") if segment]
    return not (
        _NOT_A_PAGE.search(parts.path)
        or _ACTION.search(unquote(f"{parts.path}?{parts.query}" if parts.query else parts.path))
        or len(segments) > _MOST_SEGMENTS
        or parts.query.count("&") >= _MOST_PARAMETERS
        or _repeats(segments)
        or (calendar_year(url) or 0) > date.today().year + 1
    )


def calendar_year(url: str) -> int | None:
    """The year that an address shows, if it looks like a leaf of a calendar."""
    match = _CALENDAR.search(url)
    return int(match[1]) if match else None


def _repeats(segments: list[str]) -> bool:
    """A relative link on a server that answers every path gives /a/b/a/b/a/b. Dates repeat honestly."""
    counts = Counter(segment for segment in segments if not (segment.isdigit() and len(segment) <= 2))
    return max(counts.values(), default=0) >= 3
