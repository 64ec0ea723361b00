"""Starting and stopping the server, and signing in to it."""

import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hearch.cli.output import say

if TYPE_CHECKING:
    from flask import Flask

    from hearch.library import Library

commands = typer.Typer()

_Home = Annotated[Path | None, typer.Option(help="The data folder, in place of HEARCH_HOME.")]


@commands.command()
def serve(
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="Default 7734; 0 takes a free one.")
    ] = None,
    no_open: Annotated[bool, typer.Option("--no-open", help="Do not open the browser.")] = False,
    no_seed: Annotated[bool, typer.Option("--no-seed", help="Skip the starter sites and lists.")] = False,
    home: _Home = None,
) -> None:
    """Serve on 127.0.0.1 and crawl in the background."""
    from hearch.extension.build import refresh_built_extensions
    from hearch.library import Library
    from hearch.logs import start_logging
    from hearch.settings import load_settings
    from hearch.web import server
    from hearch.web.token import sign_in_link

    start_logging()
    library = Library(load_settings(home.absolute() if home else None))

    def greet(app: "Flask") -> None:
        if not no_seed:
            _seed(library)
        say("Hearch runs until Ctrl-C or `hearch stop`. This link signs you in and pairs the extension:")
        print(sign_in_link(library.settings.home), flush=True)
        refresh_built_extensions(library.settings.home)
        _disclose_llm(library)
        if not no_open:
            _open_browser(library, app)

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with suppress(KeyboardInterrupt):
        server.serve(library, library.settings.port if port is None else port, greet)
    say("Hearch has stopped.")


@commands.command()
def stop(home: _Home = None) -> None:
    """End the running server and its helpers, however it was started."""
    from hearch.background.stopping import stop_server
    from hearch.settings import default_home

    was_running = stop_server(home.absolute() if home else default_home())
    say("Hearch has stopped." if was_running else "Hearch is not running.")


@commands.command()
def link() -> None:
    """Print the running server's sign-in link."""
    from hearch.settings import default_home
    from hearch.web.token import sign_in_link

    print(sign_in_link(default_home()))


@commands.command()
def token() -> None:
    """Print the API token."""
    from hearch.settings import default_home
    from hearch.web.token import owner_token

    print(owner_token(default_home()))


def _seed(library: "Library") -> None:
    from hearch.crawl.discovery.seeds import seed

    seeded, settings = seed(library.db), library.settings
    if seeded.sites or seeded.lists:
        say(f"Filling your library from {seeded.sites} starter sites, and the sites that they link to.")
        for title in seeded.lists:
            say(f"  Also following the list: {title}")
        say(f"Limits: {settings.daily_download_mb:,} MB a day, {settings.disk_budget_mb:,} MB on disk.")
        say("`hearch pause` stops that, and `hearch status` shows how far it is.")


def _disclose_llm(library: "Library") -> None:
    from hearch.explore.llm.endpoint import endpoint_of

    if library.settings.llm_mode == "auto" and (endpoint := endpoint_of(library.settings)).usable:
        say(endpoint.disclosure)


def _open_browser(library: "Library", app: "Flask") -> None:
    import webbrowser

    from hearch.web.sign_in import one_time_path
    from hearch.web.token import running_address

    address = f"{running_address(library.settings.home)}{one_time_path(app)}"
    # Some browsers do not return until they are closed.
    threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
