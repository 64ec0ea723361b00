"""One HTTP request, with its caps, and the closed set of ways that it can end."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

import requests
import urllib3.exceptions

from hearch import __version__
from hearch.crawl.fetch.addresses import PrivateAddressError, refuse_private_literal
from hearch.crawl.fetch.transport import Session, deadline
from hearch.network.faults import Fault, fault_of, retry_after
from hearch.network.proxies import proxy_for
from hearch.page.urls import absolute, host_of

PRODUCT = "Hearch"
USER_AGENT = f"{PRODUCT}/{__version__} (a personal search engine for the small web; obeys robots.txt)"
MAX_REDIRECTS = 5
MAX_SECONDS = 40.0

_CONNECT_AND_READ_SECONDS = (8, 20)
_CHUNK_BYTES = 65_536
_SHORT_BODY_BYTES = 16_384
_ENCODINGS = ("gzip", "deflate", "br", "zstd")
_CHALLENGE_HEADERS = ("cf-mitigated", "x-vercel-mitigated", "x-amzn-waf-action", "sg-captcha", "x-dd-b")
_NOT_TEXT = ("image/", "video/", "audio/", "font/", "application/pdf", "application/zip")


@dataclass(frozen=True, slots=True)
class Wanted:
    max_bytes: int
    """Counted after decompression."""
    cut_when_longer: bool = False
    text_only: bool = True


@dataclass(frozen=True, slots=True)
class Fetched:
    content: bytes
    content_type: str
    etag: str = ""
    last_modified: str = ""
    robots_tag: str = ""


@dataclass(frozen=True, slots=True)
class Unchanged:
    pass


@dataclass(frozen=True, slots=True)
class Redirected:
    url: str
    permanent: bool


@dataclass(frozen=True, slots=True)
class Gone:
    reason: str
    is_deliberate: bool = False
    """A 410, which no wall and no broken server sends."""


@dataclass(frozen=True, slots=True)
class Forbidden:
    """The site, or the guard against private addresses, says no."""

    reason: str
    by_guard: bool = False


@dataclass(frozen=True, slots=True)
class Unreadable:
    reason: str


@dataclass(frozen=True, slots=True)
class Failed:
    """Worth trying again later."""

    reason: str
    page_only: bool = False
    """The fault may lie with this page, and not with the whole server."""
    retry_after: float = 0
    is_rate_limit: bool = False
    is_unanswered: bool = False
    """Nothing came from the site itself, so the fault may lie with the network."""
    is_local: bool = False
    """The request never left: there is no route, or the proxy is down."""
    fault: Fault | None = None
    """What went wrong with the connection, if that is the cause."""


class Wall(StrEnum):
    CHALLENGE = "challenge"
    PORTAL = "portal"
    PARKED = "parked"
    SOFT_404 = "soft_404"
    SHELL = "shell"
    CATCH_ALL = "catch_all"
    """One page at every address, with no mark of which kind it is."""
    DETOUR = "detour"
    """A redirect to another site that does not move this one."""
    SITE_WIDE = "site_wide"


@dataclass(frozen=True, slots=True)
class Walled:
    """Something else answered in the page's place. It is never stored, and never removes a page."""

    wall: Wall
    reason: str
    copies: tuple[str, ...] = ()
    """Where the same answer was taken for a page before it gave itself away."""


Answer = Fetched | Unchanged | Redirected | Gone | Forbidden | Unreadable | Failed | Walled


class Fetcher:
    """Follows no redirect and asks no robots.txt: PoliteClient does."""

    def __init__(
        self, allow_private: bool, max_seconds: float = MAX_SECONDS, headers: Mapping[str, str] | None = None
    ) -> None:
        self._allow_private = allow_private
        self._max_seconds = max_seconds
        self._session = Session(allow_private)
        self._session.headers.update({"User-Agent": USER_AGENT, "Accept-Encoding": ", ".join(_ENCODINGS)})
        self._session.headers.update(headers or {})

    def get(self, url: str, wanted: Wanted, etag: str = "", last_modified: str = "") -> tuple[Answer, int]:
        """The answer, and how many bytes of body came over the network for it."""
        headers = {"If-None-Match": etag, "If-Modified-Since": last_modified}
        answer: Answer
        downloaded = 0
        with deadline(self._max_seconds) as limit:
            try:
                if not self._allow_private:
                    refuse_private_literal(url)
                with self._session.get(
                    url,
                    headers={name: value for name, value in headers.items() if value},
                    stream=True,
                    timeout=_CONNECT_AND_READ_SECONDS,
                ) as response:
                    answer = _answer(response, url, wanted)
                    downloaded = response.raw.tell()
            except PrivateAddressError as error:
                answer = Forbidden(str(error), by_guard=True)
            except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
                answer = _failure(url, error)
        if limit.has_passed:
            reason = f"{host_of(url)} took more than {self._max_seconds:g} s to answer"
            answer = Failed(reason, page_only=True, fault=Fault.TIMEOUT)
        return answer, downloaded

    def close(self) -> None:
        self._session.close()


