"""Named tokens, for the members of a shared server."""

from typing import Annotated

import typer

from hearch.cli.output import AsJson, print_json, say

commands = typer.Typer()
_tokens = typer.Typer(help="Issue and revoke tokens for the members of a shared server.")
commands.add_typer(_tokens, name="tokens")


@_tokens.command()
def add(
    name: str,
    curate: Annotated[bool, typer.Option("--curate", help="May also add, block and remove sites.")] = False,
) -> None:
    """Print a new token, which may only read unless --curate is given."""
    from hearch.library import Library
    from hearch.store import tokens

    library = Library()
    token = tokens.issue(library.db, name, tokens.Role.CURATE if curate else tokens.Role.READ)
    print(token)
    if library.settings.public_url:
        say(f"It is shown only now. Sign-in link: {library.settings.public_url.rstrip('/')}/?token={token}")


@_tokens.command("list")
def list_tokens(as_json: AsJson = False) -> None:
    """List the tokens by name."""
    from hearch.library import Library
    from hearch.store import tokens

    issued = tokens.every(Library().db)
    if as_json:
        print_json(issued)
        return
    for token in issued:
        print("{name:<24} {role:<7} {created}".format_map(token))


@_tokens.command()
def revoke(name: str) -> None:
    """End a token at once."""
    from hearch.library import Library
    from hearch.store import tokens

    tokens.revoke(Library().db, name)
    say(f"The token {name} is revoked.")
