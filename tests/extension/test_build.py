"""Building the extension."""

import json
import re
import zipfile
from pathlib import Path

import pytest

from hearch.extension.build import build_folder, refresh_built_extensions
from hearch.extension.linker import link
from hearch.extension.manifest import Browser


def test_the_folder_keeps_its_path_and_is_brought_up_to_date(run_hearch, settings):
    folder = Path(run_hearch("extension", check=True).stdout.strip())
    script = (folder / "panel" / "main.js").read_bytes()
    (folder / "panel" / "main.js").write_text("an older version")
    (folder / "panel" / "dropped.js").write_text("an older version")
    refresh_built_extensions(settings.home)
    assert (folder / "panel" / "main.js").read_bytes() == script
    assert not (folder / "panel" / "dropped.js").exists()
    assert list((settings.home / "extension").iterdir()) == [folder]


def test_a_folder_keeps_its_keys_and_a_new_one_takes_nothing_from_typing(settings):
    path = build_folder(settings.home, Browser.CHROME) / "manifest.json"
    manifest = json.loads(path.read_bytes())
    for command in manifest["commands"].values():
        assert re.fullmatch(r"Alt\+[A-Z]", command["suggested_key"]["default"])
        assert re.fullmatch(r"Command\+Shift\+[A-Z]", command["suggested_key"]["mac"])
    manifest["commands"]["palette"]["suggested_key"] = {"default": "Alt+Shift+K"}
    path.write_text(json.dumps(manifest))
    refresh_built_extensions(settings.home)
    assert json.loads(path.read_bytes()) == manifest


def test_one_command_builds_both_packages_with_few_permissions(run_hearch, tmp_path):
    chrome, firefox = run_hearch("extension", "--package", tmp_path / "new", check=True).stdout.splitlines()
    for path, background in ((chrome, "service_worker"), (firefox, "scripts")):
        with zipfile.ZipFile(path) as package:
            manifest = json.loads(package.read("manifest.json"))
        assert list(manifest["background"]) == [background]
        assert manifest["host_permissions"] == ["http://127.0.0.1/*"]
        assert set(manifest["permissions"]) == {"activeTab", "alarms", "contextMenus", "scripting", "storage"}
        assert "externally_connectable" not in manifest


@pytest.mark.parametrize(
    "source",
    [
        'import * as all from "./main.js";',
        "export default 1;",
        'import { a as b } from "./main.js";',
        'import { a } from "./main.js";',
    ],
)
def test_the_linker_refuses_what_it_cannot_link(tmp_path, source):
    (tmp_path / "main.js").write_text(source)
    with pytest.raises(ValueError, match=r"main\.js"):
        link(tmp_path / "main.js")
