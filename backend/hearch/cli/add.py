"""Adding sites, and waiting for them."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from hearch.cli.output import counted, printable, progress_bar, say
from hearch.errors import HearchError, InputError

if TYPE_CHECKING:
    from hearch.api import AddedSite

commands = typer.Typer()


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
    from hearch.api import Hearch

    flags: dict[Literal["site", "path", "page"], bool] = {"site": site, "path": path, "page": page}
    scopes = [scope for scope, is_set in flags.items() if is_set]
    if len(scopes) > 1:
        raise InputError("choose one of --site, --path and --page")
    queued, failures = [], []
    with Hearch(progress=progress_bar) as library:
        for address in addresses:
            try:
                queued.append(added := library.add(address, *scopes))
            except InputError as error:
                failures.append(str(error))
                continue
            if added.warning:
                say(f"{added.warning} Adding {added.address}")
            if not wait:
                print(f"{printable(added.site)}: queued")
        if queued and wait:
            failures += _report(library.wait(*queued))
        elif queued and not library.is_served:
            say("Hearch is not running. It crawls once you start `hearch`, or add with --wait.")
    if failures:
        raise HearchError(" | ".join(failures))


def _report(crawled: list["AddedSite"]) -> list[str]:
    """Prints the sites that have pages, and returns what went wrong with the others."""
    for each in (each for each in crawled if each.pages):
        print(f"{printable(each.site)}: {counted(each.pages, 'page')}")
        for remark in filter(None, (each.problem, each.warning)):
            say(f"{each.site}: {remark}")
    return [f"{each.site}: {each.problem}" for each in crawled if not each.pages]
