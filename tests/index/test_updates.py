import math
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from hearch.index.conditions import AllOf
from hearch.index.embedded.engine import EmbeddedEngine
from hearch.index.engine import Index
from hearch.index.protocol import Request
from hearch.library import Library
from hearch.page.model import Depth
from hearch.rank.options import Options
from hearch.rank.searcher import Searcher
from hearch.store import pages
from hearch.text.stems import term
from tests.support.process import eventually
from tests.support.shelf import Shelf

KINDS = ["words", "vectors"]
WORDS = ["kite", "kites", "string", "wind", "the", "cometa", "凧", "風", "C++"]
phrases = st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join)
edits = st.tuples(
    st.integers(0, 7),
    st.none() | st.tuples(phrases, phrases, st.sampled_from(["en", "es", "ja"]), st.sampled_from(Depth)),
)


def segments(library, kind="words"):
    return sorted((library.settings.home / "index" / kind).glob("*.segment"))


@hypothesis_settings(max_examples=25)
@given(st.lists(st.lists(edits, min_size=1, max_size=4), max_size=12), st.sampled_from([20, 10_000]))
def test_any_history_ranks_as_a_rebuild_does(tmp_path_factory, settings, library, history, segment_words):
    home = tmp_path_factory.mktemp("history")
    own = Library(settings.model_copy(update={"home": home}))
    shelf, grown = Shelf(own), Index(EmbeddedEngine(home / "grown", own.db, segment_words), own.index.vectors)
    for batch in history:
        for number, content in batch:
            address = f"site{number % 3}.example/{number}"
            shelf.add(address, *content) if content else shelf.remove(address)
        grown.update()
    own.index.rebuild()
    for query in ("kite wind", "the", '"kite string" -wind', "凧風", "lang:es", "intitle:c++"):
        first, second = (
            Searcher(own.settings, own.db, each).search(query, Options(explain=True))
            for each in (grown, own.index)
        )
        assert first == second
    own.db.close()


def test_vectors_added_bit_by_bit_equal_those_made_at_once(shelf, library):
    for number in range(12):
        shelf.add(f"a.example/{number % 7}", f"Kite {number}", "A kite needs wind. " * (1 + 30 * number))
        shelf.remove(f"a.example/{number % 5 + 3}")
        before = shelf.search("flying kites", explain=True)
    library.index.vectors.clear()
    assert not library.index.is_embedded()
    assert shelf.search("flying kites", explain=True) == before
    assert "meaning" in [part.name for part in before.results[0].explanation.parts]


@pytest.mark.parametrize(("k1", "b"), [(1.2, 0.0), (1.2, 1.0), (0.1, 0.5), (3.0, 0.5)])
def test_candidates_follow_bm25_for_the_k1_and_b_of_the_query(shelf, library, k1, b):
    shapes = [(1, 0), (2, 9), (5, 200), (9, 900), (3, 20)]
    ids = [shelf.add(f"a.example/{uses}", "", "kite " * uses + "sky " * other) for uses, other in shapes]
    library.index.update()
    reader = library.index.engine.reader()
    lengths = np.diff(reader.documents(np.array(ids)).starts)
    scores = [
        uses / (uses + k1 * (1 - b + b * length / lengths.mean()))
        for (uses, _), length in zip(shapes, lengths, strict=True)
    ]
    found = reader.best(Request([(term("kite", "en"),)], [1.0], AllOf(), k1, b, 3)).page_ids.tolist()
    assert found == [page_id for _, page_id in sorted(zip(scores, ids, strict=True), reverse=True)][:3]


def test_many_small_updates_leave_few_segments(shelf, library):
    for number in range(70):
        shelf.add(f"a.example/{number}", "Kites", "A kite needs wind.")
        assert library.index.update() == 1
    assert len(segments(library)) <= 3 * math.log(70, 4)
    assert library.index.update() == 0
    assert library.searcher.frequencies(["kite"]) == [70]


def test_removed_pages_give_their_space_back(shelf, library):
    for number in range(20):
        shelf.add(f"a.example/{number}", "Kites", "A kite needs wind. " * 500)
    library.catch_up()
    full = sum(path.stat().st_size for path in segments(library))
    for number in range(18):
        shelf.remove(f"a.example/{number}")
    assert sorted(shelf.find("kite")) == ["a.example/18", "a.example/19"]
    assert sum(path.stat().st_size for path in segments(library)) < full / 4


