import pytest

from tests.support.llm_server import LlmServer


@pytest.fixture
def llm(monkeypatch):
    """The stand-in, named in the environment as a user's key and address would be."""
    with LlmServer() as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        yield server