def _answer(response: requests.Response, url: str, wanted: Wanted) -> Answer:
    status, headers = response.status_code, response.headers
    if any(name in headers for name in _CHALLENGE_HEADERS):
        return Walled(Wall.CHALLENGE, f"{host_of(url)} answers with a bot challenge")
    if status == 511:
        return Walled(Wall.PORTAL, f"{host_of(url)} is behind a network's sign-in page (a captive portal)")
    if status == 407 and url.startswith("http:") and proxy_for(url):
        return _unconnected(url, Fault.PROXY_LOGIN)
    if status in (200, 203):
        return _content(response, url, wanted)
    # Reading a short body to its end keeps the connection open for the next request.
    response.raw.read(_SHORT_BODY_BYTES, decode_content=False)
    reason = f"{url} answered HTTP {status}"
    if status == 304:
        return Unchanged()
    if status in (301, 302, 303, 307, 308):
        target = absolute(_location(headers), url) if headers.get("Location") else None
        return (
            Redirected(target, status in (301, 308)) if target else Unreadable(f"{url} redirects off the web")
        )
    if status in (404, 410):
        return Gone(reason, is_deliberate=status == 410)
    if status in (401, 402, 403, 451):
        return Forbidden(reason)
    if status in (408, 429) or status >= 500:
        return Failed(
            reason,
            page_only=status == 500,
            retry_after=retry_after(headers),
            is_rate_limit=status == 429,
            is_unanswered=status in (502, 503, 504),
        )
    return Unreadable(reason)


def _content(response: requests.Response, url: str, wanted: Wanted) -> Fetched | Unreadable:
    headers = response.headers
    content_type = headers.get("Content-Type", "")
    if wanted.text_only and content_type.lower().startswith(_NOT_TEXT):
        return Unreadable(f"{url} is not a web page ({content_type[:60]})")
    encodings = {
        name.strip().removeprefix("x-") for name in headers.get("Content-Encoding", "").lower().split(",")
    }
    if encodings & {"compress", "dcb", "dcz", "lzma", "xz", "bzip2"}:
        return Unreadable(f"{url} is compressed in a way that Hearch cannot read")
    content = bytearray()
    while len(content) <= wanted.max_bytes and (
        chunk := response.raw.read(_CHUNK_BYTES, decode_content=True)
    ):
        content += chunk
    if len(content) > wanted.max_bytes and not wanted.cut_when_longer:
        return Unreadable(f"{url} is larger than {wanted.max_bytes // 1000:,} kB")
    return Fetched(
        bytes(content[: wanted.max_bytes]),
        content_type,
        _validator(headers, "ETag"),
        _validator(headers, "Last-Modified"),
        headers.get("X-Robots-Tag", ""),
    )


def _location(headers: Mapping[str, str]) -> str:
    # Headers arrive as Latin-1, but servers put UTF-8 in this one.
    try:
        return headers["Location"].encode("latin-1").decode()
    except UnicodeError:
        return headers["Location"]


def _validator(headers: Mapping[str, str], name: str) -> str:
    value = headers.get(name, "").strip()
    return value if value.isascii() and value.isprintable() and len(value) <= 200 else ""


def _failure(url: str, error: Exception) -> Failed:
    fault = fault_of(error)
    if fault is Fault.UNREACHABLE and isinstance(error, requests.exceptions.SSLError):
        fault = Fault.BAD_CERTIFICATE
    if fault is Fault.UNREACHABLE and isinstance(error, urllib3.exceptions.HTTPError):
        is_unanswered = not isinstance(error, ValueError | urllib3.exceptions.DecodeError)
        return Failed(f"{host_of(url)} sent a broken answer", is_unanswered=is_unanswered)
    is_unanswered = fault is not Fault.UNREACHABLE or not isinstance(error, ValueError)
    return replace(_unconnected(url, fault), is_unanswered=is_unanswered)


def _unconnected(url: str, fault: Fault) -> Failed:
    reason = f"{host_of(url)} {fault.description}"
    return Failed(reason, is_unanswered=True, is_local=fault.is_local, fault=fault)
