import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from hearch.library import Library
from hearch.settings import load_settings
from hearch.web.app import create_app
from tests.support.process import hearch
from tests.support.site_server import SiteServer

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")

# Tests must not see the developer's own library, key or proxy.
for name in list(os.environ):
    if name.upper().startswith(("HEARCH_", "ANTHROPIC_")) or name.upper().endswith("_PROXY"):
        del os.environ[name]
os.environ["HEARCH_SPARE_BATTERY"] = "0"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def settings(tmp_path, monkeypatch):
    """Settings for an empty library that crawls loopback at full speed. Child processes get them too."""
    monkeypatch.setenv("HEARCH_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("HEARCH_ALLOW_PRIVATE", "1")
    monkeypatch.setenv("HEARCH_CRAWL_DELAY", "0")
    # A link that leads off loopback ends at a closed port on it.
    for name in ("HTTP_PROXY", "HTTPS_PROXY"):
        monkeypatch.setenv(name, "http://127.0.0.1:9")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1,localhost")
    return load_settings()


@pytest.fixture
def library(settings):
    library = Library(settings)
    yield library
    library.db.close()


@pytest.fixture
def db(library):
    return library.db


@pytest.fixture
def client(library):
    app = create_app(library)
    client = app.test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {app.config['TOKEN']}"
    return client


@pytest.fixture
def run_hearch(settings):
    return hearch


@pytest.fixture
def new_site():
    servers = []

    def start():
        servers.append(SiteServer())
        return servers[-1]

    yield start
    for server in servers:
        server.close()


@pytest.fixture
def site(new_site):
    return new_site()


@pytest.fixture(scope="session")
def shared_data():
    unpack = Path(__file__).parents[2] / "shared" / "bin" / "unpack"
    if not unpack.exists() or os.name == "nt":
        pytest.skip("needs the evaluation data in ../shared")
    return Path(subprocess.check_output([unpack], text=True).strip())
