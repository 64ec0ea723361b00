"""Stopping, and sparing the battery."""

import multiprocessing
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from hearch import locks, power
from hearch.background import supervisor
from hearch.background.stages import EMBEDDING, Stage
from hearch.background.stopping import stop_server
from hearch.crawl import budget
from hearch.crawl.discovery.candidates import put_on_trial
from hearch.errors import HearchError
from hearch.library import Library
from hearch.settings import save_settings
from hearch.store.sites import Origin
from tests.support.crawling import Crawl, blog
from tests.support.process import running_server

# Much like a server: it is called hearch, listens, and has a lock file open.
LOOK_ALIKE = """
import socket, sys
held = open(sys.argv[1]), socket.create_server(("127.0.0.1", 0))
print(flush=True)
sys.stdin.read()
"""


def test_a_hung_server_is_ended_and_no_other_process(settings, tmp_path):
    (other_lock := tmp_path / "server.lock").touch()
    command = [sys.executable, "-c", LOOK_ALIKE, other_lock, "hearch"]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as stranger,
        running_server(settings.home) as server,
    ):
        stranger.stdout.readline()
        psutil.Process(server.process.pid).suspend()
        assert stop_server(settings.home, patience=0.2)
        assert server.process.poll() is not None
        assert stranger.poll() is None
    assert not stop_server(settings.home)


def test_a_command_that_holds_the_servers_lock_is_left_alone(settings):
    held = locks.take(settings.home, locks.SERVER_LOCK)
    with pytest.raises(HearchError, match="still in use"):
        stop_server(settings.home, patience=0)
    held.release()
    assert not (settings.home / "stop").exists()


@pytest.fixture
def battery(settings, monkeypatch, tmp_path):
    """What psutil reads, unplugged at first."""
    state = SimpleNamespace(power_plugged=False)
    monkeypatch.setattr(psutil, "sensors_battery", lambda: state, raising=False)
    monkeypatch.setattr(power, "_is_on_battery", power._is_on_battery.__wrapped__)
    monkeypatch.setattr(power, "_SUPPLIES", tmp_path / "supplies")
    monkeypatch.delenv("HEARCH_SPARE_BATTERY", raising=False)
    save_settings(settings.home, {"discover": False})
    return state


@pytest.fixture
def laptop(battery):
    library = Library()
    yield library
    library.db.close()


def test_on_battery_only_the_users_sites_are_crawled_once_there_is_a_start(
    laptop, battery, new_site, monkeypatch
):
    starter, later, own = sites = [new_site() for _ in range(3)]
    for site in sites:
        blog(site, posts=1)
    crawl = Crawl(laptop)
    put_on_trial(laptop.db, starter.url, Origin.STARTER, "A starter site.")
    crawl.run()
    assert "/" in starter.paths

    monkeypatch.setattr(budget, "_FIRST_PAGES", 1)
    put_on_trial(laptop.db, later.url, Origin.STARTER, "A starter site.")
    crawl.add(own.url)
    assert (crawl.site(own)["state"], crawl.site(own)["pages"], later.requests) == ("ready", 2, [])
    status = laptop.status()["crawl"]
    assert (status["state"], status["message"][:10]) == ("on_battery", "On battery")

    battery.power_plugged = True
    crawl.run()
    assert "/" in later.paths
    assert laptop.status()["crawl"]["message"] == ""


def test_the_battery_is_spared_only_when_wanted_and_the_computers_own(laptop, battery):
    assert power.spares_battery(laptop.settings)
    assert not power.spares_battery(laptop.settings.model_copy(update={"spare_battery": False}))
    (mouse := power._SUPPLIES / "hidpp_battery_0").mkdir(parents=True)
    (mouse / "scope").write_text("Device\n")
    assert not power.spares_battery(laptop.settings)
    (power._SUPPLIES / "BAT0").mkdir()
    assert power.spares_battery(laptop.settings)
    battery.power_plugged = None
    assert not power.spares_battery(laptop.settings)


def test_on_battery_the_embedder_works_in_bursts(laptop, battery, monkeypatch):
    def is_running_at(seconds):
        clock.monotonic = lambda: seconds
        tended.tend()
        return bool(set(multiprocessing.active_children()) - others)

    monkeypatch.setattr(supervisor, "time", clock := SimpleNamespace())
    endless = Stage(locks.EMBEDDER_LOCK, bool, EMBEDDING.run, niceness=19)
    others = set(multiprocessing.active_children())
    with closing(supervisor.Supervisor(laptop, [endless])) as tended:
        assert [is_running_at(seconds) for seconds in (0, 14, 16, 299, 301)] == [
            True,
            True,
            False,
            False,
            True,
        ]
        assert not is_running_at(320)
        battery.power_plugged = True
        assert all(map(is_running_at, (321, 1000)))
        assert tended.problem == ""
