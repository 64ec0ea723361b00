"""The command that checks a whole set-up."""

import sqlite3
from functools import partial
from typing import Annotated

import typer

from hearch.cli.output import printable
from hearch.command import as_typed
from hearch.errors import HearchError

commands = typer.Typer()


@commands.command()
def doctor(
    url: Annotated[str, typer.Argument(help="A site to try the network with.", show_default=False)] = "",
) -> None:
    """Check the store, index, server, extension, network and LLM.

    This asks a few of the library's sites for robots.txt, and with a key makes one small LLM call.
    """
    from hearch.cli.checks import CHECKS, network
    from hearch.library import Library

    library, failures = Library(), []
    checks = CHECKS.copy()
    checks["network"] = partial(network, url=url)
    for name, check in checks.items():
        try:
            mark, finding = "ok", check(library)
        except (HearchError, OSError, sqlite3.DatabaseError) as error:
            mark, finding = "FAILED", str(error)
            failures.append(f"{name}: {error}")
        print(printable(f"{mark:<7}{name:<10} {as_typed(finding)}"), flush=True)
    if failures:
        raise HearchError(" | ".join(failures))
