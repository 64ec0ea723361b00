import re
import shutil
import subprocess
import sys

import pytest
import typer

from hearch.cli.main import build_app


def test_help_lists_every_command_whole_on_one_line_and_loads_nothing_heavy(run_hearch):
    done = run_hearch("-h", env={"COLUMNS": "80", "PYTHONPROFILEIMPORTTIME": "1"}, check=True)
    lines = [line for line in done.stdout.partition("Every day:\n")[2].splitlines() if line.startswith(" ")]
    assert all(re.fullmatch(r"  [a-z-]+ +[A-Z].*[^.]\.", line) for line in lines)
    names = [line.split()[0] for line in lines]
    assert sorted(names) == sorted(typer.main.get_command(build_app()).commands)
    assert names[:4] == ["serve", "stop", "status", "search"]

    imports = done.stderr + run_hearch("token", env={"PYTHONPROFILEIMPORTTIME": "1"}, check=True).stderr
    assert set(re.findall(r"\| +(typer|numpy|requests|flask)\n", imports)) == {"typer"}


def test_a_word_to_leave_out_is_no_option():
    group = typer.main.get_command(build_app())
    root, words = group.make_context("hearch", ["search"]), ["snake", "-python"]
    assert list(group.commands["search"].make_context("search", [*words], root).params["query"]) == words


@pytest.mark.skipif(not shutil.which("bash") or sys.platform == "win32", reason="needs bash")
def test_bash_completes_commands_and_options(settings):
    script = """
        eval "$("$1" --show-completion; true)"
        program=$1
        try() { COMP_WORDS=(hearch "$@") COMP_CWORD=$#; _hearch_completion $program; echo ${COMPREPLY[*]}; }
        try subs
        try add --wa
    """
    program = settings.home.with_name("hearch")
    program.write_text(f'#!/usr/bin/env bash\nexec "{sys.executable}" -m hearch "$@"\n')
    program.chmod(0o700)
    done = subprocess.run(
        ["bash", "-c", script, "bash", program], capture_output=True, text=True, timeout=170
    )
    assert [sorted(line.split()) for line in done.stdout.splitlines()] == [
        ["subscribe", "subscriptions"],
        ["--wait"],
    ]
