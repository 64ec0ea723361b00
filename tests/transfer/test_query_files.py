import pytest

from hearch.cli.query_files import read_queries


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("1.0\tcafé\n12.0\tbox kite\n".encode(), ""),
        ("id,query\n1,\x1b[32mcafé\x1b[0m\n12,box\tkite\n".encode(), ""),
        (b"1\tcaf\xe9\n12\tbox kite\n", "line 1: bytes that are not UTF-8"),
        (
            '{"_id": 1, "text": "café"}\n{"_id": 2, "text": ""}\n{"_id": 12, "text": "box kite"}'.encode(),
            "line 2",
        ),
    ],
)
def test_queries_read_alike_and_a_doubt_is_said(tmp_path, capsys, content, warning):
    (tmp_path / "queries").write_bytes(content)
    assert read_queries(tmp_path / "queries") == {"1": "café", "12": "box kite"}
    said = capsys.readouterr().err
    assert warning in said if warning else not said
