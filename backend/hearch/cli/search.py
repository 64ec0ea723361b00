"""hearch search."""

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from hearch.rank.results import Result, Results

commands = typer.Typer()

# A page could otherwise send escape sequences to the terminal.
_CONTROLS = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ")


# Unknown options are passed on, so that `hearch search kites -shop` excludes a word.
@commands.command(context_settings={"ignore_unknown_options": True})
def search(
    query: Annotated[list[str], typer.Argument(help="Words, and operators such as site: or a minus.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print what the search route answers.")] = False,
    limit: Annotated[int, typer.Option(min=1, max=1000, help="How many results.")] = 10,
    explain: Annotated[bool, typer.Option("--explain", help="Show what each score is made of.")] = False,
) -> None:
    """Search the library."""
    from hearch.errors import InputError
    from hearch.library import Library
    from hearch.rank.options import Options

    if unknown := [word for word in query if word.startswith("--") and " " not in word]:
        raise InputError(f"no such option: {unknown[0]}")
    library = Library()
    library.index.update()
    answer = library.searcher.search(" ".join(query), Options(explain=explain), limit)
    if as_json:
        print(json.dumps(answer.as_json(), ensure_ascii=False))
        return
    for remark in _remarks(answer, is_empty=not library.searcher.languages()):
        print(remark, file=sys.stderr)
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
    snippet = result.snippet.translate(_CONTROLS)
    for start, end in reversed(result.highlights):
        snippet = snippet[:start] + typer.style(snippet[start:end], bold=True) + snippet[end:]
    address = "  ".join(filter(None, [result.url, result.published])).translate(_CONTROLS)
    lines = [
        typer.style(result.title.translate(_CONTROLS) or "(no title)", bold=True),
        typer.style(address, fg="green"),
        snippet,
    ]
    if why := result.explanation:
        parts = ", ".join(f"{part.name} {part.points:g}" for part in why.parts)
        lines.append(
            f"score {result.score:.3f}: {parts}; site factor {why.site_factor:g}; penalty {why.penalty:g}"
        )
    typer.echo(f"{number:>2}. " + "\n    ".join(lines) + "\n")
