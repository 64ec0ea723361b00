"""The commands that start Hearch at login."""

import typer

from hearch.cli.output import say
from hearch.errors import HearchError

commands = typer.Typer()
_service = typer.Typer(help="Start Hearch at login.")
commands.add_typer(_service, name="service")


@_service.command()
def install() -> None:
    """Start Hearch at each login. It reads config.toml, not this shell's variables."""
    from hearch.cli.login_items import login_item
    from hearch.locks import SERVER_LOCK, is_held
    from hearch.settings import load_settings

    home = load_settings().home
    item = login_item(home)
    if is_held(home, SERVER_LOCK) and not item.is_installed():
        raise HearchError("Hearch is running; end it with `hearch stop`, and the service takes over")
    say(item.install())


@_service.command()
def uninstall() -> None:
    """Stop starting Hearch at login. The library stays."""
    from hearch.cli.login_items import login_item
    from hearch.settings import default_home

    item = login_item(default_home())
    if not item.is_installed():
        raise HearchError("the service is not installed")
    item.uninstall()
    say("Hearch no longer starts at login.")


@_service.command()
def show() -> None:
    """Print what install would set up."""
    from hearch.cli.login_items import login_item
    from hearch.settings import default_home

    print(login_item(default_home()).definition().rstrip())
