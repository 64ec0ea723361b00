import base64
import json

import pytest

from hearch.crawl.fetch.robots import Rules, header_directives, robots_text

# These expect /ツ and /%E3%83%84, or /baz and /%62%61%7A, to differ. RFC 9309 (2.2.2) has them match.
LEFT = {"non-ascii-paths:1:1", "non-ascii-paths:2:1", "non-ascii-paths:3:0"}


def test_the_standard_cases_of_the_robots_txt_spec_test(shared_data):
    lines = (shared_data / "formats/robots/cases.jsonl").read_text(encoding="utf-8").splitlines()
    cases = [case for case in map(json.loads, lines) if case["type"] == "standard"]
    missed = {
        case["id"]
        for case in cases
        if Rules(robots_text(base64.b64decode(case["robots_b64"])), case["agent"]).allows(case["url"])
        != (case["expected"] == "allow")
    }
    assert (len(cases), missed) == (124, LEFT)


@pytest.mark.parametrize(
    ("agent", "is_meant"),
    [("hearch", True), ("HEARCH", True), ("Hearch/1.0", True), ("*", True)]
    + [(other, False) for other in ("hearchbot", "arch", "Hear", "otherbot")],
)
def test_a_group_applies_by_its_whole_product_token(agent, is_meant):
    assert Rules(f"User-agent: {agent}\nDisallow: /").allows("https://a.example/x") is not is_meant


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_rules_are_read_however_the_file_was_saved(encoding):
    rules = Rules(robots_text("User-agent: *\r\nDisallow: /café\r\n".encode(encoding)))
    assert not rules.allows("https://a.example/caf%C3%A9")


@pytest.mark.parametrize(
    ("header", "noindex"),
    [
        ("noindex", True),
        ("max-snippet: 20, NOINDEX", True),
        ("hearch: noindex", True),
        ("otherbot: nofollow, noindex", False),
        ("max-image-preview: none", False),
        ("", False),
    ],
)
def test_robots_headers_count_only_when_meant_for_us(header, noindex):
    assert ("noindex" in header_directives(header)) is noindex
