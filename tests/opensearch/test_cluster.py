"""Life with a real cluster of two nodes: moving in and out, losses, outages and TLS."""

import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from urllib.parse import quote

import pytest

from hearch.errors import InputError, UnavailableError
from hearch.index.opensearch.check import check_cluster
from hearch.library import Library
from hearch.store import facts
from tests.opensearch.proxy import TlsProxy
from tests.opensearch.shelf import matching, put, put_many, remove
from tests.support.process import eventually, running_server

pytestmark = pytest.mark.timeout(600)  # The first test may have to fetch the jars.

PASSWORD = "p@ss, w/örd:猫"


@pytest.fixture(scope="module")
def both_nodes(start_nodes):
    with start_nodes(2) as nodes:
        yield nodes


@pytest.fixture
def nodes(both_nodes):
    yield both_nodes
    for node in both_nodes:
        if not node.process:
            node.start()
    both_nodes[0].wait_for(2, "red")
    both_nodes[0].call("DELETE", "/hearch-*")


@pytest.fixture
def open_library(settings, nodes):
    opened = []

    def open_with(**changes):
        url = ",".join(node.url for node in nodes)
        opened.append(Library(settings.model_copy(update={"opensearch_url": url, **changes})))
        return opened[-1]

    yield open_with
    for library in opened:
        library.db.close()


@pytest.fixture
def library(open_library):
    library = open_library()
    put_many(library, 40)
    library.index.update()
    return library


def indexes(node):
    return {index: list(each["aliases"]) for index, each in node.call("GET", "/hearch-*/_alias").items()}


def test_reindex_moves_a_library_in_and_out(open_library, nodes, run_hearch):
    put_many(open_library(), 5)
    on_cluster = {"HEARCH_OPENSEARCH_URL": nodes[0].url}
    assert "5 pages are searchable" in run_hearch("reindex", env=on_cluster, check=True).stderr
    library, embedded = open_library(opensearch_url=nodes[0].url), open_library(opensearch_url="")
    assert (library.index.is_current(), embedded.index.is_current()) == (True, False)
    assert f"2 data nodes; the index is {library.index.engine.alias}" in check_cluster(library.settings)
    run_hearch("reindex", check=True)
    assert embedded.searcher.search("kite 3").as_json() == library.searcher.search("kite 3").as_json()


def test_the_alias_moves_without_a_gap_and_nothing_is_left_behind(library, open_library, nodes):
    def interrupt(*_):
        raise KeyboardInterrupt

    before, searching, done = indexes(nodes[0]), open_library(), threading.Event()

    def search_on():
        answers = set()
        while not (answers and done.is_set()):
            answer = searching.searcher.search("kite")
            answers.add((answer.total, answer.notice))
        return answers

    with ThreadPoolExecutor() as pool:
        answers = pool.submit(search_on)
        try:
            with pytest.raises(KeyboardInterrupt):
                library.index.rebuild(interrupt)
            open_library(opensearch_shards=3).index.rebuild()
        finally:
            done.set()
    assert answers.result() == {(40, "")}
    assert list(indexes(nodes[0]).values()) == list(before.values()) == [[library.index.engine.alias]]
    assert indexes(nodes[0]) != before
    assert searching.searcher.frequencies(list(map(str, range(40)))) == [1] * 40


def test_a_rebuild_that_was_cut_short_goes_on_where_it_stopped(library, nodes):
    def stop_at_the_end(done, total):
        if done == total:
            raise KeyboardInterrupt

    put_many(library, 1010)
    with pytest.raises(KeyboardInterrupt):
        library.index.rebuild(stop_at_the_end)
    nodes[0].call("POST", "/hearch-*/_refresh")
    remove(library, 0)
    told = []
    library.index.rebuild(lambda *counts: told.append(counts))
    assert (told, len(matching(library, "kite")), len(indexes(nodes[0]))) == ([(11, 11)], 1009, 1)


def test_a_restore_replaces_its_own_index_and_a_copy_gets_another(library, open_library, nodes, tmp_path):
    copy = open_library(home=shutil.copytree(library.settings.home, tmp_path / "copy"))
    remove(copy, 0)
    copy.index.update()
    assert (len(matching(library, "kite")), len(matching(copy, "kite"))) == (40, 39)
    facts.put(library.db, "store_id", "restored")
    library.index.update()
    assert sorted(indexes(nodes[0]).values()) == sorted([each.index.engine.alias] for each in (library, copy))


