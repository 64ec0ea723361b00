"""When there is no cluster to talk to. These need no Java."""

import json
import socket
import subprocess
import sys

import pytest

from hearch.errors import InputError, UnavailableError
from hearch.index.opensearch.check import check_cluster
from hearch.library import Library
from tests.opensearch.shelf import put
from tests.support.site_server import Reply, post


@pytest.fixture
def closed():
    """The address of a port that is ours, and refuses connections."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://hearch:sesame@127.0.0.1:{held.getsockname()[1]}"


def pointed_at(settings, url, **changes):
    return settings.model_copy(update={"opensearch_url": url, **changes})


def test_import_and_add_keep_their_pages(run_hearch, closed, site, tmp_path):
    down = {"HEARCH_OPENSEARCH_URL": closed, "HEARCH_DISCOVER": "0"}
    (tmp_path / "pages.jsonl").write_text('{"_id": "one", "title": "Kite", "text": "A kite on the hill."}')
    site.routes = {"/": post("Kite days", links=["/more"]), "/more": post("Another kite")}
    for command in (["import", tmp_path / "pages.jsonl"], ["add", site.url, "--wait"]):
        done = run_hearch(*command, env=down)
        assert done.returncode
        assert "cannot reach OpenSearch at http://127.0.0.1" in done.stderr.splitlines()[-1]
        assert "pages are kept" in done.stderr
        assert "sesame" not in done.stdout + done.stderr
    assert len(json.loads(run_hearch("search", "kite", "--json", check=True).stdout)["results"]) == 3


def test_a_silent_cluster_holds_up_only_searches(settings):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        library = Library(pointed_at(settings, url, opensearch_timeout=0.2))
        put(library, "page", "kite")
        assert library.status()["searchable"] is False
        silent.setblocking(False)
        with pytest.raises(BlockingIOError):
            silent.accept()
        with pytest.raises(UnavailableError, match=r"did not answer within 0\.2 s"):
            library.searcher.search("kite")
        library.db.close()


@pytest.mark.parametrize("reply", [Reply("<h1>Welcome</h1>"), Reply("{}", content_type="application/json")])
def test_something_else_at_the_address(settings, site, reply):
    site.routes["*"] = reply
    with pytest.raises(UnavailableError, match="does not answer as OpenSearch does"):
        check_cluster(pointed_at(settings, site.url))


@pytest.mark.parametrize(
    "url",
    [
        "127.0.0.1:9",
        "ftp://hearch:sesame@127.0.0.1:9",
        "http://hearch:sesame@127.0.0.1:port",
        "http://sesame@127.0.0.1:9",
        "http://127.0.0.1:9/sesame@127.0.0.1:9",
        "http://127.0.0.1:9#sesame@127.0.0.1:9",
        "http://127.0.0.1:9,sesame@127.0.0.1:9",
        "http://[",
        ",",
    ],
)
def test_a_bad_address_is_refused_and_not_quoted(settings, url):
    with pytest.raises(InputError, match="bad setting opensearch_url") as refusal:
        check_cluster(pointed_at(settings, url))
    assert "sesame" not in str(refusal.value)


def test_a_missing_certificate_is_named(settings, closed, tmp_path):
    with pytest.raises(InputError, match=r"opensearch_ca_certs: there is no file .*ca\.pem"):
        check_cluster(pointed_at(settings, closed, opensearch_ca_certs=tmp_path / "ca.pem"))


def test_only_a_cluster_needs_the_optional_package(settings, closed, monkeypatch):
    without = "import sys; sys.modules['opensearchpy'] = None; from hearch.cli.main import main; main()"
    command = [sys.executable, "-c", without, "search", "kite"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    assert "embedded" in check_cluster(settings)
    monkeypatch.setenv("HEARCH_OPENSEARCH_URL", closed)
    assert b"pip install opensearch-py" in subprocess.run(command, capture_output=True).stderr
