"""Backing up, restoring and rereading a library."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hearch.cli.output import counted, progress_bar, say
from hearch.errors import HearchError

if TYPE_CHECKING:
    from hearch.library import Library

commands = typer.Typer()


@commands.command()
def backup(file: Annotated[Path | None, typer.Argument(help="Default: hearch-DATE.zip.")] = None) -> None:
    """Save the library and its settings in one file. Hearch may be running."""
    from hearch.library import Library
    from hearch.store.backup import write_backup

    target = (file or Path()).absolute()
    if target.is_dir():
        target /= f"hearch-{date.today()}.zip"
    with progress_bar("Saving (kB)") as progress:
        write_backup(Library().db, target, progress)
    print(target)


@commands.command()
def restore(file: Path) -> None:
    """Replace the library with a backup. The present one is set aside, not deleted."""
    from hearch import locks
    from hearch.library import Library
    from hearch.settings import default_home
    from hearch.store.backup import restore_backup

    home = default_home()
    with ExitStack() as held, progress_bar("Restoring (kB)") as progress:
        for name in locks.EVERY_LOCK:
            if (lock := locks.take(home, name)) is None:
                raise HearchError("Hearch is running; end it with `hearch stop` before restoring")
            held.callback(lock.release)
        kept = restore_backup(file, home, progress)
    if kept:
        say(f"The earlier library is in {kept}; delete that when you no longer need it.")
    _make_searchable(Library())


@commands.command()
def reread() -> None:
    """Read and score the stored pages again, without fetching them. Useful after an upgrade."""
    from hearch.crawl.ingest.rereading import reread_pages
    from hearch.library import Library

    library = Library()
    with progress_bar("Reading") as progress:
        say(f"Read {reread_pages(library.db, progress):,} pages again.")
    _make_searchable(library)


def _make_searchable(library: "Library") -> None:
    with progress_bar("Indexing") as progress:
        library.catch_up(progress)
    print(f"{counted(library.status()['pages'], 'page')} can be searched.")
