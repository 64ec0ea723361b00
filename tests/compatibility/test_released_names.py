"""released_names.txt has a line for each released module: its path, then its public names."""

import importlib
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

LINES = Path(__file__).with_name("released_names.txt").read_text().splitlines()


def has(module, dotted):
    name, _, member = dotted.partition(".")
    if not (member and hasattr(module, name)):
        return hasattr(module, name)
    owner = getattr(module, name)
    return hasattr(owner, member) or member in getattr(owner, "__annotations__", ())


def test_every_released_name_is_reachable():
    lost = [
        f"{path}:{name}"
        for path, *names in map(str.split, LINES)
        for module in [importlib.import_module(path)]
        for name in names
        if not has(module, name)
    ]
    assert not lost


def test_an_old_path_works_as_a_programs_first_import():
    program = """
import hearch.crawl.transfer.formats as old
from hearch.crawl import curation
from hearch.crawl.fetch import Fetcher
import hearch.formats.detection, hearch.sites.curation, hearch.crawl.fetch.request
assert old is hearch.formats.detection and curation is hearch.sites.curation
assert Fetcher is hearch.crawl.fetch.request.Fetcher
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_a_renamed_field_is_read_and_set_by_its_old_name():
    from hearch.rank.weights import WEIGHTS

    changed = replace(WEIGHTS, company=0.25)
    assert (changed.company, changed.neighbour_support) == (0.25, 0.25)


def test_a_retired_method_still_answers():
    from hearch.page.head import read_head
    from hearch.page.markup import parse_html

    head = read_head(parse_html('<link rel="me" href="/about">'), "https://a.example/post")
    assert head.addresses("me") == ["https://a.example/about"]
