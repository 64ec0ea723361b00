"""hearch extension"""

from pathlib import Path
from typing import Annotated

import typer

from hearch.extension.manifest import Browser

commands = typer.Typer()

_HOW_TO_LOAD = {
    Browser.CHROME: "Open chrome://extensions, turn on Developer mode, "
    "and choose this folder with Load unpacked.",
    Browser.FIREFOX: "Open about:debugging#/runtime/this-firefox, and choose manifest.json in this folder "
    "with Load Temporary Add-on. Firefox keeps an unsigned add-on only until it is closed.",
}


@commands.command()
def extension(
    browser: Annotated[
        Browser | None, typer.Option(case_sensitive=False, help="Chrome by default; with --package, both.")
    ] = None,
    package: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write the stores' zip files here instead.")
    ] = None,
) -> None:
    """Print the path of the browser extension, ready to load."""
    from hearch.extension.build import build_folder, build_package
    from hearch.settings import default_home

    if package:
        for each in [browser] if browser else Browser:
            typer.echo(build_package(package, each))
        return
    browser = browser or Browser.CHROME
    typer.echo(build_folder(default_home(), browser))
    typer.echo(_HOW_TO_LOAD[browser], err=True)
