import json
import plistlib
import shlex
import sys
import zipfile
from pathlib import Path

import pytest

from hearch.cli.login_items import login_item
from hearch.errors import InputError
from hearch.page.model import Page
from hearch.settings import load_settings
from hearch.store import pages, sites
from hearch.store.backup import restore_backup
from tests.support.site_server import post


def store(db, title, body=None):
    url = f"https://blog.example/{title}"
    pages.save(
        db,
        Page(url, title, f"All about {title}.", "en"),
        sites.for_imported_page(db, url).id,
        pages.Source.FETCH,
        body=body,
    )


def titles(run_hearch, query):
    return [found["title"] for found in json.loads(run_hearch("search", query, "--json").stdout)["results"]]


def test_restore_brings_back_the_backup_and_keeps_what_it_replaces(db, settings, run_hearch, tmp_path):
    store(db, "kites")
    (settings.home / "config.toml").write_text("site_pages = 7")
    run_hearch("token")
    run_hearch("backup", tmp_path / "saved.zip", check=True)
    assert sorted(zipfile.ZipFile(tmp_path / "saved.zip").namelist()) == ["config.toml", "hearch.db"]

    pages.remove(db, "https://blog.example/kites")
    store(db, "ferns")
    (settings.home / "config.toml").write_text("this is broken")
    db.close()
    run_hearch("restore", tmp_path / "saved.zip", check=True)
    assert titles(run_hearch, '"kites" OR "ferns"') == ["kites"]
    assert load_settings().site_pages == 7
    [kept] = settings.home.glob("before-restore-*")
    assert b"ferns" in (kept / "hearch.db").read_bytes()


@pytest.mark.parametrize("member", [None, "other.txt", "hearch.db"])
def test_a_file_that_is_no_backup_leaves_the_library_alone(db, settings, tmp_path, member):
    store(db, "kites")
    (tmp_path / "bad.zip").write_text("plain text")
    if member:
        with zipfile.ZipFile(tmp_path / "bad.zip", "w") as archive:
            archive.writestr(member, "not a database, though long enough to be taken for one" * 9)
    with pytest.raises(InputError, match=r"bad\.zip"):
        restore_backup(tmp_path / "bad.zip", settings.home, lambda *_: None)
    assert not list(settings.home.glob("before-restore-*"))
    assert pages.find(db, "https://blog.example/kites")


def test_reread_applies_todays_reader_to_stored_html(db, run_hearch):
    store(db, "stale", pages.Body(post("Moss terrariums").encode(), "text/html"))
    run_hearch("reread", check=True)
    assert titles(run_hearch, "terrarium") == ["Moss terrariums"]


def test_doctor_names_what_is_wrong(run_hearch, tmp_path):
    broken = {"HEARCH_ENCODER": str(tmp_path / "nowhere"), "SSL_CERT_FILE": str(tmp_path / "missing.pem")}
    done = run_hearch("doctor", env={**broken, "HEARCH_PORT": "0"})
    failed = [line.split()[1] for line in done.stdout.splitlines() if line.startswith("FAILED")]
    assert failed == ["models", "network"]
    assert (done.returncode, "nowhere" in done.stderr) == (1, True)


def test_tokens_are_shown_once_and_stored_hashed(settings, run_hearch):
    token = run_hearch("tokens", "add", "class-b", "--curate", check=True).stdout.strip()
    assert run_hearch("tokens", "list").stdout.split()[:2] == ["class-b", "curate"]
    assert not any(token.encode() in path.read_bytes() for path in settings.home.glob("hearch.db*"))
    assert [run_hearch("tokens", "revoke", "class-b").returncode for _ in range(2)] == [0, 1]


def test_each_platforms_login_item_starts_this_python_on_this_library():
    home = Path("/data/my 100% <library>")
    command = [sys.executable, "-m", "hearch", "serve", "--no-open", "--home", str(home)]
    assert plistlib.loads(login_item(home, "darwin").definition().encode())["ProgramArguments"] == command
    start = login_item(home, "linux").definition().partition("ExecStart=")[2].splitlines()[0]
    assert shlex.split(start) == [word.replace("%", "%%") for word in command]
    assert login_item(home, "win32").definition().endswith(f'--home "{home}"')
