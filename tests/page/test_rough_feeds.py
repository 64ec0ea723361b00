from datetime import date, timedelta
from html import escape

import pytest

from hearch.page.feed import is_feed, read_feed
from hearch.page.model import Depth
from tests.page.test_feeds_and_sitemaps import FEEDS, ROOT, RSS

WARNING = b"<br />\n<b>Warning</b>: Undefined key in <b>caf\xe9.php</b> on line <b>3</b><br />\n"
PARAGRAPH = "<p>" + "The kite rose well over the hill today. " * 7 + "</p>"


def rss(*items, head=""):
    items = (f"<item>{item}<link>/{number}</link></item>" for number, item in enumerate(items))
    return read_feed(f"<rss><channel>{head}{''.join(items)}</channel></rss>".encode(), ROOT)


def atom(entry, head=""):
    source = f'<feed xmlns="http://www.w3.org/2005/Atom">{head}<entry>{entry}</entry></feed>'
    return read_feed(source.encode(), ROOT)


@pytest.mark.parametrize("name", ["rss", "latin-1", "atom", "rdf", "json"])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        (WARNING * 2000, b""),
        (WARNING, WARNING),
        (b"<!doctype html><html><body><pre>Notice</pre></body></html>", b"\n<!-- cached -->"),
        (b'<!-- <rss version="2.0"> -->', b""),
    ],
    ids=["long", "both ends", "a page", "a comment"],
)
def test_junk_around_a_feed_changes_nothing(name, before, after):
    content = before + FEEDS[name] + after
    assert is_feed(content)
    assert read_feed(content, ROOT) == read_feed(FEEDS[name], ROOT)


@pytest.mark.parametrize(
    "page",
    ["<html><body>{}</body></html>", "<h1>Feeds</h1><textarea>{}", "<pre>{}</pre>", "# Feeds\n```\n{}\n```"],
)
@pytest.mark.parametrize("name", ["rss", "json"])
def test_a_page_that_quotes_a_feed_is_none(page, name):
    assert not is_feed(page.format(FEEDS[name].decode()).encode())


@pytest.mark.parametrize(
    ("broken", "title", "text"),
    [
        ("<title>I <3 kites</title>", "I <3 kites", ""),
        ("<title>A Vec<T> of kites</title>", "A Vec<T> of kites", ""),
        ("<title>A</title><description><p>One<br>two &amp; <b>3</description>", "A", "One\ntwo & 3"),
        ("<title>A</title><description><![CDATA[<p>Open</p></description>", "A", "Open"),
        ("<title>A<description>B</description>", "A", "B"),
        ("<br><b>Warning</b>: <b>x<title>A</title></div><description>B</description>", "A", "B"),
        ("<title>A</title><enclosure url=a.mp3/><x></y>", "A", ""),
        ("<title>\x1b[31mA\x1b[0m&#0;\x0b</title>", "A\ufffd", ""),
    ],
)
def test_a_fault_in_one_entry_harms_no_other(broken, title, text):
    first, second = rss(broken, "<link>/?a=1&amp;b=2</link><description>R &amp;amp; D</description>").entries
    assert (first.title, first.text) == (title, text)
    assert (second.url, second.text) == (f"{ROOT}?a=1&b=2", "R & D")


def test_feedparser_reads_what_mending_cannot():
    content = RSS.replace("<item>", "<item><category>kites").replace("<channel>", "<channel =>").encode()
    assert [entry.url for entry in read_feed(content, ROOT).entries] == [f"{ROOT}spars/"]


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("<summary>A Vec&lt;T&gt; and a &lt;p&gt; tag</summary>", "A Vec<T> and a <p> tag"),
        ("<content>&lt;p&gt;HTML after all&lt;/p&gt;</content>", "HTML after all"),
        ("<content type='text'>&lt;b&gt;x&lt;/b&gt;</content>", "<b>x</b>"),
        ("<summary>Jam</summary><media:content><media:rating>nonadult</media:rating></media:content>", "Jam"),
        ("<media:group><media:description>A film</media:description></media:group>", "A film"),
    ],
)
def test_an_entrys_text(field, text):
    assert atom(f"<link href='/a'/>{field}").entries[0].text == text


@pytest.mark.parametrize("own", ["<link rel='related' href='/a'/>", f"<id>{ROOT}a</id>"])
def test_a_link_blogs_entry_has_its_own_address(own):
    assert atom(f"<link href='https://other.example/x'/>{own}").entries[0].url == f"{ROOT}a"
    assert atom(f"<link href='/b'/>{own}").entries[0].url == f"{ROOT}b"


def test_entries_keep_their_hash_routes():
    feed = rss(*(f"<link>/{fragment}</link>" for fragment in ("#/a", "#!b", "c#top")))
    assert [entry.url for entry in feed.entries] == [f"{ROOT}#/a", f"{ROOT}#!b", f"{ROOT}c"]


def test_an_impossible_date_gives_way_to_the_next():
    soon = date.today() + timedelta(days=2)
    feed = rss(
        f"<pubDate>{soon}</pubDate><updated>Tue, 05 Mar 24 09:00 GMT</updated>", f"<date>{soon}</date>"
    )
    assert [entry.published for entry in feed.entries] == ["2024-03-05", ""]


def test_the_way_to_older_entries():
    assert atom("", "<link rel='prev-archive' href='/2023.xml'/>").older == f"{ROOT}2023.xml"
    assert rss(head="<generator>https://wordpress.org/?v=6.5</generator>").is_wordpress
    assert not rss(head="<generator>Hugo</generator>").is_wordpress


@pytest.mark.parametrize(
    ("field", "texts", "depths"),
    [
        ("encoded", ["Gone fishing.", "Well…", PARAGRAPH, ""], "FULL FULL FULL LISTED"),
        (
            "encoded",
            ["It rose […]", "It rose. <a>Weiterlesen →</a>", "凧が…続きを読む"],
            "LISTED LISTED LISTED",
        ),
        ("encoded", ["I should read more books."], "FULL"),
        ("encoded", ["kite " * 30, "line " * 31, "spar " * 29, "Whole."], "LISTED LISTED LISTED FULL"),
        ("description", ["How I built it.", PARAGRAPH], "LISTED LISTED"),
        ("description", ["Gone fishing.", PARAGRAPH * 4], "FULL FULL"),
    ],
)
def test_summaries_are_told_from_whole_posts(field, texts, depths):
    feed = rss(*(f"<title>A</title><{field}>{escape(text)}</{field}>" for text in texts))
    assert [entry.depth for entry in feed.entries] == [Depth[name] for name in depths.split()]
