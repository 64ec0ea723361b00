"""benchmarks/staying_up.py does the same fifty times over."""

import subprocess

import psutil
import pytest

from tests.support.crawling import blog
from tests.support.process import COMMAND, eventually, running_server


def test_a_killed_server_loses_nothing_acknowledged_and_the_crawl_resumes(settings, new_site):
    servers = [new_site() for _ in range(3)]
    for server in servers:
        blog(server, posts=30)
        with running_server(settings.home) as hearch:
            assert hearch.request("POST", "sites", json={"url": server.url}).status_code == 202
            eventually(lambda server=server: len(server.requests) > 8)
            parent = psutil.Process(hearch.process.pid)
            for process in [parent, *parent.children(recursive=True)]:
                process.kill()
    with running_server(settings.home) as hearch:
        eventually(lambda: (now := hearch.get("status"))["pending"] == 0 and now["searchable"])
        assert [site["pages"] for site in hearch.get("sites")["sites"]] == [31] * 3
        assert hearch.get("search", q="site:127.0.0.1 OR intitle:entry OR intitle:notes")["total"] == 93
    assert all(len(server.paths) - len(set(server.paths)) <= 3 for server in servers)


def test_a_disk_that_fills_up_gets_one_line_and_the_crawl_resumes(settings, site, run_hearch):
    resource = pytest.importorskip("resource", reason="file size limits need a POSIX system")
    blog(site, posts=60)
    run_hearch("add", site.url, check=True)
    full = subprocess.run(
        [*COMMAND, "add", site.url, "--wait"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000)),
        capture_output=True,
        text=True,
    )
    assert full.returncode == 1
    assert "cannot write to" in full.stderr.splitlines()[-1]
    assert "Traceback" not in full.stderr
    assert run_hearch("add", site.url, "--wait", check=True).stdout == f"{site.name}: 61 pages\n"
