import json
import subprocess
import sys

import pytest

from hearch.cli.query_files import read_queries
from hearch.errors import InputError
from hearch.page.model import Page
from hearch.store import pages


@pytest.fixture
def stocked(shelf):
    shelf.add("a.example/kites", "Kites \x1b[31m", "A kite needs wind.")
    for name in ("doc 1", "doc2"):
        pages.save(
            shelf.db,
            Page("", "Wind", "Wind turns the mill.", "en"),
            None,
            pages.Source.IMPORT,
            external_id=name,
        )
    return shelf


def test_the_command_and_the_route_give_one_answer(stocked, client, run_hearch):
    printed = json.loads(run_hearch("search", "wind", "-mill", "--json", check=True).stdout)
    assert printed == client.get("/api/v1/search?q=wind -mill&careful=true").json
    assert [result["url"] for result in printed["results"]] == ["https://a.example/kites"]


def test_search_for_people(stocked, run_hearch):
    done = run_hearch("search", "kite wnid", "--explain", check=True)
    assert "https://a.example/kites" in done.stdout
    assert "\x1b" not in done.stdout
    assert "Did you mean: kite wind" in done.stderr


@pytest.mark.parametrize("parameter", ["limit=0", "offset=1001", "k1=nan", "b=2", "text_only=perhaps"])
def test_a_bad_parameter_is_named(client, parameter):
    answer = client.get(f"/api/v1/search?q=kite&{parameter}")
    assert answer.status_code == 400
    assert answer.json["error"].startswith(parameter.partition("=")[0])


def test_the_defaults_are_what_search_uses(stocked, client):
    stocked.library.catch_up()
    defaults = client.get("/api/v1/search/defaults").json
    assert (
        client.get("/api/v1/search", query_string=defaults | {"q": "wind"}).json
        == client.get("/api/v1/search?q=wind").json
    )
    assert client.get("/api/v1/search?q=wind&k1=0.1").json != client.get("/api/v1/search?q=wind").json


def test_batch_prints_a_run_without_ties(stocked, run_hearch, tmp_path):
    (tmp_path / "queries.tsv").write_text("q1\twind -mill\nq2\tzzzz\n", encoding="utf-8")
    rows = [
        line.split() for line in run_hearch("batch", tmp_path / "queries.tsv", check=True).stdout.splitlines()
    ]
    names = ["doc%201", "doc2", "https://a.example/kites"]
    assert [row[:4] + row[5:] for row in rows] == [
        ["q1", "Q0", name, str(n), "hearch"] for n, name in enumerate(names, 1)
    ]
    assert float(rows[0][4]) > float(rows[1][4]) > float(rows[2][4])


def test_reindex(stocked, run_hearch):
    assert "3 pages" in run_hearch("reindex", "--vectors", check=True).stderr
    assert stocked.library.index.is_current()
    assert stocked.library.index.is_embedded()


def test_a_search_imports_neither_spacy_nor_a_language_model(stocked):
    code = (
        "import sys; from hearch.library import Library; library = Library(); library.catch_up();"
        "assert library.searcher.search('the kite').results;"
        "assert not {'spacy', 'py3langid', 'onnxruntime'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    "content",
    [
        '{"_id": "1", "text": "café, \\"hot\\""}\n\n{"ID": 2, "Query": "tea"}\n'.encode(),
        '1\tcafé, "hot"\r\n2\ttea\r\n\t\r\n'.encode("utf-16"),
        '1\t"café, ""hot"""\n2\ttea'.encode("utf-8-sig"),
        'My queries\nQuery\tQID\tnote\ncafé, "hot"\t1\tx\ntea\t2\n'.encode(),
        '_id;text\n1;"café, ""hot"""\n2;tea\n'.encode("cp1252"),
        '1,café, "hot"\n2,tea\n'.encode(),
        '```\n# Two queries\nReport\t\n1\t"café,\n""hot"""\n2\ttea\n```'.encode(),
    ],
)
def test_query_files_as_people_save_them(tmp_path, content):
    (tmp_path / "queries").write_bytes(content)
    assert read_queries(tmp_path / "queries") == {"1": 'café, "hot"', "2": "tea"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no queries"),
        ("1\tkite\nwind\n", "line 2 needs an id"),
        ("1\tkite\n1\twind\n", "line 2 gives the id"),
        ('{"_id": "1"}', "line 1 needs _id and text"),
        ('{"_id": "1", "text": "a"}\n{oops', "line 2 is not"),
    ],
)
def test_a_bad_query_file_names_the_line(tmp_path, content, cause):
    (tmp_path / "queries").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read_queries(tmp_path / "queries")
