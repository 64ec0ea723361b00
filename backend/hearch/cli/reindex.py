"""hearch reindex."""

import sys
from typing import Annotated

import typer

commands = typer.Typer()


@commands.command()
def reindex(
    vectors: Annotated[bool, typer.Option("--vectors", help="Embed every page again, too.")] = False,
) -> None:
    """Build the index again from the stored pages. A running server answers from the old one meanwhile."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from hearch.library import Library
    from hearch.locks import SERVER_LOCK, is_held

    library = Library()
    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True)
    ) as bars:
        words = bars.add_task("Words", total=None)
        library.index.rebuild(lambda done, total: bars.update(words, completed=done, total=total))
        if vectors:
            library.index.vectors.clear()
        if not library.index.is_embedded() and not is_held(library.settings.home, SERVER_LOCK):
            meaning = bars.add_task("Meaning", total=None)
            library.index.embed(
                progress=lambda done, total: bars.update(meaning, completed=done, total=total)
            )
    print(f"{sum(library.searcher.languages().values()):,} pages are searchable.", file=sys.stderr)
