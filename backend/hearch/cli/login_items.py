"""Starting Hearch at login: a systemd user unit, a launchd agent, or a Windows Run entry."""

import os
import plistlib
import subprocess
import sys
from pathlib import Path
from typing import Protocol

from hearch.errors import HearchError
from hearch.files import write_atomically


class LoginItem(Protocol):
    def definition(self) -> str: ...

    def install(self) -> str:
        """Returns a line that says what was done."""

    def uninstall(self) -> None: ...

    def is_installed(self) -> bool: ...


def login_item(home: Path, platform: str = sys.platform) -> LoginItem:
    command = [sys.executable, "-m", "hearch", "serve", "--no-open", "--home", str(home)]
    if platform == "win32":
        return _WindowsRunEntry(command)
    return _LaunchAgent(command, home) if platform == "darwin" else _SystemdUnit(command)


class _SystemdUnit:
    def __init__(self, command: list[str]) -> None:
        self._command = command
        config = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
        self._path = config / "systemd" / "user" / "hearch.service"

    def definition(self) -> str:
        escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "%": "%%", "$": "$$", "\n": "\\n"})
        start = " ".join(f'"{word.translate(escapes)}"' for word in self._command)
        # Standard output carries the sign-in link, which must stay out of the journal.
        return (
            "[Unit]\nDescription=Hearch, a search engine for the small web\n\n"
            f"[Service]\nExecStart={start}\nStandardOutput=null\nStandardError=journal\n"
            "Restart=on-failure\nRestartSec=30\n\n"
            "[Install]\nWantedBy=default.target\n"
        )

    def install(self) -> str:
        write_atomically(self._path, self.definition().encode())
        try:
            _run("systemctl", "--user", "daemon-reload")
            _run("systemctl", "--user", "enable", "--now", self._path.name)
        except HearchError:
            self._path.unlink()
            raise
        return f"Hearch runs now and at each login ({self._path})."

    def uninstall(self) -> None:
        _run("systemctl", "--user", "disable", "--now", self._path.name)
        self._path.unlink()

    def is_installed(self) -> bool:
        return self._path.exists()


class _LaunchAgent:
    _LABEL = "local.hearch"

    def __init__(self, command: list[str], home: Path) -> None:
        self._command, self._log = command, home / "hearch.log"
        self._path = Path.home() / "Library" / "LaunchAgents" / f"{self._LABEL}.plist"

    def definition(self) -> str:
        agent = {
            "Label": self._LABEL,
            "ProgramArguments": self._command,
            "RunAtLoad": True,
            "KeepAlive": {"SuccessfulExit": False},
            "ThrottleInterval": 30,
            "StandardErrorPath": str(self._log),
        }
        return plistlib.dumps(agent).decode()

    def install(self) -> str:
        if self.is_installed():
            self.uninstall()
        write_atomically(self._path, self.definition().encode())
        _run("launchctl", "load", "-w", str(self._path))
        return f"Hearch runs now and at each login ({self._path})."

    def uninstall(self) -> None:
        _run("launchctl", "unload", str(self._path))
        self._path.unlink()

    def is_installed(self) -> bool:
        return self._path.exists()


class _WindowsRunEntry:
    _VALUE = (r"HKCU\Software\Microsoft\Windows\CurrentVersion\Run", "/v", "Hearch")

    def __init__(self, command: list[str]) -> None:
        # pythonw opens no console window.
        self._command = [str(Path(command[0]).with_name("pythonw.exe")), *command[1:]]

    def definition(self) -> str:
        return subprocess.list2cmdline(self._command)

    def install(self) -> str:
        _run("reg", "add", *self._VALUE, "/d", self.definition(), "/f")
        return "Hearch starts at your next login."

    def uninstall(self) -> None:
        _run("reg", "delete", *self._VALUE, "/f")

    def is_installed(self) -> bool:
        return subprocess.run(["reg", "query", *self._VALUE], capture_output=True).returncode == 0


def _run(*command: str) -> None:
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except FileNotFoundError:
        raise HearchError(f"{command[0]} was not found; `hearch service show` prints what to start") from None
    if done.returncode:
        raise HearchError(f"{command[0]} failed: {done.stderr.strip() or done.returncode}")
