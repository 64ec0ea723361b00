"""Gathers the commands, and turns every expected failure into one line."""

import importlib
import io
import os
import pkgutil
import sqlite3
import sys
from typing import Annotated, NoReturn

import typer

from hearch import __version__, cli
from hearch.cli.help import CommandsByTask
from hearch.command import as_typed
from hearch.errors import HearchError

_ROOT_OPTIONS = ("--help", "--version", "--install-completion", "--show-completion")
# It defines no command, and imports most of Hearch.
_NOT_LOADED = "hearch.cli.checks"


def build_app() -> typer.Typer:
    app = typer.Typer(cls=CommandsByTask, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(invoke_without_command=True)(_root)
    for module in pkgutil.iter_modules(cli.__path__, f"{cli.__name__}."):
        if module.name == _NOT_LOADED:
            continue
        if commands := getattr(importlib.import_module(module.name), "commands", None):
            app.add_typer(commands)
    return app


def _root(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    """A search engine for the small web. With no command, it serves."""
    if version:
        print(f"hearch {__version__}")
        raise typer.Exit


def main() -> None:
    # One thread is quickest for the small matrices of a search, and each further one costs memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Only by itself is -h help: as an option it would be found in `hearch search snake -python`.
    arguments = ["--help"] if sys.argv[1:] == ["-h"] else sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in _ROOT_OPTIONS):
        arguments.insert(0, "serve")
    try:
        sys.exit(build_app()(arguments, prog_name="hearch", standalone_mode=False))
    except typer.TyperException as error:
        _fail(error.format_message(), error.exit_code)
    except typer.Abort:
        _fail("interrupted", 130)
    except (HearchError, OSError, sqlite3.DatabaseError, UnicodeEncodeError) as error:
        _fail(str(error), 1)


def _fail(cause: str, status: int) -> NoReturn:
    print(f"hearch: {as_typed(' '.join(cause.splitlines()))}", file=sys.stderr)
    sys.exit(status)
