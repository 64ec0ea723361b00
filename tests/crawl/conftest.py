from contextlib import closing
from types import SimpleNamespace

import pytest

from hearch.crawl.ingest.parsers import ParserPool
from tests.support.crawling import Crawl
from tests.support.proxied_web import ProxiedWeb


@pytest.fixture(scope="session")
def parsers():
    with closing(ParserPool()) as pool:
        yield pool


@pytest.fixture
def crawl(library, parsers, monkeypatch):
    # Starting a parser process costs more than most crawls here, so all of them borrow the same ones.
    borrowed = SimpleNamespace(run=parsers.run, close=lambda: None)
    monkeypatch.setattr("hearch.crawl.scheduler.ParserPool", lambda: borrowed)
    crawl = Crawl(library)
    crawl.configure(discover=False)
    return crawl


@pytest.fixture
def web(settings, monkeypatch):
    with closing(ProxiedWeb()) as web:
        monkeypatch.setenv("HTTP_PROXY", web.url)
        yield web
