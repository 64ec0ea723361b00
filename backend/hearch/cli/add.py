"""Adding sites, and waiting for them."""

import time
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

import typer

from hearch.cli.output import counted, printable, progress_bar, say
from hearch.errors import HearchError, InputError

if TYPE_CHECKING:
    from hearch.library import Library
    from hearch.store.sites import Site

commands = typer.Typer()

_POLL_SECONDS = 0.2
_OFFLINE_PATIENCE_SECONDS = 3


@commands.command()
def add(
    addresses: Annotated[list[str], typer.Argument(metavar="URL...")],
    wait: Annotated[
        bool, typer.Option("--wait", help="Return when they are crawled and searchable.")
    ] = False,
    site: Annotated[bool, typer.Option("--site", help="The whole site, whatever the address.")] = False,
    path: Annotated[bool, typer.Option("--path", help="Only what lies under each address.")] = False,
    page: Annotated[bool, typer.Option("--page", help="Only these pages.")] = False,
) -> None:
    """Add sites. One that is already there is checked for changes."""
    from hearch.library import Library
    from hearch.locks import SERVER_LOCK, is_held
    from hearch.sites.curation import add_site
    from hearch.store.scopes import ScopeKind

    asked = [kind for kind, is_set in (("site", site), ("path", path), ("page", page)) if is_set]
    if len(asked) > 1:
        raise InputError("choose one of --site, --path and --page")
    library, queued, failures = Library(), [], []
    for address in addresses:
        try:
            addition = add_site(library.db, address, ScopeKind(asked[0]) if asked else None, refresh=True)
        except InputError as error:
            failures.append(str(error))
            continue
        queued.append(addition.address)
        if addition.notice:
            say(f"{addition.notice} Adding {printable(addition.address)}")
        if not wait:
            print(f"{printable(addition.site.name)}: queued")
    if queued and wait:
        failures += _report(_wait_for(library, queued))
    elif queued and not is_held(library.settings.home, SERVER_LOCK):
        say("Hearch is not running. It crawls once you start `hearch`, or add with --wait.")
    if failures:
        raise HearchError(" | ".join(failures))


def _wait_for(library: "Library", addresses: list[str]) -> list["Site"]:
    from hearch.background.stages import CRAWLING_ADDITIONS, INDEXING
    from hearch.background.supervisor import Supervisor
    from hearch.crawl import budget, outages
    from hearch.crawl.discovery.site_rank import rank_sites
    from hearch.locks import SERVER_LOCK, is_held
    from hearch.sites.curation import find_site
    from hearch.sites.reports import is_working
    from hearch.store import frontier

    db, started = library.db, time.time()
    # If the indexer fails, the crawl still runs to its end, and catching up then names the cause.
    crawler, indexer = Supervisor(library, [CRAWLING_ADDITIONS]), Supervisor(library, [INDEXING])
    with closing(crawler), closing(indexer), progress_bar("Crawling") as progress:
        while True:
            # Looked up by address each time, since a site may move or merge while it is crawled.
            found = list({site.id: site for site in (find_site(db, url) for url in addresses)}.values())
            if not (working := list(filter(is_working, found))):
                break
            if (allowance := budget.allowance(db, library.settings)).ceiling is None:
                raise HearchError(f"queued, but not crawled. {allowance.message}")
            if (outage := outages.current(db)) and outage.checked_at > started + _OFFLINE_PATIENCE_SECONDS:
                raise HearchError(f"queued, but not crawled. {outages.MESSAGE} `hearch doctor` says more.")
            if not is_held(library.settings.home, SERVER_LOCK):
                crawler.tend()
                indexer.tend()
            if crawler.problem:
                raise HearchError(crawler.problem)
            known = sum(frontier.known(db, site.id) for site in found)
            progress(known - sum(frontier.waiting(db, site.id) for site in working), known)
            time.sleep(_POLL_SECONDS)
    rank_sites(db)
    with progress_bar("Indexing") as progress:
        library.catch_up(progress)
    return found


def _report(added: list["Site"]) -> list[str]:
    """Prints the sites that have pages, and returns what went wrong with the others."""
    from hearch.store.sites import Preference

    failures = []
    for site in added:
        if site.preference is Preference.BLOCK or not site.pages:
            failures.append(f"{site.name}: {site.problem or 'it is blocked.'}")
            continue
        print(f"{printable(site.name)}: {counted(site.pages, 'page')}")
        for remark in filter(None, (site.problem, site.warning)):
            say(f"{site.name}: {remark}")
    return failures
