"""The real hearch command, in a process of its own."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass

import requests

COMMAND = [sys.executable, "-m", "hearch"]


def hearch(*arguments, env=None, check=False, input=None):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        env={**os.environ, **(env or {})},
        input=input,
        capture_output=True,
        encoding="utf-8",
        timeout=170,
    )
    assert not check or done.returncode == 0, done.stderr
    return done


def eventually(condition, seconds=90):
    """Returns the condition's first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return value


@dataclass
class Server:
    process: subprocess.Popen
    link: str

    @property
    def address(self):
        return self.link.partition("/?")[0]

    @property
    def port(self):
        return int(self.address.rpartition(":")[2])

    @property
    def token(self):
        return self.link.partition("token=")[2]

    def request(self, method, route, **options):
        headers = {"Authorization": f"Bearer {self.token}", **options.pop("headers", {})}
        return requests.request(
            method, f"{self.address}/api/v1/{route}", headers=headers, timeout=60, **options
        )

    def get(self, route, **parameters):
        answer = self.request("GET", route, params=parameters)
        answer.raise_for_status()
        return answer.json()


@contextmanager
def running_server(home, port=0, env=None, stderr=None):
    """`hearch serve` without seeds or discovery, free to crawl loopback at full speed."""
    defaults = {"HEARCH_ALLOW_PRIVATE": "1", "HEARCH_CRAWL_DELAY": "0", "HEARCH_DISCOVER": "0"}
    process = subprocess.Popen(
        [*COMMAND, "serve", "--no-open", "--no-seed", "--port", str(port)],
        env={**os.environ, **defaults, "HEARCH_HOME": str(home), **(env or {})},
        stdout=subprocess.PIPE,
        stderr=stderr,
        encoding="utf-8",
    )
    try:
        link = process.stdout.readline().strip()
        assert link.startswith("http"), "the server did not start"
        yield Server(process, link)
    finally:
        process.terminate()
        process.wait(60)
        process.stdout.close()
