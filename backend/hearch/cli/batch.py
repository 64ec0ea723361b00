"""hearch batch."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from urllib.parse import quote

import typer

from hearch.cli.lattice import FINDING_SUBJECTS
from hearch.cli.output import progress_bar
from hearch.cli.search import Quick

if TYPE_CHECKING:
    from hearch.library import Library

commands = typer.Typer()

_SCORE_STEP = 1e-6


@commands.command()
def batch(
    queries: Annotated[
        Path, typer.Argument(help="JSON Lines with _id and text, or TSV with the same two columns.")
    ],
    limit: Annotated[int, typer.Option(min=1, max=1000, help="Results for each query.")] = 100,
    explore: Annotated[bool, typer.Option("--explore", help="Rank as the explore route does.")] = False,
    quick: Quick = False,
) -> None:
    """Rank many queries of plain words, and print a TREC run."""
    from hearch.cli.query_files import read_queries
    from hearch.library import Library
    from hearch.rank.options import Options

    asked, options = read_queries(queries), Options(careful=not quick)
    library = Library()
    library.catch_up()
    if explore:
        with progress_bar(FINDING_SUBJECTS) as progress:
            library.explorer.catch_up(progress)
    for query_id, text in asked.items():
        if explore:
            ranking = library.explorer.ranking(text, limit, options)
        else:
            ranking = [(hit.page_id, hit.score) for hit in library.searcher.ranking(text, limit, options)]
        print("".join(_run_lines(library, query_id, ranking)), end="")


def _run_lines(library: "Library", query_id: str, ranking: list[tuple[int, float]]) -> Iterator[str]:
    from hearch.store import searching

    names = searching.public_ids(library.db, [page_id for page_id, _ in ranking])
    ceiling = float("inf")
    for rank, (page_id, score) in enumerate((each for each in ranking if each[0] in names), start=1):
        # Evaluation tools sort by score alone, so no two may tie.
        ceiling = min(round(score, 6), ceiling - _SCORE_STEP)
        yield f"{_one_field(query_id)} Q0 {_one_field(names[page_id])} {rank} {ceiling:.6f} hearch\n"


def _one_field(name: str) -> str:
    return "".join(quote(character) if character.isspace() else character for character in name)
