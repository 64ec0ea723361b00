"""Real OpenSearch nodes on loopback. Run as a script, it only fetches the jars and builds the launcher."""

import hashlib
import http.client
import json
import os
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

TOOLS = ("java", "javac", "mvn")

_HOST = "127.0.0.1"
_LAUNCHER = Path(__file__).parent / "launcher"
_TARGET = _LAUNCHER / "target"
_CLASSES = f"{_TARGET}{os.pathsep}{_TARGET / 'dependency' / '*'}"
_START_SECONDS = 170
QUICK_START = ("-Xmx384m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")


def build() -> None:
    sources = b"".join((_LAUNCHER / name).read_bytes() for name in ("pom.xml", "Launcher.java"))
    stamp = _TARGET / hashlib.sha256(sources).hexdigest()
    if stamp.exists():
        return
    shutil.rmtree(_TARGET, ignore_errors=True)
    for tool, *arguments in (
        ("mvn", "--batch-mode", "--quiet", "dependency:copy-dependencies"),
        ("javac", "-proc:none", "-cp", _CLASSES, "-d", str(_TARGET), "Launcher.java"),
    ):
        subprocess.run([shutil.which(tool) or tool, *arguments], cwd=_LAUNCHER, check=True)
    stamp.touch()


class Node:
    def __init__(self, home: Path, port: int, settings: dict[str, object], java: tuple[str, ...]) -> None:
        self.name, self.port, self.url = home.name, port, f"http://{_HOST}:{port}"
        self._home, self._java = home, java
        self._settings = settings | {"path.home": home, "node.name": self.name, "http.port": port}
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        self._home.mkdir(parents=True, exist_ok=True)
        settings = [f"{name}={value}" for name, value in self._settings.items()]
        java = ["java", *self._java, "-Djava.net.preferIPv4Stack=true", "-cp", _CLASSES]
        with (self._home / "log").open("ab") as log:
            self.process = subprocess.Popen(
                [*java, "Launcher", *settings], stdin=subprocess.PIPE, stdout=log, stderr=log
            )

    def kill(self) -> None:
        if self.process:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def call(self, method: str, path: str, body: object = None) -> Any:
        """Straight to the node, past Hearch's client and any proxy."""
        connection = http.client.HTTPConnection(_HOST, self.port, timeout=_START_SECONDS)
        try:
            content = None if body is None else json.dumps(body)
            connection.request(method, path, content, {"Content-Type": "application/json"})
            response = connection.getresponse()
            answer = json.load(response)
        finally:
            connection.close()
        if response.status >= 400:
            raise ConnectionError(f"{method} {path}: {answer}")
        return answer

    def wait_for(self, nodes: int, status: str = "green") -> None:
        """Until it sees so many nodes, and all shards have settled."""
        deadline = time.monotonic() + _START_SECONDS
        wanted = f"wait_for_nodes={nodes}&wait_for_status={status}&wait_for_events=languid&timeout=2s"
        while self.process and self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError):
                self.call("GET", f"/_cluster/health?{wanted}&wait_for_no_initializing_shards=true")
                return
            time.sleep(0.2)
        log = (self._home / "log").read_text(encoding="utf-8", errors="replace")
        raise RuntimeError(f"{self.name} did not come to see {nodes} nodes in state {status}:\n{log[-4000:]}")


@contextmanager
def running_nodes(folder: Path, count: int, java: tuple[str, ...] = QUICK_START) -> Iterator[list[Node]]:
    """The first one manages the cluster, and all hold data."""
    build()
    stack = ExitStack()
    ports = [stack.enter_context(_reserved_port()) for _ in range(2 * count)]
    shared = {
        "cluster.name": "hearch-test",
        "network.host": _HOST,
        # In a small heap, garbage that is not yet collected would look like a shortage.
        "indices.breaker.total.use_real_memory": "false",
        "path.repo": folder / "snapshots",
        "discovery.seed_hosts": f"{_HOST}:{ports[count]}",
        "cluster.initial_cluster_manager_nodes": "node-0",
        "cluster.routing.allocation.disk.threshold_enabled": "false",
    }
    nodes = []
    for number in range(count):
        own = {
            "transport.port": ports[count + number],
            "node.roles": "data" if number else "cluster_manager,data",
        }
        nodes.append(Node(folder / f"node-{number}", ports[number], {**shared, **own}, java))
    with stack:
        for node in nodes:
            stack.callback(node.kill)
            node.start()
        for node in nodes:
            node.wait_for(count)
        yield nodes


@contextmanager
def _reserved_port() -> Iterator[int]:
    """Bound but not listening: a node can take it, also after a restart, and nothing else is given it."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((_HOST, 0))
        yield holder.getsockname()[1]


if __name__ == "__main__":
    build()
