import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.errors import InputError
from hearch.page.feed import read_feed
from hearch.page.sitemap import MAX_SITEMAP_BYTES, Sitemap, read_sitemap

ROOT = "https://kites.example/"
RSS = """<rss xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:atom="http://www.w3.org/2005/Atom">
<channel><title>Windy Days</title><atom:link rel="self" href="/feed"/><link>/</link>
<item><title>Spars &amp; line</title><link>/spars/</link><pubDate>Mon, 06 May 2024 08:00:00 GMT</pubDate>
<author>a@kites.example (kiter)</author><description>Cut…</description>
<content:encoded><![CDATA[<p>Café first.</p><p>Then glue.</p>]]></content:encoded></item></channel></rss>"""
FEEDS = {
    "rss": RSS.encode(),
    "latin-1": f'<?xml version="1.0" encoding="ISO-8859-1"?>{RSS}'.encode("cp1252"),
    "utf-16": RSS.encode("utf-16"),
    "malformed": f'Warning: x\n<?xml version="1.0"?>{RSS}'.replace("&amp;", "&")
    .replace("y D", "y&nbsp;D")
    .encode()[:-16],
    "atom": """<feed xmlns="http://www.w3.org/2005/Atom"><title>Windy Days</title><link href="/"/>
        <author><name>kiter</name></author><entry xml:base="/spars/">
        <title type="html">Spars &amp;amp; line</title>
        <link rel="replies" href="/no"/><link href="./"/><published>2024-05-06T08:00:00Z</published>
        <content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><p>Café first.</p>
        <p>Then glue.</p></div></content></entry></feed>""".encode(),
    "rdf": """<rdf:RDF xmlns:rdf="urn:rdf" xmlns="http://purl.org/rss/1.0/" xmlns:dc="urn:dc">
        <channel><title>Windy Days</title><link>/</link></channel><item><title>Spars &amp; line</title>
        <link>/spars/</link><dc:date>2024-05-06</dc:date><dc:creator>kiter</dc:creator>
        <description>Café first.&lt;br>Then glue.</description></item></rdf:RDF>""".encode(),
    "json": json.dumps(
        {
            "version": "https://jsonfeed.org/version/1.1",
            "title": "Windy Days",
            "home_page_url": "/",
            "authors": [{"name": "kiter"}],
            "items": [
                {
                    "url": "/spars/",
                    "title": "Spars & line",
                    "content_text": "Café first.\nThen glue.",
                    "date_published": "2024-05-06T08:00:00Z",
                },
                {"id": 7},
                None,
            ],
        }
    ).encode(),
}


@pytest.mark.parametrize("name", FEEDS)
def test_every_kind_of_feed_reads_alike(name):
    feed = read_feed(FEEDS[name], f"{ROOT}feed")
    (entry,) = feed.entries
    assert (feed.title, feed.home) == ("Windy Days", ROOT)
    assert (entry.url, entry.title, entry.text) == (
        f"{ROOT}spars/",
        "Spars & line",
        "Café first.\nThen glue.",
    )
    assert (entry.published, entry.author) == ("2024-05-06", "kiter")


def test_entries_without_a_title_or_a_link():
    items = f"<item><guid>{ROOT}1</guid><description>A note.</description></item>"
    items += "<item><link>javascript:x</link></item>"
    feed = read_feed(f"<rss><channel>{items}</channel></rss>".encode(), ROOT)
    assert [(entry.url, entry.title) for entry in feed.entries] == [(f"{ROOT}1", "A note.")]


def test_entities_are_not_expanded(tmp_path):
    (tmp_path / "private").write_text("hidden words")
    declared = f'<!DOCTYPE rss [<!ENTITY x SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    assert (
        read_feed(f"{declared}<rss><channel><title>&x;</title></channel></rss>".encode(), ROOT).title == "&x;"
    )


@pytest.mark.parametrize("content", [b"", b"<html><p>My <feed> of posts", b'{"items": []}', b"{", b"<rss/>"])
def test_other_content_is_neither(content):
    assert read_feed(content, ROOT) is None
    assert read_sitemap(content, ROOT) is None


@given(st.sampled_from(list(FEEDS.values())), st.integers(0, 700), st.integers(0, 40), st.binary(max_size=4))
def test_a_damaged_feed_yields_only_web_pages(content, at, removed, added):
    feed = read_feed(content[:at] + added + content[at + removed :], ROOT)
    assert feed is None or all(entry.url.startswith("http") for entry in feed.entries)


URLSET = b"""<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" xmlns:image="urn:image">
<url><loc> /old?a=1&b=2 </loc><lastmod>2020-01-01</lastmod>
<image:image><image:loc>/a.jpg</image:loc></image:image></url>
<url><loc>https://kites.example/new</loc><lastmod>2024-01-01</lastmod></url><url/></urlset>"""


@pytest.mark.parametrize(
    "content", [URLSET, gzip.compress(URLSET), f"{ROOT}new\r\n\r\n{ROOT}old?a=1&b=2".encode()]
)
def test_sitemaps_give_the_newest_page_first(content):
    assert read_sitemap(content, ROOT) == Sitemap(pages=(f"{ROOT}new", f"{ROOT}old?a=1&b=2"))


def test_a_sitemap_index():
    content = b"<sitemapindex><sitemap><loc>/posts.xml</loc></sitemap></sitemapindex>"
    assert read_sitemap(content, ROOT) == Sitemap(sitemaps=(f"{ROOT}posts.xml",))


def test_a_sitemap_is_capped_after_unpacking():
    with pytest.raises(InputError, match="50 MB"):
        read_sitemap(gzip.compress(b" " * (MAX_SITEMAP_BYTES + 1), 1), ROOT)


@pytest.mark.parametrize(
    "feed",
    [
        "<rss><channel><item><link>/a</link><category>Kites &amp; line</category>"
        "<category>Uncategorized</category><category>diy</category></item></channel></rss>",
        '<feed><entry><link href="/a"/><category term="http://kinds.example/#post"/>'
        '<category term="k" label="Kites &amp; line"/><category term="diy"/></entry></feed>',
        '{"version": "https://jsonfeed.org/version/1", "items": [{"url": "/a", '
        '"tags": ["Kites & line", 7, "diy", "diy"]}]}',
    ],
)
def test_an_entry_keeps_its_tags(feed):
    assert read_feed(feed.encode(), ROOT).entries[0].tags == ("Kites & line", "diy")
