"""Addresses: the one to fetch, the key that unites its twins, and the site that it belongs to."""

import hashlib
import ipaddress
import re
import threading
from functools import cache, lru_cache
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote, urljoin, urlsplit, urlunsplit

from hearch.errors import InputError
from hearch.page import platforms

if TYPE_CHECKING:
    from tldextract import ExtractResult, TLDExtract

MAX_URL_LENGTH = 2048

# The pages of a site share most of their links.
_REMEMBERED_LINKS = 8192
_DEFAULT_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"(?:[a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}")
_URL_SAFE = "%/:@!$&'()*+,;=?[]~|^"
# Not index.php: old sites put a splash page at / and the real front page there.
_INDEX_FILE = re.compile(r"(?:/(?:index|default)\.html?|/)+$", re.IGNORECASE)
_VISITOR_ID = (
    r"(?:(?:php|j|asp)?sess(?:ion)?_?id\w*|oscsid|zenid|cfid|cftoken)=[^&;/]*"
    r"|(?:s|sid|sess|session)=[0-9a-z]{24,}"
)
_VISITOR_ID_IN_PATH = re.compile(rf";(?:{_VISITOR_ID})", re.IGNORECASE)
_VISITOR_ID_IN_QUERY = re.compile(_VISITOR_ID, re.IGNORECASE)
_TRACKING = re.compile(
    r"(?:utm_\w+|fbclid|gclid|dclid|msclkid|yclid|igshid|mc_[ce]id|_ga|_hsenc|_hsmi|ref_src|replytocom"
    rf")(?:=|$)|ref=[\w-]+(?:\.[\w-]+)+$|(?:{_VISITOR_ID})$",
    re.IGNORECASE,
)
_ESCAPE = re.compile(r"%[0-9a-fA-F]{2}")
_USER_FOLDER = re.compile(r"/(?:~|%7[eE]|@)[^/]+")
# Medium and its like serve a writer's feed at /feed/@name, and Mastodon at /@name.rss or /users/name.rss.
_WRITERS_FEED = re.compile(r"/(?:feed/@([^/]+)/?|(?:@|users/)([^/]+)\.(?:rss|atom))$")
_NO_WRITER = re.compile(
    r"/(?:tags?|topics?|search|about|login|signin|me?|p|t|_|robots\.txt|favicon\.ico)(?:/|$)"
)
_FEED_SERVICES = re.compile(r"(?:feeds2?|feedproxy)\.(?:feedburner|google)\.com|(?:feeds\.)?feedpress\.me")
_OTHER_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*:(?!\d+(?:[/?#]|$))", re.IGNORECASE)
# These hosts give every customer a subdomain, but are missing from the public suffix list.
_PLATFORMS_NOT_LISTED = (
    "wordpress.com",
    "neocities.org",
    "tumblr.com",
    "substack.com",
    "livejournal.com",
    "micro.blog",
    "medium.com",
)

_loading = threading.Lock()


def absolute(href: str, base: str = "") -> str | None:
    """The web address that a link leads to, without its fragment, or None if it leads to none.

    Nothing that a server might care about is changed, so this is the address to fetch.
    """
    if len(href) > MAX_URL_LENGTH:
        return None
    try:
        parts = urlsplit(urljoin(base, href.strip()))
        host, port = _ascii_host(parts.hostname or ""), parts.port
        path, query = quote(parts.path or "/", _URL_SAFE), quote(parts.query, _URL_SAFE)
    except ValueError:
        return None
    if parts.scheme not in _DEFAULT_PORTS or not host:
        return None
    authority = host if port in (None, _DEFAULT_PORTS[parts.scheme]) else f"{host}:{port}"
    url = urlunsplit((parts.scheme, authority, path, query, ""))
    return url if len(url) <= MAX_URL_LENGTH else None


def typed_address(text: str) -> str:
    """An address as a person types it: the scheme may be missing."""
    text = text.strip()
    if len(text) > MAX_URL_LENGTH:
        raise InputError(f"an address may have at most {MAX_URL_LENGTH} characters")
    has_scheme = _OTHER_SCHEME.match(text)
    url = absolute(text if has_scheme else f"https://{text.removeprefix('//')}")
    if url is None or (not has_scheme and not re.search(r"[.:]", host_of(url))):
        raise InputError(f"{text[:200]!r} is not an http or https address")
    return with_route(url, text)


def host_of(url: str) -> str:
    """The host with its port, if that is not the default."""
    return urlsplit(url).netloc


def server_of(url: str) -> str:
    """The name that politeness goes by. A host and its www twin are nearly always one machine."""
    return host_of(url).removeprefix("www.")


def origin_of(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}"


@lru_cache(maxsize=_REMEMBERED_LINKS)
def url_key(url: str) -> str:
    """Equal for twins by scheme, www, slash, index file, escaping or tracking parameters. Never fetch it."""
    parts = urlsplit(url)
    path = _INDEX_FILE.sub("", _ESCAPE.sub(_plain_escape, _VISITOR_ID_IN_PATH.sub("", parts.path)))
    kept = sorted(pair for pair in parts.query.split("&") if pair and not _TRACKING.match(pair))
    key = _bare_host(parts.netloc) + path + (f"?{'&'.join(kept)}" if kept else "")
    return with_route(key, url)


def without_visitor_id(url: str) -> str:
    """Forums give each new visitor an id in every link, and serve the same page without it."""
    if "=" not in url:
        return url
    parts = urlsplit(url)
    kept = [pair for pair in parts.query.split("&") if not _VISITOR_ID_IN_QUERY.fullmatch(pair)]
    return urlunsplit(parts._replace(path=_VISITOR_ID_IN_PATH.sub("", parts.path), query="&".join(kept)))


def key_hash(key: str) -> int:
    """A key in the 64 bits that the store keeps of it."""
    return int.from_bytes(hashlib.blake2b(key.encode(), digest_size=8).digest(), "little", signed=True)


def with_route(url: str, href: str) -> str:
    """The address with the link's fragment, if that names a page of a site which scripts draw."""
    fragment = href.strip().partition("#")[2]
    is_route = fragment.startswith(("/", "!")) and fragment.strip("/!")
    return f"{url.partition('#')[0]}#{quote(fragment, _URL_SAFE)}"[:MAX_URL_LENGTH] if is_route else url


@lru_cache(maxsize=_REMEMBERED_LINKS)
def site_of(url: str) -> str:
    """A site is a host without www, or one person's folder on it, such as /~user/."""
    return _bare_host(host_of(url)) + unquote(_tenant_folder(url))


def site_root(url: str) -> str:
    return f"{origin_of(url)}{_tenant_folder(url)}/"


def is_feed_service(url: str) -> bool:
    """Whether the host serves the feeds of sites that live elsewhere."""
    return bool(_FEED_SERVICES.fullmatch(host_of(url)))


def is_on_large_platform(url: str) -> bool:
    """A writer's own folder or subdomain there is not."""
    return not _tenant_folder(url) and platforms.is_large(owner_at(url))


def _tenant_folder(url: str) -> str:
    path = urlsplit(url).path
    if feed := _WRITERS_FEED.match(path):
        return f"/@{feed[1] or feed[2]}"
    if folders := is_feed_service(url) or platforms.writer_folders(server_of(url)):
        path = path.removeprefix("/feed") if path.startswith("/feed/") else path
        folder = None if _NO_WRITER.match(path) else re.match(rf"(?:/[^/]+){{{folders:d}}}", path)
    else:
        folder = _USER_FOLDER.match(path)
    return folder[0] if folder else ""


def owner_at(url: str) -> str:
    """As `owner_of`, but a name under no known suffix, or an address with its port, stands for itself."""
    return _registered(host_of(url), with_tenants=True)


def domain_of(url: str) -> str:
    """The registered domain, which a platform's tenants share."""
    return _registered(host_of(url), with_tenants=False)


@lru_cache(maxsize=4096)
def _registered(host: str, with_tenants: bool) -> str:
    name = host.partition(":")[0]
    if host.startswith("[") or name.replace(".", "").isdigit() or "." not in name:
        return host
    suffix = _split(name, with_tenants).suffix or name.rpartition(".")[2]
    if suffix in _PLATFORMS_NOT_LISTED and not with_tenants:
        return suffix
    return ".".join(name.split(".")[-suffix.count(".") - 2 :])


@lru_cache(maxsize=4096)
def owner_of(host: str) -> str:
    """The registered domain. Each tenant of github.io and the like counts as its own."""
    parts = _split(host, with_tenants=True)
    return parts.top_domain_under_public_suffix or parts.domain


def _split(host: str, with_tenants: bool) -> "ExtractResult":
    # Otherwise each of a crawl's first threads would load the list for itself.
    with _loading:
        return _suffix_list()(host, include_psl_private_domains=with_tenants)


@cache
def _suffix_list() -> "TLDExtract":
    from tldextract import TLDExtract

    return TLDExtract(suffix_list_urls=(), cache_dir=None, extra_suffixes=_PLATFORMS_NOT_LISTED)


def _ascii_host(host: str) -> str:
    if ":" in host:
        return f"[{ipaddress.IPv6Address(host).compressed}]"
    host = host.rstrip(".")
    if not host.isascii():
        import idna

        host = idna.encode(host, uts46=True).decode()
    return host if len(host) <= 253 and _HOST.fullmatch(host) else ""


def _bare_host(authority: str) -> str:
    bare = authority.removeprefix("www.")
    return bare if "." in bare else authority


def _plain_escape(escape: re.Match[str]) -> str:
    character = chr(int(escape[0][1:], 16))
    is_plain = character.isascii() and (character.isalnum() or character in "-._~!$'()*,;:@")
    return character if is_plain else escape[0].upper()
