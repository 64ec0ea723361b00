import json
import time

import numpy as np
import pytest

from hearch.crawl.budget import disk_bytes
from hearch.explore import background
from hearch.explore.graph import building, upkeep
from hearch.explore.graph.edges import edges_from
from hearch.explore.graph.upkeep import Subjects
from hearch.page.depths import at_depth
from hearch.page.model import Depth
from hearch.store import pages
from tests.support.explore_events import suggested
from tests.support.small_library import add_page


@pytest.fixture(autouse=True)
def no_library_is_small(monkeypatch):
    monkeypatch.setattr(upkeep, "SMALL_LIBRARY", 0)
    monkeypatch.setattr(upkeep, "LEAST_CHANGES", 3)


@pytest.fixture
def subjects(library, monkeypatch):
    monkeypatch.setattr(building, "MANY_SITES", 2)
    return Subjects(library.settings, library.db)


def write(db, site, *titles, **fields):
    return [add_page(db, f"https://{site}.example/{n}", each, "", **fields) for n, each in enumerate(titles)]


def labels(subjects):
    graph = subjects.whole()
    return set(graph.labels(np.arange(len(graph))))


def test_a_subject_needs_two_sites_and_has_its_variants_merged(db, subjects):
    write(db, "one", "Wood-fired ovens", "On wood-fired ovens", "Theremins", "More on theremins")
    write(db, "two", "My wood fired oven", depth=Depth.LISTED)
    subjects.update()
    assert "wood-fired ovens" in labels(subjects)
    assert "theremins" not in labels(subjects)


def test_it_follows_the_store_but_not_for_a_trickle(db, subjects, monkeypatch):
    write(db, "one", "Theremins", "Kilns")
    write(db, "two", "Kilns")
    subjects.update()
    write(db, "three", "A day out", tags=("theremins",))
    pages.remove(db, "https://two.example/0")
    assert not subjects.is_due()
    assert labels(subjects) == {"kilns"}
    later = time.time() + upkeep.LONGEST_WAIT_SECONDS
    monkeypatch.setattr(time, "time", lambda: later)
    assert subjects.update() == 2
    assert labels(subjects) == {"theremins"}
    assert not subjects.is_due()


def test_tags_stay_when_a_page_gets_shallower(db):
    (page_id,) = write(db, "one", "A day out", tags=("ham radio", "hills"))
    stored = pages.load(db, [page_id])[page_id]
    pages.save(db, at_depth(stored.page, Depth.LISTED), stored.site_id, stored.source)
    assert pages.load(db, [page_id])[page_id].page.tags == ("ham radio", "hills")


def test_slices_give_the_graph_that_one_run_does_and_none_before_the_end(db, subjects):
    for site in "abcde":
        write(db, site, "Kilns and glazes", f"Theremins and {site}-strings")
    assert subjects.update(seconds=0) == 1
    assert subjects.whole() is None
    while subjects.is_due():
        subjects.update(seconds=0)
    graph = subjects.whole()
    sliced = {name: graph[name].tolist() for name in graph.arrays.keys() - {"notes", "votes"}}
    subjects.clear()
    subjects.update()
    assert sliced == {name: subjects.whole()[name].tolist() for name in sliced}


def test_it_keeps_to_its_share_of_the_budget_and_spares_small_sites(db, settings):
    settings = settings.model_copy(update={"disk_budget_mb": 1})
    with db.transaction():
        write(db, "big", *["Kilns, glazes, clay and ash"] * 900)
        small = [page_id for site in range(20) for page_id in write(db, f"small{site}", "Kilns")]
    db.empty_log()
    before, subjects = disk_bytes(db, settings), Subjects(settings, db)
    subjects.update()
    assert 0 < disk_bytes(db, settings) - before <= upkeep.SHARE_OF_BUDGET * 1e6
    assert len(subjects.whole().rows_of(small)) == len(small)


def test_use_together_counts_only_across_sites_and_beyond_chance(db, subjects):
    for site in range(8):
        write(db, f"s{site}", "Weather and kilns" if site < 2 else "Weather", "Weather and hills")
    write(db, "one", "Kilns and glazes", *["Kilns and theremins"] * 3)
    write(db, "two", "Kilns and glazes", "Theremins")
    subjects.update()
    graph = subjects.whole()
    edges = edges_from(graph, "kiln", "en", [])
    use = dict(zip(graph.labels(edges.subjects), edges.use, strict=True))
    assert use["glazes"] > 0
    assert use["theremins"] == use["weather"] == 0


def test_suggestions_come_before_the_graph_does_and_from_it_afterwards(stocked, events):
    subjects = Subjects(stocked.settings, stocked.db)
    assert subjects.whole() is None
    assert "ripstop nylon" in suggested(events(q="kite"))
    (stocked.settings.home / "explore" / "hearch.db").write_text("as a released version left it")
    assert not background.is_prepared(stocked.settings, stocked.db)
    background.prepare(stocked.settings, stocked.db)
    assert not (stocked.settings.home / "explore" / "hearch.db").exists()
    assert not subjects.whole().is_sketch
    assert "ripstop nylon" in suggested(events(q="kite"))


def test_a_damaged_graph_is_made_again(db, subjects, settings):
    write(db, "one", "Kilns")
    write(db, "two", "Kilns")
    subjects.update()
    (file,) = settings.home.glob("explore/subjects/*.segment")
    file.unlink()
    file.write_bytes(b"damaged")
    assert subjects.is_due()
    subjects.update()
    assert labels(subjects) == {"kilns"}


def test_a_command_builds_the_graph_of_an_imported_library(run_hearch, settings, tmp_path):
    titles = [("Sourdough", 2), ("Sourdough and wild yeast", 2), ("Wild yeast", 2), ("Compilers", 200)]
    texts = {
        title: f"I write about {title.lower()} here, as I do on most days when the dough is rising. " * 3
        for title, _ in titles
    }
    posts = [
        {
            "url": f"https://s{place}-{number}.example/",
            "title": title,
            "text": f"{texts[title]} Note {number}.",
        }
        for place, (title, count) in enumerate(titles)
        for number in range(count)
    ]
    (tmp_path / "posts.jsonl").write_text("\n".join(map(json.dumps, posts)), encoding="utf-8")
    run_hearch("import", tmp_path / "posts.jsonl", check=True)
    post = json.loads(run_hearch("surprise", "sourdough", "--json", check=True).stdout)
    assert (post["title"], post["via"]["query"], post["via"]["link"]["sites"]) == (
        "Wild yeast",
        "wild yeast",
        2,
    )
    assert list(settings.home.glob("explore/subjects/*.segment"))