@pytest.mark.parametrize("loss", ["the index", "a shard's content", "the bookmark"])
def test_a_loss_is_noticed_and_mended(library, open_library, nodes, loss):
    (index,) = indexes(nodes[0])
    if loss == "the index":
        nodes[0].call("DELETE", f"/{index}")
    elif loss == "the bookmark":
        (library.settings.home / "opensearch.json").write_text("[")
    else:
        for hit in nodes[0].call("GET", f"/{index}/_search?preference=_shards:0&size=50")["hits"]["hits"]:
            nodes[0].call("DELETE", f"/{index}/_doc/{hit['_id']}?routing={hit.get('_routing', hit['_id'])}")
        nodes[0].call("POST", f"/{index}/_refresh")
    assert "until OpenSearch has indexed them" in open_library().searcher.search("kite").notice
    assert not library.index.is_current()
    library.index.update()
    answer = library.searcher.search("kite")
    assert (answer.total, answer.notice) == (40, "")


def test_a_cluster_restored_from_an_older_snapshot_catches_up(library, nodes):
    nodes[0].call("PUT", "/_snapshot/kept", {"type": "fs", "settings": {"location": "kept"}})
    nodes[0].call("PUT", "/_snapshot/kept/earlier?wait_for_completion=true")
    put(library, "late", "bread")
    library.index.update()
    nodes[0].call("DELETE", "/hearch-*")
    nodes[0].call("POST", "/_snapshot/kept/earlier/_restore?wait_for_completion=true")
    assert (library.index.update(), matching(library, "bread")) == (1, ["late"])


def test_a_search_under_way_notices_a_lost_index(library, nodes):
    assert library.searcher.search("kite").total == 40
    nodes[0].call("DELETE", "/hearch-*")
    with pytest.raises(UnavailableError, match="index_not_found"):
        library.searcher.search("kite")
    assert "until OpenSearch has indexed them" in library.searcher.search("kite").notice
    assert not library.index.is_current()


def test_refused_writes_are_told_and_made_up(library, nodes):
    nodes[0].call("PUT", "/hearch-*/_settings", {"index.blocks.write": True})
    put(library, "late", "bread")
    with pytest.raises(UnavailableError, match=r"\(403 cluster_block_exception\).*kept"):
        library.index.update()
    nodes[0].call("PUT", "/hearch-*/_settings", {"index.blocks.write": False})
    assert (library.index.update(), matching(library, "bread")) == (1, ["late"])


def test_a_write_waits_for_an_overloaded_cluster(library, nodes, monkeypatch):
    def limit_requests(size):
        nodes[0].call(
            "PUT", "/_cluster/settings", {"transient": {"network.breaker.inflight_requests.limit": size}}
        )

    put(library, "long", "bread " * 20_000)
    limit_requests("100kb")
    pauses = []
    monkeypatch.setattr(time, "sleep", lambda seconds: pauses.append(seconds) or limit_requests(None))
    library.index.update()
    assert (len(pauses), matching(library, "bread")) == (1, ["long"])


def test_a_phrase_beyond_the_cluster_s_limit_is_refused_clearly(library):
    put(library, "es", "ab " * 3, lang="es")
    put(library, "en", "ab " * 3)
    library.index.update()
    with pytest.raises(InputError, match="more words than the cluster allows"):
        library.searcher.search(f'"{"ab " * 600}"')


@pytest.mark.parametrize("victim", [0, 1], ids=["the manager", "the other"])
def test_searches_go_on_whole_while_one_of_two_nodes_is_killed(library, nodes, victim):
    nodes[0].wait_for(2)
    answers, done = [], threading.Event()

    def search_on():
        while not done.is_set():
            answer = library.searcher.search("kite number", limit=40)
            answers.append((len(answer.results), answer.notice))

    with ThreadPoolExecutor() as pool:
        searches = [pool.submit(search_on) for _ in range(2)]
        try:
            eventually(lambda: len(answers) >= 10 or searches[0].done())
            nodes[victim].kill()
            enough = len(answers) + 20
            eventually(lambda: len(answers) >= enough or searches[0].done())
        finally:
            done.set()
    assert [each.exception() for each in searches] == [None, None]
    assert set(answers) == {(40, "")}
    if victim:
        put(library, "late", "bread")
        library.index.update()
        assert matching(library, "bread") == ["late"]


