"""Gathers, from the crawl's own answers, evidence of whether this computer is online."""

import threading
import time

from hearch.crawl.fetch.request import Answer, Failed, Fetched, Forbidden, Redirected, Wall, Walled
from hearch.page.urls import domain_of, origin_of

RETRY_SECONDS = 10

_WITNESSES = 3


class Connectivity:
    def __init__(self, is_offline: bool = False, witnesses: list[str] | None = None) -> None:
        self.is_offline = is_offline
        self.witnesses = witnesses or []
        """Origins on different domains whose robots.txt came lately, and so should come again."""
        self._lock = threading.Lock()
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.proven_at = self.failed_at = time.time()
        self.failures = 0
        self.silent_domains: set[str] = set()
        self.is_certain = False

    def note(self, url: str, answer: Answer) -> bool:
        """Returns whether the answer is what a dead network or a portal would give."""
        if is_silence := _is_silence(url, answer):
            with self._lock:
                self.failures += 1
                self.failed_at = time.time()
                self.silent_domains.add(domain_of(url))
                self.is_certain |= isinstance(answer, Failed) and answer.is_local
        elif _is_proof(url, answer):
            self.note_proof()
            if url.endswith("/robots.txt"):
                others = [origin for origin in self.witnesses if domain_of(origin) != domain_of(url)]
                self.witnesses = [origin_of(url), *others][:_WITNESSES]
        return is_silence

    def note_proof(self) -> None:
        with self._lock:
            self.is_offline = False
            self._start_afresh()


def _is_silence(url: str, answer: Answer) -> bool:
    match answer:
        case Failed():
            return answer.is_unanswered
        case Forbidden():
            # A hotel's network may resolve every name to its own private address.
            return answer.by_guard and not domain_of(url).partition(":")[0].replace(".", "").isdigit()
        case Redirected():
            return _is_forgeable(url) and not answer.permanent and domain_of(answer.url) != domain_of(url)
        case Walled():
            return _is_forgeable(url) and answer.wall in (Wall.PORTAL, Wall.CATCH_ALL)
    return False


def _is_proof(url: str, answer: Answer) -> bool:
    """A portal answers plain http with a page or a redirect, and cannot answer https at all."""
    if isinstance(answer, Forbidden) and answer.by_guard:
        return False
    is_page = (
        isinstance(answer, Fetched) and answer.content.lstrip()[:1] == b"<" and "html" in answer.content_type
    )
    return not (_is_forgeable(url) and (is_page or isinstance(answer, Redirected | Forbidden | Failed)))


def _is_forgeable(url: str) -> bool:
    return url.startswith("http:")
