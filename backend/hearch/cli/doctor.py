"""The command that checks a whole set-up."""

import sqlite3

import typer

from hearch.cli.output import printable
from hearch.command import as_typed
from hearch.errors import HearchError

commands = typer.Typer()


@commands.command()
def doctor() -> None:
    """Check the store, index, server, extension and LLM. With a key, this makes one small LLM call."""
    from hearch.cli.checks import CHECKS
    from hearch.library import Library

    library, failures = Library(), []
    for name, check in CHECKS.items():
        try:
            mark, finding = "ok", check(library)
        except (HearchError, OSError, sqlite3.DatabaseError) as error:
            mark, finding = "FAILED", str(error)
            failures.append(f"{name}: {error}")
        print(printable(f"{mark:<7}{name:<10} {as_typed(finding)}"), flush=True)
    if failures:
        raise HearchError(" | ".join(failures))
