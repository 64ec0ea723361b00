"""1-home.zip and 1-backup.zip were written by the commands of the release with format 1."""

import json
import shutil
import sqlite3
import subprocess
import sys
import zipfile
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from hearch import locks
from hearch.errors import HearchError
from hearch.settings import load_settings
from hearch.store import migrating, pages, sites, subscriptions, tokens
from hearch.store.database import Database

FORMATS = Path(__file__).with_name("formats")
KILLED_AT_A_STEP = """
import itertools, os, pathlib, sys
from hearch.store.database import Database
class Dying(Database):
    def _version(self, newest):
        steps = itertools.count()
        self.connection.set_trace_callback(lambda _: next(steps) == int(sys.argv[2]) and os._exit(9))
        return super()._version(newest)
Dying(pathlib.Path(sys.argv[1]))
"""


def unpack(folder):
    """Returns every page of the old home, read as that release would."""
    with zipfile.ZipFile(FORMATS / "1-home.zip") as archive:
        archive.extractall(folder)
    with closing(sqlite3.connect(folder / "hearch.db")) as old:
        rows = old.execute(
            """SELECT id, url, title, text, headings, penalty, source, external_id, body
               FROM pages JOIN page_texts ON page_id = id LEFT JOIN page_bodies USING (page_id)"""
        )
        return {row[0]: (*row[1:-1], row[-1] and zlib.decompress(row[-1])) for row in rows}


def pages_in(db):
    held = {}
    for it in pages.load(db, db.column("SELECT id FROM pages")).values():
        page, body = it.page, pages.body_of(db, it.id)
        facts = (page.url, page.title, page.text, "\n".join(page.headings), page.penalty)
        held[it.id] = (*facts, it.source, it.external_id, body and body.content)
        assert it.site_id is None or pages.find(db, page.url) == it
    return held


@pytest.mark.parametrize("restored", [False, True], ids=["home", "backup"])
def test_what_the_last_release_wrote_opens_whole(settings, run_hearch, tmp_path, restored):
    old = tmp_path / "old" if restored else settings.home
    before, was = unpack(old), json.loads((old / "as-it-was.json").read_text())
    if restored:
        run_hearch("restore", str(FORMATS / "1-backup.zip"))
    else:
        assert run_hearch("token").stdout.strip() == (old / "token").read_text()
    [found] = json.loads(run_hearch("search", "--json", "--quick", '"hives in straw"').stdout)["results"]
    assert found["url"] == "http://bees.example/hives"
    assert json.loads(run_hearch("sites", "--json").stdout) == was["sites"]
    db = Database(settings.home)
    assert (len(before), pages_in(db)) == (11, before)
    assert (load_settings().topics, load_settings().site_pages) == (("bees",), 77)
    assert tokens.role_of(db, was["member_token"]) == "read"
    assert sites.was_removed(db, "gone.example")
    assert [listed.url for listed in subscriptions.every(db)] == ["https://lists.example/feeds.txt"]
    assert db.rows("PRAGMA foreign_key_check") == []


def test_an_upgrade_that_is_killed_at_any_step_loses_nothing(tmp_path):
    for step in range(3, 1000, 9):
        before = unpack(home := tmp_path / str(step))
        status = subprocess.call([sys.executable, "-c", KILLED_AT_A_STEP, str(home), str(step)])
        with closing(Database(home)) as db:
            assert pages_in(db) == before
        if status != 9:
            break
    assert (status, step > 40) == (0, True)


def test_an_upgrade_waits_for_room_and_for_the_old_server_and_then_shows_progress(
    tmp_path, monkeypatch, capsys
):
    unpack(tmp_path)
    with locks.take(tmp_path, locks.SERVER_LOCK), pytest.raises(HearchError, match="older Hearch"):
        Database(tmp_path)
    usage = shutil.disk_usage(tmp_path)
    with monkeypatch.context() as full, pytest.raises(HearchError, match="MB free"):
        full.setattr(shutil, "disk_usage", lambda _: usage._replace(free=1000))
        Database(tmp_path)
    monkeypatch.setattr(migrating, "_PAGES_WORTH_MENTIONING", 1)
    Database(tmp_path)
    assert "10 of 11 pages" in capsys.readouterr().err
