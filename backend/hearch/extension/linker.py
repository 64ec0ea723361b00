"""Joins JavaScript modules into one script, since content scripts cannot import and users have no Node.

It knows only what our own scripts use: named imports, exported declarations, and JSON or text imports.
"""

import json
import re
from pathlib import Path

from hearch.assets import asset_folder

_IMPORT = re.compile(
    r'^import (?P<names>\{[\w\s,]*\}|\w+) from "(?P<path>[^"]+)"(?: with \{ type: "\w+" \})?;$', re.MULTILINE
)
_EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function\*?) (\w+))", re.MULTILINE)
_UNKNOWN = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


def link(entry: Path) -> str:
    linked: dict[Path, str] = {}
    _add(entry.resolve(), linked, ())
    return '(() => {\n"use strict";\n\n' + "\n".join(linked.values()) + "})();\n"


def _add(module: Path, linked: dict[Path, str], importers: tuple[Path, ...]) -> str:
    """Adds a module after all that it imports, and returns the name of the constant that holds it."""
    if module in importers:
        raise ValueError(f"{module} imports itself")
    if module not in linked:
        value = _value_of(module, linked, (*importers, module))
        linked[module] = f"// {module.parent.name}/{module.name}\nconst module{len(linked)} = {value};\n"
    return f"module{list(linked).index(module)}"


def _value_of(module: Path, linked: dict[Path, str], importers: tuple[Path, ...]) -> str:
    source = module.read_text(encoding="utf-8")
    if module.suffix != ".js":
        return json.dumps(json.loads(source) if module.suffix == ".json" else source)

    def bind(statement: re.Match[str]) -> str:
        return f"const {statement['names']} = {_add(_find(statement['path'], module), linked, importers)};"

    body = _EXPORT.sub("", _IMPORT.sub(bind, source))
    if unknown := _UNKNOWN.search(body):
        raise ValueError(f"{module} has a statement that cannot be linked: {unknown[0]}")
    return f"(() => {{\n{body}return {{ {', '.join(_EXPORT.findall(source))} }};\n}})()"


def _find(path: str, importer: Path) -> Path:
    if path.startswith("/shared/"):
        return (asset_folder("shared") / path.removeprefix("/shared/")).resolve()
    return (importer.parent / path).resolve()
