"""The files of the search page."""

import re
from xml.etree import ElementTree

import pytest


@pytest.mark.parametrize(
    ("path", "kind"),
    [("/", "text/html"), ("/static/main.js", "text/javascript"), ("/shared/styles/base.css", "text/css")],
)
def test_the_pages_files_need_no_token_and_carry_the_policy(client, path, kind):
    with client.application.test_client().get(path) as answer:
        assert (answer.status_code, answer.mimetype) == (200, kind)
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
        assert "unsafe" not in answer.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "path", ["/static/../search_page.py", "/shared/../eslint.config.js", "/static/no.js"]
)
def test_nothing_else_is_served(client, path):
    assert client.get(path).status_code == 404


def test_the_pages_script_is_one_file_that_a_browser_can_keep(client):
    script = client.get("/static/main.js")
    assert not re.search(r"^import ", script.text, re.MULTILINE)
    assert client.get("/static/main.js", headers={"If-None-Match": script.headers["ETag"]}).status_code == 304


def test_the_opensearch_description_names_this_server(client):
    description = ElementTree.fromstring(client.get("/opensearch.xml", base_url="http://127.0.0.1:81").data)
    assert description.find("{*}Url").get("template") == "http://127.0.0.1:81/?q={searchTerms}"
