"""OPML and bookmark files. They are scanned, not parsed, so that a broken line costs only itself."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace

from hearch.formats.entries import Problem, SiteEntry, site_entry
from hearch.store.scopes import ScopeKind

SCOPE_ATTRIBUTE = "hearchScope"

_SCOPES = {kind.value: kind for kind in (ScopeKind.PATH, ScopeKind.PAGE)}
# A quote left open ends at the next outline. A description with raw HTML in it has a `>` before the end.
_OUTLINE = re.compile(r"<!--.*?(?:-->|\Z)|<outline\b((?:[^<]++|<(?!/?outline\b|/body|!--))*+)", re.I | re.S)
_BOOKMARK = re.compile(r"""<!--.*?(?:-->|\Z)|<(?:a|post)\s((?:"[^"\n]*+"|[^<>])*+)>?([^<]*)""", re.I | re.S)
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))""")
_ENTITY = re.compile(r"&#?\w{1,32};")
# Every browser ships with a few of these; they are not the user's mistakes.
_BROWSER_OWN = ("place:", "javascript:", "about:", "chrome:", "edge:", "brave:", "vivaldi:", "opera:")


def read_opml(text: str) -> Iterator[SiteEntry | Problem]:
    for place, match in _with_lines(_OUTLINE, text):
        fields = _attributes(match[1])
        url, feed = fields.get("htmlurl") or fields.get("url", ""), fields.get("xmlurl", "")
        is_meant_as_site = fields.get("type", "").lower() in ("rss", "atom", "link") and "/>" in match[1]
        if url or feed or is_meant_as_site:
            row = site_entry(place, url, feed, fields.get("title") or fields.get("text", ""))
            scope = _SCOPES.get(fields.get(SCOPE_ATTRIBUTE.lower(), ""))
            yield replace(row, scope=scope) if isinstance(row, SiteEntry) else row


def read_bookmarks(text: str) -> Iterator[SiteEntry | Problem]:
    for place, match in _with_lines(_BOOKMARK, text):
        fields = _attributes(match[1])
        url = fields.get("href", "").strip()
        if not url or url.lower().startswith(_BROWSER_OWN):
            continue
        # A relative link in a saved page must not pass for a host name.
        if ":" not in url:
            yield Problem(place, f"{url[:200]!r} is not a whole address")
        else:
            yield site_entry(
                place,
                url,
                fields.get("feedurl", ""),
                html.unescape(match[2]).strip() or fields.get("description", ""),
            )


def _with_lines(tags: re.Pattern[str], text: str) -> Iterator[tuple[str, re.Match[str]]]:
    line, counted = 1, 0
    for match in tags.finditer(text):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        if match[1] is not None:
            yield f"line {line}", match


def _attributes(tag: str) -> dict[str, str]:
    """Only whole entities are undone, since `&copy=1` in an address is a parameter."""
    return {
        name.lower(): _ENTITY.sub(lambda entity: html.unescape(entity[0]), "".join(values))
        for name, *values in reversed(_ATTRIBUTE.findall(tag))
    }
