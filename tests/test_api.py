import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hearch
from hearch import Hearch, HearchError
from tests.support.crawling import blog
from tests.support.site_server import prose

MANUAL = Path(__file__).parents[1] / "docs" / "development.md"
KITE = "A box kite needs four spars of split bamboo. I flew my box kite on the beach, and the kite rose well."


def test_the_example_in_the_manual_runs_as_a_script(settings, site, tmp_path):
    blog(site)
    posts = [{"url": "https://a.example/kite", "title": "Building a box kite", "text": KITE}]
    posts += [{"url": f"https://a.example/{n}", "title": f"Entry {n}", "text": prose(n)} for n in range(20)]
    (tmp_path / "posts.jsonl").write_text("\n".join(map(json.dumps, posts)))
    example = re.search(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    (tmp_path / "example.py").write_text(example.replace("https://kites.example/", site.url))
    done = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines()[:3] == [
        f"{site.name} 4 ",
        "21",
        "Building a box kite https://a.example/kite",
    ]
    with Hearch(tmp_path / "kites") as library:
        assert library.status()["pages"] == 25
        first = library.explore("box kite", limit=1).results
    assert [(find.url, find.good, find.via) for find in first] == [("https://a.example/kite", True, "")]


def test_importing_the_package_loads_little_and_exports_all_that_it_names():
    program = "import hearch, sys; assert not {'hearch.api', 'numpy', 'pydantic'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
    assert [getattr(hearch, name).__name__ for name in hearch.__all__] == hearch.__all__


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda library: library.add("mailto:wren@a.example"), "mailto"),
        (lambda library: library.add("https://a.example/", "folder"), "site, path or page"),
        (lambda library: library.import_file("missing.opml"), "missing.opml"),
        (lambda library: library.search("kite", limit=0), "limit"),
    ],
)
def test_bad_input_names_its_cause(settings, call, cause):
    with Hearch() as library, pytest.raises(HearchError, match=cause):
        call(library)


def test_an_import_leaves_no_write_ahead_log_behind(settings, run_hearch, tmp_path):
    (tmp_path / "posts.jsonl").write_text(json.dumps({"url": "https://a.example/", "text": KITE}))
    run_hearch("import", tmp_path / "posts.jsonl", check=True)
    assert [path.name for path in settings.home.glob("hearch.db*")] == ["hearch.db"]
