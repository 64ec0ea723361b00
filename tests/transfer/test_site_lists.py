import json
import re
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.assets import asset_folder
from hearch.errors import InputError
from hearch.page.urls import absolute, site_of
from hearch.transfer import SiteEntry, read_ranked_hosts, read_site_list

A, B = "https://a.example/", "https://b.example/?x=1&copy=2"
TITLED = (SiteEntry(A, f"{A}feed.xml", "Café, etc"), SiteEntry(B, "", "Bees"))
TABLE = f'Title,URL,Feed\n"Café, etc",{A},{A}feed.xml\nBees,{B},\n'
LISTS = {
    "csv": TABLE,
    "semicolons": f"My sites\n\nNAME; RSS FEED; Address\nCafé, etc; {A}feed.xml; {A}\n;;\nBees;;{B}",
    "tabs without a header": f"Café, etc\t{A}\t{A}feed.xml\r\nBees\t{B}\r\n",
    "notes over two lines": f'sep=,\ntitle,url,feed,note\n"Café, etc",{A},{A}feed.xml,"one\ntwo"\nBees,{B},,',
    "opml": f"""<?xml version="1.0"?><opml><body><outline text="Folder" type="rss">
        <outline text="Café, etc" description="by <a href="x">us</a> & co" XMLURL='{A}feed.xml'/></outline>
        <!-- <outline xmlUrl="https://no.example/"/> --><outline type="link" text="Bees" url="{B}"/>""",
    "bookmarks": f"""<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><DT><A HREF="place:sort=8">Recent</A>
        <DT><A FEEDURL="{A}feed.xml" HREF="{A}">Caf&eacute;, etc</A>
        <DT><A HREF="{B}" TAGS="a>b">Bees</A></DL>""",
    "json": json.dumps(
        [{"url": A, "feed": f"{A}feed.xml", "title": "Café, etc"}, {"url": B, "title": "Bees"}]
    ),
}


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("name", LISTS)
def test_every_format_reads_alike(name, codec):
    found = read_site_list(LISTS[name].encode(codec))
    assert found.entries == TITLED
    assert all(codec == "cp1252" and "read as windows-1252" in problem for problem in found.problems)


def test_a_plain_list_keeps_its_good_lines():
    text = f"# mine\na.example  # the best\r\n\nnot an address\n- [Bees]({B})\nftp://c.example\nme@c.example\n{A}"
    found = read_site_list(text.encode(), "mine.txt")
    assert [entry.url for entry in found.entries] == [A, B]
    assert [problem.split(":")[0] for problem in found.problems] == [f"mine.txt line {n}" for n in (4, 6, 7)]


@pytest.mark.parametrize(
    "text",
    [
        f'title,url\n"Open,{A}\nBad,http://\nBees,{B}',
        f'<opml>\n<outline htmlUrl="{A}" text="Open/>\n<outline type="rss" xmlUrl="http://"/>\n'
        f'<outline url="{B}"/>',
    ],
)
def test_a_broken_row_costs_only_itself(text):
    found = read_site_list(text.encode())
    assert [entry.url for entry in found.entries] == [A, B]
    assert [problem.split(":")[0] for problem in found.problems] == ["line 3"]


@pytest.mark.parametrize(
    ("path", "home"),
    [
        ("feed/", ""),
        ("blog/index.xml", "blog/"),
        ("feeds/posts/default", ""),
        ("?feed=rss2", ""),
        ("~me/tags/all/atom.xml", "~me/"),
    ],
)
def test_a_line_may_be_a_feed(path, home):
    assert read_site_list(f"{A}{path}".encode()).entries == (SiteEntry(A + home, A + path),)


def test_a_browsers_own_json():
    tree = {
        "roots": {"bar": {"children": [{"name": "A", "url": A}, {"children": [{"title": "B", "uri": B}]}]}}
    }
    assert read_site_list(json.dumps(tree).encode()).entries == (SiteEntry(A, "", "A"), SiteEntry(B, "", "B"))


@pytest.mark.parametrize(
    "text", ["big.example\nWWW.Next.example\nbig.example\n", "rank,domain\n1,big.example\r\n2,next.example"]
)
def test_ranked_hosts(text):
    assert read_ranked_hosts(text.encode()) == ["big.example", "next.example"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"PK\x03\x04", "save it as CSV"), (b"\x89PNG\0\0\1", "not OPML"), (b'[{"a":' * 9999, "nested")],
)
def test_other_files_are_named(content, cause):
    with pytest.raises(InputError, match=cause):
        read_site_list(content)


@given(st.sampled_from(list(LISTS.values())), st.integers(0, 300), st.integers(0, 30), st.text(max_size=5))
def test_a_damaged_list_yields_only_web_addresses(text, at, removed, added):
    try:
        entries = read_site_list((text[:at] + added + text[at + removed :]).encode()).entries
    except InputError:
        return
    assert all(absolute(url) == url for entry in entries for url in (entry.url, entry.feed) if url)


def test_real_exports_load_whole(shared_data):
    files = [
        *(shared_data / "formats" / "opml").iterdir(),
        *(shared_data / "formats" / "bookmarks").iterdir(),
    ]
    assert len(files) == 26
    for file in files:
        written = set(re.findall(rb"""(?:xmlUrl|HREF)=["'](http[^"']+)""", file.read_bytes()))
        found = read_site_list(file.read_bytes())
        read = {entry.feed if file.suffix == ".opml" else entry.url for entry in found.entries}
        assert read == {absolute(url.decode().replace("&amp;", "&")) for url in written}, file.name
        assert found.problems == (), file.name


def test_the_seeds_are_well_formed():
    seeds = asset_folder("seeds")
    lists = {file.stem: read_site_list(file.read_bytes()) for file in (seeds / "sites").iterdir()}
    names = [site_of(entry.url) for found in lists.values() for entry in found.entries]
    assert set(lists) == {"en", "es", "hi", "ja", "zh"}
    assert not any(found.problems for found in lists.values())
    assert len(names) == len(set(names)) > 300
    for listed in tomllib.loads((seeds / "lists.toml").read_text(encoding="utf-8"))["lists"]:
        assert set(listed) == {"title", "url", "kind", "licence"}
        assert listed["kind"] in ("sites", "popular")
