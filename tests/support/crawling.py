"""Running the real crawler in the test's own process, and looking at what it stored."""

import json
import threading
import time
from urllib.parse import urlsplit
from xml.sax.saxutils import escape

from hearch.crawl import budget
from hearch.crawl.scheduler import Crawler
from hearch.sites.curation import add_site, find_site
from hearch.sites.reports import describe_site
from tests.support.site_server import post, prose

SHOP_MARKUP = (
    '<div class="cookie-consent">We use cookies. <button>Accept all</button></div>'
    '<div class="newsletter-popup modal">Subscribe now</div>'
    + '<div class="ad-slot advertisement"><ins class="adsbygoogle"></ins></div>' * 6
    + '<a rel="sponsored" href="https://www.amazon.com/dp/B0?tag=deals-20">Buy now</a>' * 6
    + "".join(
        f'<script src="https://{host}/tag.js"></script>'
        for host in (
            "securepubads.g.doubleclick.net",
            "pagead2.googlesyndication.com",
            "cdn.taboola.com",
            "www.googletagmanager.com",
            "connect.facebook.net",
            "cdn.cookielaw.org",
            "static.criteo.net",
        )
    )
    + "<div>" * 40
    + "<span>Offer</span>" * 1500
    + "</div>" * 40
)


class Crawl:
    def __init__(self, library):
        self.db = library.db
        self.settings = library.settings

    def configure(self, **changes):
        self.settings = self.settings.model_copy(update=changes)

    def run(self, patience=0.3):
        Crawler(self.db, lambda: self.settings).run(patience)

    def add(self, url, scope=None, patience=0.3):
        add_site(self.db, url, scope, refresh=True)
        self.run(patience)

    def add_all(self, urls):
        for url in urls:
            add_site(self.db, url, refresh=True)
        self.run()

    def run_until(self, is_reached):
        """Crawls on, through any pauses, until something is true. The test's own timeout is the limit."""
        crawler = threading.Thread(target=self.run, args=(30,))
        crawler.start()
        try:
            while not is_reached():
                assert crawler.is_alive() or is_reached(), "the crawler ran out of work"
                time.sleep(0.05)
        finally:
            budget.set_paused(self.db, True)
            crawler.join()
            budget.set_paused(self.db, False)

    def let_pass(self, days):
        """Moves every stored time back, as if that many days had gone by."""
        seconds = days * 86_400
        for table, columns in {
            "sites": ("due_at", "assessed_at", "poll_at", "deepen_at"),
            "frontier": ("due_at",),
            "hosts": ("next_at", "rest_until", "error_at"),
            "robots": ("fetched_at",),
            "subscriptions": ("due_at",),
        }.items():
            for column in columns:
                self.db.write(f"UPDATE {table} SET {column} = {column} - ? WHERE {column} > 0", [seconds])

    def site(self, server):
        return describe_site(self.db, find_site(self.db, server.url))

    def stored(self, server):
        """The paths of the pages stored from this server."""
        urls = self.db.column("SELECT url FROM pages")
        return sorted(url.removeprefix(server.url) for url in urls if urlsplit(url).netloc == server.name)


def blog(server, posts=3, links=(), head="", body=""):
    paths = [f"/post-{number}.html" for number in range(posts)]
    server.routes["/"] = post(f"Notes from {server.name}", links=[*paths, *links], head=head, body=body)
    for path in paths:
        server.routes[path] = post(f"Entry {path} of {server.name}", links=["/"], body=body)
    return ["/", *paths]


def rss(server, paths):
    items = "".join(
        f"<item><title>Entry {path}</title><link>{server.url}{path}</link>"
        f"<description>{escape(prose(path))}</description></item>"
        for path in paths
    )
    return (
        f'<rss version="2.0"><channel><title>Notes</title><link>{server.url}/</link>{items}</channel></rss>'
    )


def atom(server, paths):
    entries = "".join(
        f'<entry><title>Entry {path}</title><link href="{server.url}{path}"/>'
        f"<content>{escape(prose(path))}</content></entry>"
        for path in paths
    )
    return f'<feed xmlns="http://www.w3.org/2005/Atom"><title>Notes</title>{entries}</feed>'


def json_feed(server, paths):
    items = [
        {"id": path, "url": server.url + path, "title": path, "content_text": prose(path)} for path in paths
    ]
    return json.dumps({"version": "https://jsonfeed.org/version/1.1", "title": "Notes", "items": items})
