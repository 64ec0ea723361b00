import json
import os
import shutil
from pathlib import Path

import pytest

from hearch.explore.background import prepare
from hearch.library import Library
from hearch.settings import Settings
from hearch.web.app import create_app
from tests.support.llm_server import LlmServer
from tests.support.small_library import fill


@pytest.fixture
def llm(monkeypatch):
    """The stand-in, named in the environment as a user's key and address would be."""
    with LlmServer() as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        yield server


@pytest.fixture(scope="session")
def prepared_home(tmp_path_factory):
    library = Library(Settings(home=tmp_path_factory.mktemp("prepared")))
    fill(library)
    prepare(library.settings, library.db)
    library.db.close()
    return library.settings.home


@pytest.fixture
def stocked(prepared_home, settings):
    """The test's own copy of the small library. Ask for it before `library`, `db` or `client`."""

    def copy(source, target):
        (os.link if Path(source).suffix == ".bin" else shutil.copy2)(source, target)

    shutil.copytree(prepared_home, settings.home, copy_function=copy)
    library = Library(settings)
    yield library
    library.db.close()


@pytest.fixture
def get(stocked):
    app = create_app(stocked)
    headers = {"Authorization": f"Bearer {app.config['TOKEN']}"}
    return lambda route, **query: app.test_client().get(
        f"/api/v1/{route}", query_string=query, headers=headers
    )


@pytest.fixture
def events(get):
    """All events of a stream."""

    def read(route="explore", **query):
        answer = get(route, **query)
        assert answer.mimetype == "application/x-ndjson"
        found = [json.loads(line) for line in answer.text.splitlines() if line]
        assert found[-1] == {"type": "done"}
        return found

    return read
