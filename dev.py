"""Makes the environment that a task needs, then runs it.

    python dev.py run|test|test-slow|lint|wheels [ARGUMENT...]

It needs only Python itself, on any platform, and is written so that an old one gets as far as being refused.
The Makefile calls it.
"""

from __future__ import annotations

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
SLOW_TESTS = ("tests/browser", "tests/opensearch")
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = ("x86_64-manylinux_2_28", "aarch64-apple-darwin", "x86_64-pc-windows-msvc")


def call(*command: str | Path, output: int | None = None, **variables: str) -> None:
    # The JavaScript checks run `hearch` to build the extension.
    search_path = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")])
    environment = {**os.environ, **variables, "PATH": search_path}
    status = subprocess.call(command, cwd=ROOT, env=environment, stdout=output)
    if status:
        sys.exit(status)


def install(extras: str = "") -> None:
    """Installs the locked versions, unless they are there from an earlier run."""
    wanted = hashlib.sha256(
        b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    )
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print("Installing into .venv; the first time takes a minute or two.", file=sys.stderr)
    if not shutil.which("pip", path=PROGRAMS):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = (PYTHON, "-m", "pip", "install", "--constraint", "constraints.txt", "--editable", f".{extras}")
    # Progress goes to standard error, since standard output is the command's own.
    call(*pip, *(["--quiet"] if extras else []), output=sys.stderr.fileno())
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
    # Most tests also wait for something, so there is one process more than there are cores.
    processes = min((os.cpu_count() or 1) + 1, 8)
    pytest(arguments or [*(f"--ignore={folder}" for folder in SLOW_TESTS), *side_by_side(processes)])


def test_slow(arguments: list[str]) -> None:
    install("[dev]")
    install_browser()
    pytest(arguments or [*SLOW_TESTS, *side_by_side(2)])


def side_by_side(processes: int) -> list[str]:
    return ["--numprocesses", str(processes), "--dist", "loadfile"]


def pytest(arguments: list[str]) -> None:
    install("[dev]")
    # The tests start hundreds of processes, and some environments forbid each to cache what it compiles.
    call(PYTHON, "-m", "compileall", "-q", "backend")
    call(PYTHON, "-m", "pytest", *arguments)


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


def wheels(_: list[str]) -> None:
    """Each locked package has a wheel everywhere. pip's --platform would judge markers by this machine."""
    install("[dev]")
    resolve = ("pip", "compile", "--quiet", "--native-tls", "--only-binary=:all:", "-c", "constraints.txt")
    for platform in PLATFORMS:
        for python in PYTHONS:
            print(f"Resolving for Python {python} on {platform}", flush=True)
            target = ("--python-version", python, "--python-platform", platform, "pyproject.toml")
            call(
                PROGRAMS / "uv", *resolve, *target, output=subprocess.DEVNULL, MACOSX_DEPLOYMENT_TARGET="14.0"
            )


if __name__ == "__main__":
    tasks = {"run": run, "test": test, "test-slow": test_slow, "lint": lint, "wheels": wheels}
    version = "{}.{}".format(*sys.version_info)
    if version not in PYTHONS:
        sys.exit(f"Hearch needs Python {PYTHONS[0]} to {PYTHONS[-1]}, and this is {version}.")
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](sys.argv[2:])
