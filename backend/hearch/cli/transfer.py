"""`hearch import` and `hearch export`."""

import sys
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hearch.cli.output import counted, printable, progress_bar, say
from hearch.errors import InputError

if TYPE_CHECKING:
    from hearch.transfer import ImportReport

commands = typer.Typer()


class ExportFormat(StrEnum):
    OPML = "opml"
    WARC = "warc"


@commands.command("import")
def import_files(
    files: Annotated[list[Path], typer.Argument(help="OPML, bookmarks, CSV, addresses, WARC, WACZ or JSON.")],
) -> None:
    """Queue the sites that files list, and store the pages that they hold."""
    from hearch.api import Hearch

    reports, failures = [], []
    with Hearch(progress=progress_bar) as library:
        for path in files:
            try:
                reports.append(library.import_file(path, catch_up=False))
            except InputError as error:
                failures.append(str(error))
            else:
                _print_report(path, reports[-1])
        if any(report.pages for report in reports):
            library.catch_up()
    if any(report.sites for report in reports):
        say("Queued sites are crawled while `hearch` runs.")
    if failures:
        raise InputError("; ".join(failures))


@commands.command()
def export(
    file: Annotated[Path | None, typer.Argument(help="Where to write; by default, standard output.")] = None,
    form: Annotated[
        ExportFormat | None,
        typer.Option("--format", case_sensitive=False, help="By default, as FILE's ending says, else opml."),
    ] = None,
) -> None:
    """Write the library's sites as OPML, or its pages as a WARC that another Hearch can import."""
    from hearch.library import Library
    from hearch.transfer.exporter import export_opml, export_warc

    name = file.name.lower() if file else "-"
    is_warc = form is ExportFormat.WARC if form else name.endswith((".warc", ".gz"))
    db = Library().db
    chunks = export_warc(db, gzip=not name.endswith(".warc")) if is_warc else export_opml(db)
    if file and name != "-":
        _write_whole(file, chunks)
        say(f"Wrote {file}.")
    elif is_warc and sys.stdout.isatty():
        raise InputError("a WARC is not text; name a file, such as hearch.warc.gz")
    else:
        sys.stdout.buffer.writelines(chunks)


def _print_report(path: Path, report: "ImportReport") -> None:
    for problem in report.problems:
        say(f"{path} {problem}")
    counts = (
        (report.sites, "site", "queued"),
        (report.pages, "page", "stored"),
        (report.left_out, "row", "left out"),
    )
    outcome = ", ".join(f"{counted(count, noun)} {verb}" for count, noun, verb in counts if count)
    print(printable(f"{path} ({report.format}): {outcome}"))


def _write_whole(file: Path, chunks: Iterable[bytes]) -> None:
    """An earlier export stays until the new one is complete. A device or pipe is written directly."""
    is_special = file.exists() and not file.is_file()
    target = file if is_special else file.resolve().with_name(f"{file.name}.partial")
    try:
        with target.open("wb") as output:
            output.writelines(chunks)
        if not is_special:
            target.replace(file.resolve())
    except OSError as error:
        raise InputError(f"cannot write {file}: {error.strerror}") from None
    finally:
        if not is_special:
            target.unlink(missing_ok=True)