def test_outages_are_told_and_lose_nothing(open_library, nodes, tmp_path):
    library, impatient = (open_library(opensearch_replicas=0, home=tmp_path / name) for name in "ab")
    for each in (library, impatient):
        put_many(each, 40)
        each.index.update()
    environment = {"HEARCH_OPENSEARCH_URL": library.settings.opensearch_url}
    with running_server(library.settings.home, env=environment) as server:
        assert server.get("search", q="kite")["total"] == 40
        nodes[1].kill()
        nodes[0].wait_for(1, "red")
        answer = server.get("search", q="kite")
        assert 0 < answer["total"] < 40
        assert "answered only in part" in answer["notice"]
        with pytest.raises(UnavailableError, match="lacks shards"):
            check_cluster(library.settings)
        impatient.index.rebuild()
        assert len(matching(impatient, "kite")) == 40
        nodes[0].kill()
        refusal = server.request("GET", "search", params={"q": "kite"})
        assert (refusal.status_code, "cannot reach OpenSearch" in refusal.text) == (503, True)
        put(library, "late", "kite")
        remove(library, 0)
        assert server.get("status")["searchable"] is False
        for node in nodes:
            node.start()
        nodes[0].wait_for(2)
        library.index.update()
        answer = server.get("search", q="kite")
        assert (answer["total"], answer.get("notice")) == (40, None)
    assert sorted(matching(library, "kite")) == sorted(["late", *map(str, range(1, 40))])


@pytest.fixture
def through_proxy(open_library, tmp_path):
    def open_through(proxy, password=PASSWORD, **changes):
        proxy.authority.cert_pem.write_to_path(tmp_path / "ca.pem")
        url = f"https://hearch:{quote(password, safe='')}@127.0.0.1:{proxy.server_port}"
        return open_library(**{"opensearch_url": url, "opensearch_ca_certs": tmp_path / "ca.pem", **changes})

    return open_through


def test_tls_and_a_password(through_proxy, nodes, tmp_path, monkeypatch, caplog):
    caplog.set_level("DEBUG")
    monkeypatch.delenv("REQUESTS_CA_BUNDLE", raising=False)
    with TlsProxy(nodes[0], f"hearch:{PASSWORD}") as proxy:
        library = through_proxy(proxy)
        put(library, "page", "kite")
        library.index.update()
        assert matching(library, "kite") == ["page"]
        with pytest.raises(UnavailableError, match="did not accept the user and password") as wrong:
            through_proxy(proxy, PASSWORD + "!").searcher.search("kite")
        with pytest.raises(UnavailableError, match=r"TLS with .* certificate verify failed") as untrusted:
            through_proxy(proxy, opensearch_ca_certs=None).searcher.search("kite")
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
        checked = check_cluster(through_proxy(proxy, opensearch_ca_certs=None).settings)
    bookmark = (library.settings.home / "opensearch.json").read_text()
    told = " ".join(
        [str(wrong.value), str(untrusted.value), checked, bookmark, repr(library.settings), caplog.text]
    )
    assert not any(secret in told for secret in (PASSWORD, quote(PASSWORD, safe=""), proxy.authorization))


def test_a_client_certificate(through_proxy, nodes, tmp_path):
    with TlsProxy(nodes[0], f"hearch:{PASSWORD}", needs_certificate=True) as proxy:
        files = {
            "opensearch_client_cert": tmp_path / "cert.pem",
            "opensearch_client_key": tmp_path / "key.pem",
        }
        issued = proxy.authority.issue_cert("hearch.example")
        issued.cert_chain_pems[0].write_to_path(files["opensearch_client_cert"])
        issued.private_key_pem.write_to_path(files["opensearch_client_key"])
        assert "no index of this library yet" in check_cluster(through_proxy(proxy, **files).settings)
        with pytest.raises(UnavailableError):
            check_cluster(through_proxy(proxy).settings)


def test_a_write_whose_answer_is_lost_is_repeated_harmlessly(through_proxy, nodes):
    with TlsProxy(nodes[0], f"hearch:{PASSWORD}") as proxy:
        library = through_proxy(proxy)
        put_many(library, 1200)
        library.index.update()
        put_many(library, 1200, "bread")
        remove(library, 0)
        bulks = count(1)
        proxy.cuts = lambda path: "_bulk" in path and next(bulks) == 2
        with pytest.raises(UnavailableError, match="pages are kept"):
            library.index.update()
        assert not library.index.is_current()
        library.index.update()
        assert (len(matching(library, "bread")), matching(library, "kite")) == (1199, [])
        assert library.searcher.languages() == {"en": 1199}
