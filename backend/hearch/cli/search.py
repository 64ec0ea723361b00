"""hearch search."""

from typing import TYPE_CHECKING, Annotated

import typer

from hearch.cli.output import AsJson, print_json, printable, progress_bar, say

if TYPE_CHECKING:
    from hearch.rank.results import Result, Results

commands = typer.Typer()

Quick = Annotated[bool, typer.Option("--quick", help="Do not have a model read the best results.")]


# Unknown options are passed on, so that `hearch search kites -shop` excludes a word.
@commands.command(context_settings={"ignore_unknown_options": True})
def search(
    query: Annotated[list[str], typer.Argument(help="Words, and operators such as site: or a minus.")],
    as_json: AsJson = False,
    limit: Annotated[int, typer.Option(min=1, max=1000, help="How many results.")] = 10,
    explain: Annotated[bool, typer.Option("--explain", help="Show what each score is made of.")] = False,
    quick: Quick = False,
) -> None:
    """Search the library."""
    from hearch.api import Hearch
    from hearch.errors import InputError

    if unknown := [word for word in query if word.startswith("--") and " " not in word]:
        raise InputError(f"no such option: {unknown[0]}")
    with Hearch(progress=progress_bar) as library:
        answer = library.search(" ".join(query), limit, careful=not quick, explain=explain)
        is_empty = not (as_json or answer.results or library.status()["pages"])
    if as_json:
        print_json(answer.as_json())
        return
    for remark in _remarks(answer, is_empty):
        say(remark)
    for number, result in enumerate(answer.results, start=1):
        _print_result(number, result)


def _remarks(answer: "Results", is_empty: bool) -> list[str]:
    if is_empty:
        return ["The library is empty. Run `hearch` to fill it, or `hearch add URL --wait`."]
    remarks = [answer.notice, f"Did you mean: {answer.suggestion}" if answer.suggestion else ""]
    if not answer.confident:
        remarks.append("Nothing fits well. These come nearest:" if answer.results else "Nothing found.")
    return [remark for remark in remarks if remark]


def _print_result(number: int, result: "Result") -> None:
    snippet, done = "", 0
    for start, end in result.highlights:
        snippet += printable(result.snippet[done:start]) + typer.style(result.snippet[start:end], bold=True)
        done = end
    snippet += printable(result.snippet[done:])
    address = printable("  ".join(filter(None, [result.url, result.published])))
    lines = [
        typer.style(printable(result.title) or "(no title)", bold=True),
        typer.style(address, fg="green"),
        snippet,
    ]
    if why := result.explanation:
        parts = ", ".join(f"{part.name} {part.points:g}" for part in why.parts)
        lines.append(
            f"score {result.score:.3f}: {parts}; site factor {why.site_factor:g}; penalty {why.penalty:g}"
        )
    typer.echo(f"{number:>2}. " + "\n    ".join(filter(None, lines)) + "\n")