def test_compacting_frees_dead_rows_and_stray_files_and_changes_no_answer(shelf, library):
    with shelf.db.transaction():
        for number in range(40):
            shelf.add(f"a.example/{number}", "Kites", f"A kite needs wind, says {'x' * number}. " * 200)
    library.catch_up()
    for number in range(4):
        shelf.remove(f"a.example/{number + 5}")
    expected = shelf.search("kite wind", explain=True)
    before = {kind: sum(path.stat().st_size for path in segments(library, kind)) for kind in KINDS}
    (library.settings.home / "index" / "words" / "ab.segment").write_bytes(b"left by a kill")
    library.index.compact()
    for kind in KINDS:
        (only,) = segments(library, kind)
        assert only.stat().st_size < 0.93 * before[kind]
    assert shelf.search("kite wind", explain=True) == expected
    assert library.index.engine.reader().completions("xxxx", 2).keys() == {"x" * 4, "x" * 9}


def flip_a_byte(folder):
    path = next(folder.glob("*.segment"))
    content = bytearray(path.read_bytes())
    content[3] ^= 1
    path.write_bytes(content)


def edit_manifest(old, new):
    def edit(folder):
        path = folder / "manifest.json"
        assert old in path.read_bytes()
        path.write_bytes(path.read_bytes().replace(old, new))

    return edit


DAMAGE = {
    "missing": shutil.rmtree,
    "lost segment": lambda folder: next(folder.glob("*.segment")).unlink(),
    "empty segment": lambda folder: next(folder.glob("*.segment")).write_bytes(b""),
    "changed byte": flip_a_byte,
    "garbled manifest": lambda folder: (folder / "manifest.json").write_bytes(b"\xff{"),
    "old format": edit_manifest(b'"format":"', b'"format":"old '),
    "foreign store": edit_manifest(b'"store":"', b'"store":"other'),
    "ahead of its store": edit_manifest(b'"revision":', b'"revision":9'),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_bad_index_is_rebuilt(shelf, settings, tmp_path, kind, damage):
    shelf.add("a.example/kites", "Kites", "A kite needs wind.")
    expected = shelf.search("kite", explain=True)
    shelf.db.close()
    copy = Library(settings.model_copy(update={"home": shutil.copytree(settings.home, tmp_path / "copy")}))
    DAMAGE[damage](copy.settings.home / "index" / kind)
    assert not (copy.index.is_current() and copy.index.is_embedded())
    copy.searcher.search("kite")
    assert Shelf(copy).search("kite", explain=True) == expected
    assert len(segments(copy, kind)) == 1


def test_a_reader_notices_another_writer(shelf, settings):
    reader = Library(settings)
    assert reader.searcher.search("kite").results == []
    shelf.add("a.example/kites", "Kites", "A kite needs wind.")
    shelf.library.index.update()
    assert [result.title for result in reader.searcher.search("kite").results] == ["Kites"]


def test_searches_see_whole_states_while_two_writers_merge(shelf, settings):
    shelf.add("a.example/0", "Kites", "A kite needs wind.")
    shelf.library.index.update()

    def write(site):
        own = Shelf(Library(settings))
        for number in range(25):
            own.add(f"{site}.example/{number}", "Kites", "A kite needs wind.")
            own.library.index.update()

    writers = [threading.Thread(target=write, args=[site]) for site in "bc"]
    for writer in writers:
        writer.start()
    seen = []
    while any(writer.is_alive() for writer in writers):
        seen += shelf.library.searcher.frequencies(["kite"])
    assert seen == sorted(seen)
    assert shelf.library.searcher.frequencies(["kite"]) == [51]


WRITER = """
from itertools import count
from hearch.library import Library
from tests.support.shelf import Shelf
shelf = Shelf(Library())
for number in count():
    shelf.add(f"a.example/{number % 9}", "Kites", f"A kite needs wind {number}.")
    shelf.library.catch_up()
"""


def test_a_killed_writer_loses_nothing(library, pytestconfig):
    for turn in (7, 12, 17):
        enough = pages.latest_revision(library.db) + turn
        with subprocess.Popen([sys.executable, "-c", WRITER], cwd=pytestconfig.rootpath) as writer:
            eventually(lambda enough=enough: pages.latest_revision(library.db) >= enough)
            writer.kill()
        after_kill = Shelf(library).search("kite wind")
        library.index.rebuild()
        assert after_kill == library.searcher.search("kite wind")
        assert after_kill.total == library.db.value("SELECT count(*) FROM pages")


def test_the_shortcut_to_the_best_few_loses_none(shelf, library):
    with shelf.db.transaction():
        for number in range(400):
            shelf.add(
                f"site{number % 40}.example/{number}", "", "kite " * (1 + number % 13) + "sky " * (number % 7)
            )
    library.index.update()
    for query in ("kite", "kite site:site3.example", '"kite sky"', "lang:en"):
        assert library.searcher.matching(query, 3) == library.searcher.matching(query, 400)[:3]
