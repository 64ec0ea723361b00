from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.crawl.frontier.traps import calendar_year, is_worth_fetching
from hearch.errors import InputError
from hearch.page.urls import absolute, owner_of, site_of, site_root, typed_address, url_key

segments = st.lists(st.text("abAB01-é ", min_size=1, max_size=5).map(str.strip).filter(bool), max_size=4)
pieces = st.sampled_from(
    ["http://", "https://", "//", "/", "..", "a.b", "é", ":", "@", "[", "]", "%", "?", "#", " "]
)
anything = st.lists(pieces | st.text(max_size=3), max_size=8).map("".join)


@given(anything)
def test_any_link_gives_nothing_or_a_stable_ascii_web_address(href):
    url = absolute(href, "https://blog.example/a/b")
    if url is not None:
        assert url.isascii()
        assert urlsplit(url).scheme in ("http", "https")
        assert absolute(url) == url
        assert site_of(site_root(url)) == site_of(url)


@given(anything)
def test_anything_typed_gives_an_address_or_a_clear_refusal(text):
    try:
        url = typed_address(text)
    except InputError as error:
        assert "address" in str(error)
    else:
        assert typed_address(url) == url


@given(segments, st.sampled_from(["", "/", "/index.html", "/?utm_source=x&fbclid=y", "#part"]), st.booleans())
def test_twins_share_a_key(path, ending, www):
    plain = absolute("https://blog.example/" + "/".join(path))
    twin = absolute(f"HTTP://{'www.' * www}Blog.Example:80{''.join(f'/{part}' for part in path)}{ending}")
    assert url_key(twin) == url_key(plain)


@given(segments, segments)
def test_different_paths_and_queries_keep_different_keys(one, other):
    for prefix in ("https://blog.example/", "https://blog.example/?p="):
        keys = {url_key(absolute(prefix + "/".join(path))) for path in (one, other)}
        assert len(keys) == (1 if one == other else 2)


@pytest.mark.parametrize(
    ("url", "site"),
    [
        ("https://www.blog.example/a", "blog.example"),
        ("https://one.github.io/x", "one.github.io"),
        ("https://tilde.example/%7Eone/x", "tilde.example/~one"),
        ("https://host.example/@one/x", "host.example/@one"),
        ("https://feeds.feedburner.com/Notes", "feeds.feedburner.com/Notes"),
        ("https://bücher.example/", "xn--bcher-kva.example"),
    ],
)
def test_each_tenant_is_its_own_site(url, site):
    assert site_of(typed_address(url)) == site


def test_tenants_do_not_share_an_owner():
    hosts = ["cdn.blog.co.uk", "one.github.io", "one.wordpress.com"]
    assert list(map(owner_of, hosts)) == ["blog.co.uk", *hosts[1:]]


@pytest.mark.parametrize(
    "text", ["", "kittens", "ftp://a.example", "javascript:alert(1)", "a b.example", "x" * 3000]
)
def test_what_is_no_web_address_is_refused(text):
    with pytest.raises(InputError):
        typed_address(text)


def test_credentials_are_never_kept():
    assert typed_address("https://me:secret@blog.example/") == "https://blog.example/"


@pytest.mark.parametrize(
    "path", ["2011/11/11/post/", "events/2019/our-trip/", "index.php?p=2019", "feeding/", "a/a"]
)
def test_ordinary_posts_are_not_taken_for_traps(path):
    assert is_worth_fetching(f"https://blog.example/{path}")
    assert calendar_year(f"https://blog.example/{path}") is None
