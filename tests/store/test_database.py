import sqlite3
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.errors import HearchError, UnavailableError
from hearch.page.model import Page, Signal
from hearch.store import facts, pages, sites
from hearch.store.database import MIGRATIONS, Database


def test_a_new_store_is_in_wal_mode_at_the_newest_version(db):
    assert (db.value("PRAGMA journal_mode"), db.value("PRAGMA user_version")) == ("wal", len(MIGRATIONS))


def test_a_migration_keeps_the_data_and_one_that_fails_changes_nothing(db, settings, tmp_path):
    facts.put(db, "kept", "yes")
    step = tmp_path / "next.sql"
    step.write_text("CREATE TABLE later (x); DELETE FROM facts; this is not SQL")
    with pytest.raises(UnavailableError):
        Database(settings.home, migrations=[*MIGRATIONS, step])
    assert (db.value("PRAGMA user_version"), facts.get(db, "kept")) == (len(MIGRATIONS), "yes")

    step.write_text("CREATE TABLE later AS SELECT value FROM facts WHERE name = 'kept'")
    assert Database(settings.home, migrations=[*MIGRATIONS, step]).value("SELECT * FROM later") == "yes"


def test_a_migration_killed_halfway_is_run_again(db, settings, tmp_path):
    step = tmp_path / "next.sql"
    step.write_text("CREATE TABLE later (x); DELETE FROM facts; SELECT die()")
    dying = f"""
import os, pathlib
from hearch.store.database import *
class Dying(Database):
    def _version(self, newest):
        self.connection.create_function("die", 0, lambda: os._exit(9))
        return super()._version(newest)
Dying(pathlib.Path({str(settings.home)!r}), migrations=[*MIGRATIONS, pathlib.Path({str(step)!r})])"""
    assert subprocess.call([sys.executable, "-c", dying]) == 9
    step.write_text("CREATE TABLE later (x)")
    assert facts.get(Database(settings.home, migrations=[*MIGRATIONS, step]), "store_id")


def test_a_store_from_a_newer_version_is_refused_untouched(db, settings):
    db.connection.execute("PRAGMA user_version = 999")
    db.close()
    before = db.path.read_bytes()
    with pytest.raises(HearchError, match="newer Hearch"):
        Database(settings.home)
    assert db.path.read_bytes() == before


def test_a_file_that_is_no_store_is_named(tmp_path):
    (tmp_path / "hearch.db").write_text("not a database, though long enough to be taken for one" * 9)
    with pytest.raises(UnavailableError, match=r"hearch\.db"):
        Database(tmp_path)


def test_a_full_store_refuses_the_write_and_keeps_the_rest(db):
    facts.put(db, "kept", "yes")
    db.connection.execute(f"PRAGMA max_page_count = {db.value('PRAGMA page_count')}")
    with pytest.raises(UnavailableError, match="disk is full"), db.transaction():
        facts.put(db, "kept", "no")
        facts.put(db, "large", "x" * 1_000_000)
    assert facts.get(db, "kept") == "yes"


def test_a_failed_transaction_leaves_nothing(db):
    with pytest.raises(sqlite3.IntegrityError), db.transaction():
        facts.put(db, "half", "done")
        pages.save(db, Page("https://blog.example/", "", ""), 404, pages.Source.FETCH)
    assert facts.get(db, "half") == ""


@given(st.lists(st.tuples(st.integers(0, 4), st.none() | st.text(max_size=8)), max_size=12))
def test_following_the_changes_always_gives_the_stores_pages(db, steps):
    site = sites.for_imported_page(db, "https://blog.example/")
    sites.remove(db, site.id)
    site, copy, revision = sites.for_imported_page(db, site.url), {}, pages.latest_revision(db)
    expected = {}
    for number, text in steps:
        url = f"https://blog.example/{number}"
        if text is None:
            pages.remove(db, url)
            expected.pop(url, None)
        else:
            expected[url] = Page(url, text, text, headings=("A", "B"), signals=(Signal("ads", text, 7.5),))
            pages.save(db, expected[url], site.id, pages.Source.FETCH)
        for change in pages.changes_since(db, revision, limit=9 if number % 2 else 0):
            copy[change.page_id], revision = change.stored, change.revision
    copy |= {change.page_id: change.stored for change in pages.changes_since(db, revision, 99)}
    assert {stored.page.url: stored.page for stored in copy.values() if stored} == expected
    assert sites.get(db, site.id).pages == len(expected)
