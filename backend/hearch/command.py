"""The hearch command, as it must be typed on this computer."""

import html
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from functools import cache
from pathlib import Path

import platformdirs

_NAMED = re.compile(r"(?<=`)hearch(?=[ `])")


@cache
def typed_command() -> str:
    """Just "hearch" only if a new terminal would find this very installation by that name."""
    scripts = sysconfig.get_path("scripts")
    program = shutil.which("hearch", path=scripts)
    # An environment's folder is on this process's PATH only because `make run` or `activate` put it there.
    lent = Path(scripts) if sys.prefix != sys.base_prefix else None
    folders = [folder for folder in os.get_exec_path() if Path(folder) != lent]
    found = shutil.which("hearch", path=os.pathsep.join(folders))
    if found and program and Path(found).samefile(program):
        return "hearch"
    words = [program] if program else [sys.executable, "-m", "hearch"]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def as_typed(message: str) -> str:
    """Makes each command that a message names between backticks work as it stands."""
    return _NAMED.sub(lambda _: typed_command(), message)


def with_command(page: str, home: Path) -> str:
    """Fills in a page's `command` meta element, from which its advice is made."""
    command = typed_command()
    if home != platformdirs.user_data_path("hearch", appauthor=False) and os.name != "nt":
        command = f"HEARCH_HOME={shlex.quote(str(home))} {command}"
    return page.replace('name="command" content=""', f'name="command" content="{html.escape(command)}"')
