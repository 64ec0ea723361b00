"""What `hearch doctor` looks at. Each check returns one line, or raises with the cause and the cure."""

import secrets
import shutil
import socket
from collections.abc import Callable

import requests

from hearch.cli.output import counted
from hearch.crawl import budget
from hearch.crawl.fetch.check import check_network
from hearch.errors import HearchError
from hearch.explore.llm.check import check_llm
from hearch.index.opensearch.check import check_cluster
from hearch.library import Library
from hearch.network.session import Session
from hearch.page.urls import origin_of, typed_address
from hearch.rank import minilm
from hearch.store import overview, pairings, subscriptions
from hearch.store.sites import Origin
from hearch.web.token import owner_token, proof, running_address

_LEAST_FREE_MB = 200
_SITES_TRIED = 2
"""In each state: the user's own that fail, and then any that may work."""


def _store(library: Library) -> str:
    db = library.db
    if (verdict := db.value("PRAGMA quick_check")) != "ok":
        raise HearchError(
            f"{db.path} is damaged ({verdict[:200]}); `hearch restore` puts a backup in its place"
        )
    counts = overview.counts(db)
    return f"{counted(counts.pages, 'page')} from {counted(counts.sites, 'site')} in {db.path}"


def _disk(library: Library) -> str:
    free = shutil.disk_usage(library.settings.home).free // budget.MEGABYTE
    if free < _LEAST_FREE_MB:
        raise HearchError(f"only {free} MB are free; make room, or lower disk_budget_mb")
    used = budget.disk_bytes(library.db, library.settings) // budget.MEGABYTE
    return f"{used:,} of {library.settings.disk_budget_mb:,} MB used; {free:,} MB free on the disk"


def _index(library: Library) -> str:
    library.index.update()
    reader = library.index.engine.reader()
    pages = reader.statistics.pages
    if reader.notice:
        raise HearchError(reader.notice)
    return f"{pages:,} pages are searchable"


def _models(library: Library) -> str:
    library.index.vectors.encoder.encode(["a test"])
    if notice := library.searcher.search("a test").notice:
        raise HearchError(notice)
    return "the encoder works" + ("" if library.index.is_embedded() else "; some pages still wait for it")


def _careful(_: Library) -> str:
    """Hearch works without it, so its absence is no failure."""
    problem = minilm.problem()
    return f"searching without it: {problem}" if problem else "a model reads the panel's results"


def _server(library: Library) -> str:
    settings = library.settings
    address = running_address(settings.home)
    if address is None:
        try:
            # Bound as the server binds it, since a stopped server's connections linger for a minute.
            socket.create_server(("127.0.0.1", settings.port)).close()
        except OSError:
            raise HearchError(f"not running, and port {settings.port} is taken; set another port") from None
        return "not running; `hearch` starts it"
    challenge = secrets.token_hex(8)
    with Session() if address.startswith("https:") else requests.Session() as session:
        session.trust_env = False
        answer = session.get(f"{address}/api/v1/health", params={"challenge": challenge}, timeout=10).json()
    if answer.get("proof") != proof(owner_token(settings.home), address.partition("//")[2], challenge):
        raise HearchError(f"the server at {address} has another token; restart it")
    return f"version {answer['version']} answers at {address}"


def _extension(library: Library) -> str:
    if count := pairings.count(library.db):
        return f"{count} paired"
    return "none paired; load the folder that `hearch extension` prints, then open `hearch link`"


def network(library: Library, url: str = "") -> str:
    urls = [typed_address(url)] if url else []
    for state in () if url else ("failed", "ready", "crawling", "queued", "candidate"):
        origin = "user" if state == "failed" else ""
        found = overview.matching_sites(library.db, state=state, origin=origin, limit=_SITES_TRIED)[0]
        urls += [site.url for site in found if site.origin is not Origin.IMPORT]
    origins = list(dict.fromkeys(map(origin_of, urls)))
    return check_network(origins[: 2 * _SITES_TRIED], library.settings.allow_private)


def _crawl(library: Library) -> str:
    remarks = [budget.allowance(library.db, library.settings).message or "free to run."]
    if failing := overview.matching_sites(library.db, state="failed", origin="user", limit=0)[1]:
        remarks.append(f"{failing} of your sites cannot be read; `hearch sites` says why.")
    remarks += [
        f"{listed.title}: {listed.problem}." for listed in subscriptions.every(library.db) if listed.problem
    ]
    return " ".join(remarks)


CHECKS: dict[str, Callable[[Library], str]] = {
    "store": _store,
    "disk": _disk,
    "opensearch": lambda library: check_cluster(library.settings),
    "index": _index,
    "models": _models,
    "careful": _careful,
    "server": _server,
    "extension": _extension,
    "network": network,
    "crawl": _crawl,
    "llm": lambda library: check_llm(library.settings),
}
