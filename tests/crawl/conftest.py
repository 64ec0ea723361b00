from contextlib import closing

import pytest

from tests.support.crawling import Crawl
from tests.support.proxied_web import ProxiedWeb


@pytest.fixture
def crawl(library):
    crawl = Crawl(library)
    crawl.configure(discover=False)
    return crawl


@pytest.fixture
def web(settings, monkeypatch):
    with closing(ProxiedWeb()) as web:
        monkeypatch.setenv("HTTP_PROXY", web.url)
        yield web
