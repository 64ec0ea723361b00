"""hearch surprise."""

from typing import Annotated

import typer

from hearch.cli.lattice import ready_explorer
from hearch.cli.output import AsJson, print_json, printable

commands = typer.Typer()


@commands.command()
def surprise(
    query: Annotated[list[str] | None, typer.Argument(help="Step sideways from this subject.")] = None,
    url: Annotated[str, typer.Option(help="Step sideways from this page.")] = "",
    as_json: AsJson = False,
) -> None:
    """Show one good post that you have not been shown before."""
    post = ready_explorer(with_subjects=bool(query or url)).surprise(" ".join(query or []), url)
    if as_json:
        print_json(post)
        return
    route = [f"By way of: {post['via']['query']}"] if "via" in post else []
    print(printable("\n".join([post["title"], post["url"], post["snippet"], *route])))
