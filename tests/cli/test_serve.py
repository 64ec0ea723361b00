import json
import socket
import threading

import psutil
import requests

from tests.support.crawling import blog
from tests.support.process import eventually, running_server
from tests.support.site_server import post, prose


def test_pages_are_searchable_during_the_crawl_and_the_log_keeps_no_secrets(
    settings, site, run_hearch, tmp_path
):
    blog(site, posts=0, links=["/sourdough", "/the-one-that-is-very-slow/to/come/from/here"])
    site.routes["/sourdough"] = post("Sourdough in a cold kitchen", f"A sourdough starter sulks. {prose(1)}")
    found = threading.Event()
    site.routes["/sitemap.xml"] = "<urlset/>"
    site.routes["/the-one-that-is-very-slow/to/come/from/here"] = lambda _: found.wait(120) and post("Slow")
    with (tmp_path / "log").open("w") as log, running_server(settings.home, stderr=log) as server:
        assert server.request("POST", "sites", json={"url": site.url}).status_code == 202
        [best, *_] = eventually(lambda: server.get("search", q="sourdough starter")["results"])
        assert (best["url"], server.get("site", url=site.url)["state"]) == (
            f"{site.url}/sourdough",
            "crawling",
        )
        found.set()

        assert run_hearch("add", site.url, "--wait", check=True).stdout == f"{site.name}: 3 pages\n"
        assert run_hearch("link").stdout.strip() == server.link
        assert run_hearch("token").stdout.strip() == server.token
        assert requests.get(server.link, timeout=60).ok
        assert (
            "hearch: Hearch is already running at " + server.address
            in run_hearch("serve", "--no-open").stderr
        )
        assert run_hearch("doctor").returncode == 0

        server.request("PATCH", "site", params={"url": site.url}, json={"preference": "block"})
        assert server.get("search", q="sourdough starter")["results"] == []
        children = psutil.Process(server.process.pid).children(recursive=True)
        assert children
        assert run_hearch("stop", check=True).stderr == "Hearch has stopped.\n"
        assert not any(map(is_alive, children))
        assert server.process.wait(60) == 0
    logged = (tmp_path / "log").read_text()
    assert "sourdough" not in logged.lower()
    assert server.token not in logged
    assert "not running" in run_hearch("link").stderr


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_taken_port_and_an_unguarded_listener_each_get_one_line(run_hearch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        failed = run_hearch("--port", port, "--no-open", "--no-seed")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert (
        failed.stderr == f"hearch: cannot listen on port {port}: it is in use; choose another with --port\n"
    )

    refused = run_hearch("serve", "--no-open", "--no-seed", env={"HEARCH_LISTEN": "127.0.0.2"})
    assert (refused.returncode, "needs public_url" in refused.stderr) == (1, True)


def test_adding_without_a_server_crawls_searches_and_names_each_failure(site, new_site, run_hearch):
    missing = new_site()
    blog(site, posts=1, links=["/hives"])
    site.routes["/hives"] = post("Wintering two beehives")
    done = run_hearch("add", site.url, missing.url, "kittens", "--wait")
    assert (done.returncode, done.stdout) == (1, f"{site.name}: 3 pages\n")
    assert "'kittens' is not" in done.stderr.splitlines()[-1]
    assert f"{missing.url}/ answered HTTP 404" in done.stderr.splitlines()[-1]

    assert (
        json.loads(run_hearch("search", "beehive", "--json").stdout)["results"][0]["url"]
        == f"{site.url}/hives"
    )
    listed = json.loads(run_hearch("sites", "--json").stdout)
    assert {(each["site"], each["state"], each["pages"]) for each in listed} == {
        (site.name, "ready", 3),
        (missing.name, "failed", 0),
    }
    status = json.loads(run_hearch("status", "--json").stdout)
    assert (status["pages"], status["pending"]) == (3, 0)


def test_a_loopback_site_is_refused_unless_allowed(site, run_hearch):
    done = run_hearch("add", site.url, "--wait", env={"HEARCH_ALLOW_PRIVATE": "0"})
    assert (done.returncode, "private or local address" in done.stderr, site.requests) == (1, True, [])


def test_waiting_while_paused_says_so(site, run_hearch):
    run_hearch("pause", check=True)
    assert "paused" in run_hearch("add", site.url, "--wait").stderr
    assert site.requests == []
