"""hearch lattice, and the commands that show what it is built from."""

from typing import TYPE_CHECKING, Annotated

import typer

from hearch.cli.output import AsJson, print_json, printable, progress_bar, say

if TYPE_CHECKING:
    from hearch.explore.explorer import Explorer

commands = typer.Typer()

FINDING_SUBJECTS = "Finding subjects"

BooleanQuery = Annotated[str, typer.Argument(help="A term, or terms joined by AND, OR, NOT and parentheses.")]


@commands.command()
def lattice(
    a: BooleanQuery, b: Annotated[str, typer.Argument(help="The term to reach.")], as_json: AsJson = False
) -> None:
    """Show the terms that lead a search for A to B."""
    found = ready_explorer().lattice(a, b)
    if as_json:
        print_json(found)
        return
    if found["message"]:
        say(found["message"])
    pages = {tuple(step["terms"]): step["pages"] for step in found["steps"]}
    for path in found["paths"]:
        print(printable(" → ".join(path)))
        for end in range(2, len(path) + 1):
            for page in pages[tuple(path[:end])][:1]:
                print(printable(f"    {path[end - 1]}: {page['title']}  {page['url']}"))
                if page["quote"]:
                    print(printable(f"        {page['quote']}"))


@commands.command()
def salient(
    query: BooleanQuery,
    limit: Annotated[int, typer.Option(min=1, help="How many terms.")] = 30,
    as_json: AsJson = False,
) -> None:
    """List the nouns and names that a query's results show, the most closely tied to it first."""
    terms = ready_explorer().salience().terms((query,))[:limit]
    if as_json:
        print_json({"terms": terms})
    elif terms:
        print(printable("\n".join(terms)))
    else:
        say("No page meets this query.")


@commands.command()
def distance(first: BooleanQuery, second: BooleanQuery, as_json: AsJson = False) -> None:
    """Measure how far apart the results of two queries are, from 0 to 1."""
    from hearch.explore.lattice.distances import ranked_distance, unranked_distance

    salience = ready_explorer(with_subjects=False).salience()
    results = salience.results((first,)), salience.results((second,))
    distances = {"ranked": ranked_distance(*results), "unranked": unranked_distance(*results)}
    if as_json:
        print_json(distances)
    else:
        print("\n".join(f"{name} {value:.3f}" for name, value in distances.items()))


@commands.command()
def install_tagger(
    source: Annotated[str, typer.Option("--from", help="A model's wheel, as a file or an address.")] = "",
) -> None:
    """Download spaCy's small English model, which tells nouns from other words better."""
    from hearch.explore.terms import tagger
    from hearch.settings import load_settings

    tagger.install(load_settings().home, source)
    say("Installed. It reads the library in the background while Hearch runs.")


def ready_explorer(with_subjects: bool = True) -> "Explorer":
    from hearch.library import Library

    library = Library()
    library.index.update()
    if with_subjects:
        with progress_bar(FINDING_SUBJECTS) as progress:
            library.explorer.catch_up(progress)
    return library.explorer
