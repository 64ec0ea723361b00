"""The routes of the welcome page, and commands that work as they are shown."""

import json
import os
import re
import subprocess
from pathlib import Path

from hearch.page.reader import page_from_text
from hearch.sites.curation import add_site
from hearch.store import pages
from tests.support.site_server import prose

TITLES = ["Sharpening a hand plane", "My first hand plane", "A hand plane from scrap", "Notes about nothing"]


def test_each_browser_gets_its_own_folder(client):
    for browser, background in (("chrome", "service_worker"), ("firefox", "scripts")):
        folder = Path(client.post("/api/v1/extension", json={"browser": browser}).json["folder"])
        assert background in json.loads((folder / "manifest.json").read_bytes())["background"]
    assert "browser" in client.post("/api/v1/extension", json={"browser": "../x"}).json["error"]


def test_an_empty_library_has_no_example(client):
    assert client.get("/api/v1/example").json == {"query": None}


def test_the_example_is_a_search_that_the_panel_would_answer(client, library):
    for number, title in enumerate(TITLES):
        text = f"{title}. This is what I have learnt about it in the shed over the years. " * 3 + prose(
            number
        )
        page = page_from_text(f"https://writer{number}.example/post", title, text)
        pages.save(library.db, page, add_site(library.db, page.url).site.id, pages.Source.FETCH)
    library.catch_up()
    client.patch("/api/v1/settings", json={"topics": ["volcanoes"]})
    query = client.get("/api/v1/example").json["query"]
    assert query == "hand plane"
    assert client.get("/api/v1/search", query_string={"q": query, "careful": True}).json["confident"]


def test_a_named_command_works_in_a_terminal_that_knows_nothing_of_the_environment(client, run_hearch):
    refusal = client.get("/api/v1/status", headers={"Authorization": "Bearer wrong"}).json["error"]
    for message in (refusal, run_hearch("link").stderr):
        command = re.findall("`(.+?)`", message)[0]
        bare = {**os.environ, "PATH": os.defpath}
        done = subprocess.run(f"{command} --help", shell=True, env=bare, capture_output=True, text=True)
        assert "Usage: hearch" in done.stdout, message
