import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from hearch.library import Library
from hearch.sites.reports import describe_subscriptions
from hearch.store import frontier, pages, pairings, sites, tokens


def schema_of(db):
    return set(db.column("SELECT sql FROM sqlite_master"))


@pytest.mark.parametrize("version", [1, 3])
def test_a_library_of_every_released_format_opens_whole(settings, db, tmp_path, version):
    dump = Path(__file__).with_name("formats") / f"{version}.sql"
    with closing(sqlite3.connect(tmp_path / "hearch.db")) as old:
        old.executescript(dump.read_text(encoding="utf-8"))
    library = Library(settings.model_copy(update={"home": tmp_path}))
    assert schema_of(library.db) == schema_of(db), "a released migration was edited"

    library.index.update()
    [found] = library.searcher.search("beehives").results
    assert (found.url, found.title) == ("https://bees.example/hives", "Wintering two beehives")
    assert b"wrapped both hives" in pages.body_of(library.db, found.page_id).content
    assert [(site.name, site.preference) for site in sites.every(library.db)] == [
        ("bees.example", "normal"),
        ("shop.example", "block"),
    ]
    assert frontier.waiting(library.db, sites.named(library.db, "bees.example").id) == 1
    assert describe_subscriptions(library.db)[0]["url"] == "https://lists.example/feeds.txt"
    assert pairings.is_paired(library.db, "chrome-extension://abc")
    assert tokens.role_of(library.db, "class-token") == "read"
