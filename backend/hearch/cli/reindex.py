"""hearch reindex."""

from typing import Annotated

import typer

from hearch.cli.output import progress_bar, say

commands = typer.Typer()


@commands.command()
def reindex(
    vectors: Annotated[bool, typer.Option("--vectors", help="Embed every page again, too.")] = False,
) -> None:
    """Build the index again from the stored pages. A running server answers from the old one meanwhile."""
    from hearch.explore.graph.upkeep import Subjects
    from hearch.library import Library
    from hearch.locks import SERVER_LOCK, is_held

    library = Library()
    with progress_bar("Indexing words") as progress:
        library.index.rebuild(progress)
    Subjects(library.settings, library.db).clear()
    if vectors:
        library.index.vectors.clear()
    if not is_held(library.settings.home, SERVER_LOCK):
        with progress_bar("Embedding") as progress:
            library.index.embed(progress=progress)
    say(f"{sum(library.searcher.languages().values()):,} pages are searchable.")
