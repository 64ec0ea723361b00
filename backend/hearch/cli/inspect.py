"""`hearch inspect`: how Hearch reads a page."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from hearch.cli.output import print_json, printable, say
from hearch.errors import InputError
from hearch.page.model import Page

commands = typer.Typer()

_FIELDS = (
    "url",
    "title",
    "lang",
    "text",
    "penalty",
    "signals",
    "author",
    "published",
    "kind",
    "words",
    "feeds",
)
_FILE_ENDINGS = (".html", ".htm", ".xhtml", ".txt", ".warc", ".wacz", ".gz")
_SHOWN_CHARACTERS = 600


@commands.command()
def inspect(
    source: Annotated[str, typer.Argument(help="An address, an HTML file or a WARC.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON line a page.")] = False,
    url: Annotated[str, typer.Option(help="The address that an HTML file came from.")] = "",
) -> None:
    """Show the text that Hearch reads from a page, and how it scores. Nothing is stored."""
    from hearch.page.quality import admitted

    page = None
    for page in _pages(source, url):
        if as_json:
            fields = asdict(page)
            shown = {name: fields[name] for name in _FIELDS} | {"admitted": admitted(page.penalty)}
            print_json(shown)
        else:
            _describe(page, admitted(page.penalty))
    if page is None:
        raise InputError(f"{source} holds no web page")


def _pages(source: str, url: str) -> Iterator[Page]:
    if _is_address(source):
        from hearch.crawl.ingest.inspection import fetch_page
        from hearch.settings import load_settings

        yield fetch_page(load_settings(), source)
        return

    from hearch.transfer.saved_pages import read_saved_pages

    for row in read_saved_pages(Path(source), url):
        if isinstance(row, Page):
            yield row
        else:
            say(f"{source} {row}")


def _is_address(source: str) -> bool:
    """A mistyped file name must not be sent out as a host name."""
    if "://" in source:
        return True
    host = source.partition("/")[0]
    is_host = ("." in host or ":" in host) and "\\" not in host and not host.startswith(".")
    return is_host and not host.lower().endswith(_FILE_ENDINGS) and not Path(host).exists()


def _describe(page: Page, is_admitted: bool) -> None:
    facts = (page.kind, page.lang, f"{page.words:,} words", page.published, page.author)
    text = page.text[:_SHOWN_CHARACTERS] + ("…" if len(page.text) > _SHOWN_CHARACTERS else "")
    verdict = "taken" if is_admitted else "refused"
    lines = [page.title, page.url, ", ".join(filter(None, facts)), "", *text.splitlines(), ""]
    lines.append(f"Penalty {page.penalty:.1f}: a discovered site of such pages would be {verdict}.")
    lines += [f"{signal.points:+7.1f}  {signal.label}" for signal in page.signals]
    for line in (*lines, ""):
        print(printable(line))
