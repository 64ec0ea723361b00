"""The manual names only what exists."""

import re
from pathlib import Path

import pytest
from typer.main import get_command

from hearch.cli.main import build_app
from hearch.settings import Settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "ARCHITECTURE.md", *sorted((ROOT / "docs").glob("*.md"))]
PACKAGE = ROOT / "backend" / "hearch"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(page):
    return page.read_text(encoding="utf-8")


def code_in(page):
    """What stands between backticks, and the lines of indented blocks."""
    text = re.sub(r"```.*?```", "", read(page), flags=re.DOTALL)
    quoted = [" ".join(code.split()) for code in re.findall(r"`([^`]+)`", text)]
    return quoted + [line.partition(" #")[0] for line in re.findall(r"(?m)^    (.+)", text)]


def links_in(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", read(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in links_in(page):
        assert target.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)", read(target))
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in links_in(PAGES[0])}


@each_page
def test_commands_and_their_flags_exist(page):
    root = get_command(build_app())
    for line in (
        line for code in code_in(page) for line in re.findall(r"(?<![\w/.-])hearch ([^&|;]+)", code)
    ):
        words, command = line.split(), root
        while words and getattr(command, "commands", None) and words[0].islower() and words[0][0] != "-":
            assert words[0] in command.commands, line
            command = command.commands[words.pop(0)]
        takers = [root, root.commands["serve"]] if command is root else [command]
        known = {
            name for each in takers for option in each.params for name in option.opts + option.secondary_opts
        }
        assert {word for word in words if word.startswith("--")} <= {*known, "--help"}, line


@each_page
def test_settings_exist(page):
    assert {name.lower() for name in re.findall(r"HEARCH_([A-Z_]+)", read(page))} <= set(
        Settings.model_fields
    )
    source = " ".join(map(read, PACKAGE.rglob("*.py")))
    for name in (code.partition(" =")[0] for code in code_in(page)):
        if re.fullmatch(r"[a-z]+(_[a-z]+)+", name):
            assert name in Settings.model_fields or re.search(rf"\b{name}\b", source), name


@each_page
def test_modules_benchmarks_and_tasks_exist(page):
    files = [
        path.as_posix()
        for folder in ("backend", "benchmarks", "tests")
        for path in (ROOT / folder).rglob("*.py")
    ]
    for code in code_in(page):
        for name in re.findall(r"benchmarks\.(\w+)", code):
            assert (ROOT / "benchmarks" / f"{name}.py").exists(), code
        for name in re.findall(r"^make ([\w-]+)", code):
            assert name in read(ROOT / "Makefile").split(), code
        if re.fullmatch(r"[\w/]+\.py", code):
            assert (ROOT / code).exists() or any(path.endswith(f"/{code}") for path in files), code
