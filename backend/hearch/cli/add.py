"""Adding sites, and waiting for them."""

from typing import Annotated, Literal

import typer

from hearch.cli.output import counted, printable, progress_bar, say
from hearch.errors import HearchError, InputError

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
    library, queued, failures = Hearch(progress=progress_bar), [], []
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
    if queued and not wait and not library.is_served:
        say("Hearch is not running. It crawls once you start `hearch`, or add with --wait.")
    for crawled in library.wait(*queued) if queued and wait else ():
        if not crawled.pages:
            failures.append(f"{crawled.site}: {crawled.problem}")
            continue
        print(f"{printable(crawled.site)}: {counted(crawled.pages, 'page')}")
        for remark in filter(None, (crawled.problem, crawled.warning)):
            say(f"{crawled.site}: {remark}")
    if failures:
        raise HearchError(" | ".join(failures))
