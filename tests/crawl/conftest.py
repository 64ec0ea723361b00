import pytest

from tests.support.crawling import Crawl


@pytest.fixture
def crawl(library):
    crawl = Crawl(library)
    crawl.configure(discover=False)
    return crawl
