"""Makes the environment that a task needs, then runs it: `python dev.py run|test|lint [ARGUMENT...]`.

It needs only Python itself, on any platform. The Makefile calls it.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / "python"


def call(*command: str | Path) -> None:
    # The JavaScript checks run `hearch` to build the extension.
    search_path = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")])
    if status := subprocess.call(command, cwd=ROOT, env={**os.environ, "PATH": search_path}):
        sys.exit(status)


def install(extras: str = "") -> None:
    """Installs the locked versions, unless they are there from an earlier run."""
    wanted = hashlib.sha256(
        b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    )
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print("Installing into .venv; the first time takes a few minutes.", file=sys.stderr)
    if not shutil.which("pip", path=PROGRAMS):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    call(
        PYTHON,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--constraint",
        "constraints.txt",
        "--editable",
        f".{extras}",
    )
    stamp.write_text(wanted.hexdigest())


def install_browser() -> None:
    if subprocess.call([PYTHON, "-m", "tests.browser.harness.find_browser"], cwd=ROOT) == 0:
        return
    if shutil.which("apt-get") and os.geteuid() == 0 and Path("/etc/debian_version").exists():
        call("apt-get", "update", "-qq")
        # On Ubuntu this package is missing or only points to a snap, and Playwright's build serves instead.
        if subprocess.call(["apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium"]) == 0:
            return
    call(PYTHON, "-m", "playwright", "install", "chromium")


def run(arguments: list[str]) -> None:
    install()
    try:
        call(PROGRAMS / "hearch", *arguments)
    except KeyboardInterrupt:
        return


def test(arguments: list[str]) -> None:
    install("[dev]")
    install_browser()
    # The tests start hundreds of processes, and some environments forbid each to cache what it compiles.
    call(PYTHON, "-m", "compileall", "-q", "backend")
    call(PYTHON, "-m", "pytest", *(arguments or ["--numprocesses", "2", "--dist", "loadfile"]))


def lint(_: list[str]) -> None:
    install("[dev]")
    call(PROGRAMS / "ruff", "check")
    call(PROGRAMS / "ruff", "format", "--check")
    call(PROGRAMS / "mypy")
    call(PROGRAMS / "lint-imports")
    npm = shutil.which("npm") or sys.exit("The JavaScript checks need Node 20 or later.")
    if not (ROOT / "node_modules").exists():
        call(npm, "ci", "--no-audit", "--no-fund")
    call(npm, "run", "lint")


if __name__ == "__main__":
    tasks = {"run": run, "test": test, "lint": lint}
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Hearch needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](sys.argv[2:])
