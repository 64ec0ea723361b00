import socket

import pytest
import trustme

from tests.support.networks import Proxy


@pytest.fixture(autouse=True)
def _plain_network(settings, monkeypatch):
    names = "HTTP_PROXY HTTPS_PROXY NO_PROXY SSL_CERT_FILE SSL_CERT_DIR REQUESTS_CA_BUNDLE CURL_CA_BUNDLE"
    for name in names.split():
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def proxy():
    with Proxy() as server:
        yield server


@pytest.fixture
def closed_port():
    """Bound, so that nothing else can take it, and not listening."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield bound.getsockname()[1]


@pytest.fixture(scope="session")
def authority():
    return trustme.CA()


@pytest.fixture
def bundle(authority, tmp_path):
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    return str(tmp_path / "authority.pem")


@pytest.fixture
def resolver(monkeypatch):
    """Fill in addresses by name, or under "*". Every connection goes to loopback; `dialled` has its aim."""

    class Resolver(dict):
        dialled: list

    def look_up(host, port, *_, **__):
        found = [host] if host[0].isdigit() else names.get(host, names.get("*"))
        if not found:
            raise socket.gaierror(socket.EAI_NONAME, "unknown")
        return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", (address, port)) for address in found]

    def connect(self, address):
        names.dialled.append(address[0])
        real_connect(self, ("127.0.0.1", address[1]))

    names, real_connect = Resolver(), socket.socket.connect
    names.dialled = []
    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    monkeypatch.setattr(socket.socket, "connect", connect)
    return names
