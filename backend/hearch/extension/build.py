"""Builds the extension: as a folder that a browser loads, or as a package for its store."""

import io
import json
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from hearch.assets import asset_folder
from hearch.command import with_command
from hearch.extension.linker import link
from hearch.extension.manifest import Browser, locale_messages, manifest_for
from hearch.files import write_atomically

_COPIED = ("*/*.html", "icons/*.png")


def build_folder(home: Path, browser: Browser) -> Path:
    """The path holds no version, since Chrome knows an unpacked extension, and its pairing, by its path."""
    folder = _folder(home, browser)
    files = {folder / name: content for name, content in _files(_keeping_keys(browser, folder)).items()}
    options = folder / "options" / "options.html"
    files[options] = with_command(files[options].decode(), home).encode()
    for path, content in files.items():
        if not path.is_file() or path.read_bytes() != content:
            write_atomically(path, content)
    for path in folder.rglob("*"):
        # Hidden files are the system's, or another process's half-written ones.
        if path.is_file() and path not in files and not path.name.startswith("."):
            path.unlink(missing_ok=True)
    return folder


def refresh_built_extensions(home: Path) -> None:
    """Brings the folders that the user has built up to this version of Hearch."""
    for browser in Browser:
        if _folder(home, browser).is_dir():
            build_folder(home, browser)


def build_package(destination: Path, browser: Browser) -> Path:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as package:
        for name, content in sorted(_files(manifest_for(browser)).items()):
            entry = zipfile.ZipInfo(name)  # Undated, so that the same source gives the same bytes.
            entry.external_attr = 0o644 << 16
            package.writestr(entry, content, zipfile.ZIP_DEFLATED)
    path = destination / f"hearch-{browser}.zip"
    destination.mkdir(parents=True, exist_ok=True)
    path.write_bytes(archive.getvalue())
    return path


def _folder(home: Path, browser: Browser) -> Path:
    return home / "extension" / browser


def _keeping_keys(browser: Browser, folder: Path) -> dict[str, Any]:
    """Browsers rebind a shortcut whose suggested key changes, so a folder keeps its first keys."""
    manifest = manifest_for(browser)
    with suppress(OSError, ValueError, KeyError, TypeError):
        earlier = json.loads((folder / "manifest.json").read_bytes())["commands"]
        for name in manifest["commands"].keys() & earlier:
            manifest["commands"][name]["suggested_key"] = earlier[name]["suggested_key"]
    return manifest


def _files(manifest: dict[str, Any]) -> dict[str, bytes]:
    source = asset_folder("extension")
    copied = [path for pattern in _COPIED for path in source.glob(pattern)]
    copied += [page.with_suffix(".css") for page in source.glob("*/*.html")]
    files = {path.relative_to(source).as_posix(): path.read_bytes() for path in copied}
    for entry in source.glob("*/main.js"):
        files[entry.relative_to(source).as_posix()] = link(entry).encode()
    for sheet in (asset_folder("shared") / "styles").glob("*.css"):
        files[f"shared/styles/{sheet.name}"] = sheet.read_bytes()
    for locale, messages in locale_messages().items():
        files[f"_locales/{locale}/messages.json"] = json.dumps(messages, indent=2).encode()
    files["manifest.json"] = json.dumps(manifest, indent=2).encode()
    return files
