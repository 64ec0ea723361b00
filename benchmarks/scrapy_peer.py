"""The crawl benchmark's peer: Scrapy fetches the given sites, and trafilatura reads each page."""

import sys
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

import scrapy
import trafilatura
from scrapy.crawler import CrawlerProcess
from scrapy.http import HtmlResponse, Response
from scrapy.linkextractors import LinkExtractor

_SETTINGS: dict[Any, Any] = {
    "CONCURRENT_REQUESTS": 32,
    "CONCURRENT_REQUESTS_PER_DOMAIN": 1,
    "COOKIES_ENABLED": False,
    "DOWNLOAD_DELAY": 0,
    "LOG_ENABLED": False,
    "ROBOTSTXT_OBEY": True,
    "TELNETCONSOLE_ENABLED": False,
}


def crawl(starts: list[str]) -> int:
    """Returns how many pages gave text."""
    read, links = [], LinkExtractor()

    class Sites(scrapy.Spider):  # type: ignore[misc, unused-ignore]
        name = "sites"
        start_urls = starts
        allowed_domains = tuple(urlsplit(url).netloc for url in starts)

        def parse(self, response: Response, **_: Any) -> Iterator[scrapy.Request]:
            if isinstance(response, HtmlResponse):
                if trafilatura.extract(response.text):
                    read.append(response.url)
                yield from response.follow_all(links.extract_links(response))

    process = CrawlerProcess(_SETTINGS)
    process.crawl(Sites)
    process.start()
    return len(read)


if __name__ == "__main__":
    print(crawl(sys.argv[1:]))
