from lxml import etree

from hearch.page.reader import page_from_text, read_page
from hearch.store import pages, sites
from tests.support.html_pages import PARAGRAPHS, PROSE, URL, html

LOADING = """<script>alert(1)</script>
<img src=https://x.example/a.png alt="a <red> kite" onerror=alert(1)>
<iframe src=https://x.example></iframe><video poster=/a.png></video>
<svg><image href=/a.png /></svg>
<p style="background: url(/a.png)" id=x onclick=alert(1)>Read <a href="javascript:alert(1)">this</a> and
<a href=../plans/bamboo ping=/count>the plans</a> before you cut anything, or you will need more.</p>"""


def preview(client, db, page, body=None, **query):
    pages.save(db, page, sites.for_imported_page(db, URL).id, pages.Source.IMPORT, body=body)
    return client.get("/api/v1/preview", query_string={"url": URL, **query}).json


def test_the_preview_runs_nothing_and_loads_nothing(client, db):
    content = html(f"<nav><a href=/>Menu</a></nav><article>{PROSE}{LOADING}</article>").encode()
    answer = preview(client, db, read_page(content, URL), pages.Body(content, "text/html"), q="bamboo corner")
    tree = etree.HTML(answer["html"])
    assert {element.tag for element in tree.iter()} <= {"html", "body", "div", "p", "a", "small", "mark"}
    assert set(tree.xpath("//@*")) == {"https://kites.example/2024/plans/bamboo", "noopener noreferrer"}
    assert tree.xpath("//mark/text()") == ["bamboo", "corners", "corner"]
    assert PARAGRAPHS[2] in answer["html"]
    assert "[a &lt;red&gt; kite]" in answer["html"]
    assert "Menu" not in answer["html"]


def test_a_page_known_only_as_text_is_shown_as_text(client, db):
    answer = preview(client, db, page_from_text(URL, "Amps", "<b>one</b> & amp\ntwo"), q="amp")
    assert answer["html"] == "<p>&lt;b&gt;one&lt;/b&gt; &amp; <mark>amp</mark></p><p>two</p>"


def test_an_unknown_page(client):
    assert client.get("/api/v1/preview", query_string={"url": URL}).status_code == 404
