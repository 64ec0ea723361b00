import base64
import gzip
import io
import json
import zipfile
from contextlib import closing
from dataclasses import replace

import brotli
import pytest
from lxml import etree
from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from hearch.errors import InputError
from hearch.page.depths import at_depth
from hearch.page.markup import MAX_PAGE_BYTES
from hearch.page.model import Depth, Signal
from hearch.page.reader import page_from_text
from hearch.sites.curation import add_site, set_preference
from hearch.store import exporting, pages, scopes, sites
from hearch.store.database import Database
from hearch.store.scopes import ScopeKind
from hearch.transfer import import_file
from hearch.transfer.exporter import export_opml, export_warc
from hearch.transfer.importer import import_content
from tests.support.html_pages import TEXT, URL, html
from tests.support.site_server import post


@pytest.fixture
def other_db(tmp_path):
    with closing(Database(tmp_path / "other", durable=False)) as db:
        yield db


def lines(*records):
    return "\n".join(row if isinstance(row, str) else json.dumps(row) for row in records).encode()


def warc(*responses, packed=True):
    buffer = io.BytesIO()
    writer = WARCWriter(buffer, gzip=packed)
    for url, status, headers, body in responses:
        http = StatusAndHeaders(status, [*{"Content-Type": "text/html", **headers}.items()], "HTTP/1.1")
        writer.write_record(
            writer.create_warc_record(url, "response", io.BytesIO(body), len(body), http_headers=http)
        )
    return buffer.getvalue()


def ok(url, title="A box kite"):
    return url, "200 OK", {}, html(title=title).encode()


def held(db):
    return [(stored.external_id, stored.page, body) for stored, body in exporting.kept_pages(db)]


def test_bad_lines_are_reported_and_the_rest_is_kept(db):
    content = lines(
        {"_id": 7, "text": "half \ud800\0"},
        "{oops",
        "",
        [1],
        {"text": "x"},
        {"url": "ftp://x", "text": "x"},
        {"url": URL, "title": "T", "text": TEXT},
    )
    report = import_content(db, content, "docs")
    assert [problem.split(":")[0] for problem in report.problems] == [f"line {n}" for n in (2, 4, 5, 6)]
    assert [(name, page.url, page.text) for name, page, _ in held(db)] == [
        ("7", "", "half ?"),
        ("", URL, TEXT),
    ]


@pytest.mark.parametrize(
    "save",
    [
        gzip.compress,
        lambda content: content.decode().encode("utf-16"),
        lambda content: content.decode().encode("cp1252"),
    ],
)
def test_json_lines_as_they_are_saved(db, save):
    import_content(db, save('{"_id": "1", "text": "café"}\r\n'.encode()), "docs")
    assert [page.text for _, page, _ in held(db)] == ["café"]


@pytest.mark.parametrize("wrap", ["{}", "[{}]"])
def test_a_stray_byte_keeps_its_letter_and_is_reported(db, wrap):
    content = wrap.format('{"_id": "1", "text": "naïve caf?"}').encode().replace(b"?", b"\xe9")
    report = import_content(db, content, "docs")
    assert [page.text for _, page, _ in held(db)] == ["naïve café"]
    assert (report.left_out, report.problems[0][:32]) == (0, "line 1: bytes that are not UTF-8")


@pytest.mark.parametrize(
    "facts",
    [
        {"date": "2024-05-06", "author": "kiter"},
        {"Published At": "Mon, 06 May 2024 08:00:00 GMT", "authors": [{"name": "kiter"}]},
        {"published": True, "timestamp": 1714982400000, "byline": "By kiter"},
        {"metadata": {"datePublished": "6 May 2024", "creator": "\x1b[1mkiter"}},
    ],
)
def test_dates_and_authors_in_their_usual_spellings(db, facts):
    assert import_content(db, lines({"url": URL, "text": TEXT, **facts}), "docs").problems == []
    assert [(page.published, page.author) for _, page, _ in held(db)] == [("2024-05-06", "kiter")]


@pytest.mark.parametrize("written", ["05/06/2024", "2099-01-01", "soon"])
def test_a_doubtful_date_is_reported_and_its_post_kept(db, written):
    report = import_content(db, lines({"url": URL, "text": TEXT, "date": written}), "docs")
    assert (report.pages, held(db)[0][1].published) == (1, "")
    assert written in report.problems[0]


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize(
    "export",
    [
        [{"href": "https://a.example/", "description": "\x1b]0;x\aKites", "time": "2024-05-06T08:00:00Z"}],
        {
            "bookmarks": [{"article__url": "https://a.example/", "article__title": "Kites"}],
            "recommendations": [],
        },
        {"list": {"7": {"given_url": "https://a.example/", "given_title": "Kites"}}},
    ],
    ids=["Pinboard", "Readability", "Pocket"],
)
def test_bookmarks_in_json(db, export, indent):
    assert import_content(db, json.dumps(export, indent=indent).encode(), "export").sites == 1
    assert sites.at(db, "https://a.example/").title == "Kites"


def test_an_article_that_readability_parsed(db):
    import_content(db, lines({"url": URL, "title": "T", "content": "<p>One</p><p>&amp; two</p>"}), "article")
    assert [page.text for _, page, _ in held(db)] == ["One\n& two"]


def test_a_wacz_gives_the_pages_of_all_its_archives(db):
    page = html().encode()
    codings = {"br": brotli.compress(page), "gzip": page}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as wacz:
        wacz.writestr("datapackage.json", "{}")
        wacz.writestr("archive/a.warc", warc(ok(URL), packed=False))
        coded = ((URL + name, "200 OK", {"Content-Encoding": name}, body) for name, body in codings.items())
        wacz.writestr("archive/b.warc.gz", warc(*coded))
    assert import_content(db, buffer.getvalue(), "crawl").problems == []
    assert [(page.url, page.text) for _, page, _ in held(db)] == [(URL + end, TEXT) for end in ("", *codings)]
    with pytest.raises(InputError, match="cut short"):
        import_content(db, buffer.getvalue()[:-50], "crawl")


def test_a_page_travels_at_its_own_depth_and_replaces_no_deeper_one(db, other_db):
    site_id = sites.for_imported_page(db, URL).id
    for depth in Depth:
        page = at_depth(page_from_text(f"{URL}{depth.name}", "A kite", TEXT * 3), depth)
        body = pages.Body(b"<p>Kite</p>", pages.CLEANED_HTML) if depth is Depth.FULL else None
        pages.save(db, page, site_id, pages.Source.FETCH, body=body)
    archive = b"".join(export_warc(db))
    import_content(other_db, archive, "export")
    assert held(other_db) == held(db)
    import_content(other_db, lines({"url": f"{URL}BRIEF", "text": TEXT}), "docs")
    import_content(other_db, archive, "export")
    assert pages.find(other_db, f"{URL}BRIEF").page.text == TEXT


def test_a_code_page_is_not_guessed_from_one_line(db):
    with pytest.raises(InputError, match="line 1: not UTF-8"):
        import_content(db, '{"_id": "1", "text": "昨天我走到附近的河边拍照"}'.encode("gbk"), "docs")


def test_an_overlong_line_is_passed_over(db):
    report = import_content(
        db, lines({"_id": "1", "text": "x" * MAX_PAGE_BYTES}, {"_id": "2", "text": "x"}), "docs"
    )
    assert (report.pages, report.problems) == (1, ["line 1: a line may have at most 10 MB"])


def test_a_gzip_bomb_is_stopped(db):
    with pytest.raises(InputError, match="200 times its size"):
        import_content(db, gzip.compress(b"{" * 2**20) * 200, "docs")


def test_documents_with_one_address_both_survive_a_second_import(db):
    content = lines(*({"_id": name, "url": URL, "text": TEXT} for name in "ab"))
    for _ in range(2):
        import_content(db, content, "docs")
    assert [name for name, _, _ in held(db)] == ["a", "b"]


def test_a_list_reports_platforms_and_secrets_without_showing_them(db):
    addresses = (
        "https://a.example/x?token=hunter2hunter2",
        "ftp://me:hunter2@b.example/",
        "https://medium.com/",
    )
    report = import_content(db, lines(*addresses, "https://medium.com/feed/@kiter"), "list")
    assert (report.sites, report.left_out, len(report.problems)) == (2, 2, 3)
    assert "hunter2" not in " ".join(report.problems)
    assert sites.named(db, "medium.com/@kiter")


def test_nothing_enters_a_blocked_site(db):
    set_preference(db, URL, sites.Preference.BLOCK)
    report = import_content(
        db, lines({"url": URL, "text": "x"}, {"url": URL}, {"_id": "1", "text": "x"}), "docs"
    )
    assert (report.pages, report.sites, report.problems) == (1, 0, [f"{URL}: its site is blocked"] * 2)
    assert pages.find(db, URL) is None


def test_an_archive_gives_only_its_readable_pages(db):
    content = warc(
        (f"{URL}zipped", "200 OK", {"Content-Encoding": "gzip"}, gzip.compress(html().encode())),
        (f"{URL}gone", "404 Not Found", {}, b"<p>Gone"),
        (f"{URL}a.png", "200 OK", {"Content-Type": "image/png"}, b"\x89PNG"),
        (f"{URL}private", "200 OK", {"X-Robots-Tag": "noindex"}, b"<p>Private"),
        (f"{URL}deep", "200 OK", {}, b"<div>" * 3000),
        ok(URL),
    )
    report = import_content(db, content, "crawl")
    assert [(page.url, page.text) for _, page, _ in held(db)] == [(f"{URL}zipped", TEXT), (URL, TEXT)]
    assert report.problems == [f"record 5 {URL}deep: a page may nest its elements at most 2,048 deep"]
    assert sites.at(db, URL).due_at is None


@pytest.mark.parametrize("packed", [True, False])
def test_an_archive_cut_short_keeps_its_whole_pages(db, packed):
    report = import_content(db, warc(ok(URL), ok(f"{URL}2"), packed=packed)[:-100], "crawl")
    assert [page.url for _, page, _ in held(db)] == [URL]
    assert "cut short" in report.problems[0]


def test_an_exported_archive_restores_every_kind_of_page(db, other_db):
    import_content(db, warc(ok(URL), ok("https://blocked.example/a")), "crawl")
    import_content(db, lines({"_id": "doc 1\r\n", "title": "凧", "text": TEXT}), "docs")
    entry = replace(
        page_from_text(f"{URL}fed", "Fed", TEXT),
        published="2024-05-06",
        penalty=2,
        signals=(Signal("site", "Its site", 2),),
    )
    pages.save(db, entry, sites.at(db, URL).id, pages.Source.FEED)
    set_preference(db, "blocked.example", sites.Preference.BLOCK)
    report = import_content(other_db, b"".join(export_warc(db)), "export")
    assert (report.pages, report.problems) == (3, [])
    assert held(other_db) == held(db)


def test_exported_opml_restores_feeds_and_scopes(db, other_db):
    site = add_site(db, "https://a.example/").site
    sites.update(db, site.id, title='"A" <&>\x01', feed="https://a.example/?feed=rss&x=1")
    add_site(db, URL, ScopeKind.PAGE)
    set_preference(db, "blocked.example", sites.Preference.BLOCK)
    opml = b"".join(export_opml(db))
    assert etree.fromstring(opml).xpath("//@xmlUrl") == ["https://a.example/?feed=rss&x=1"]
    assert import_content(other_db, opml, "export").sites == 2
    assert b"".join(export_opml(other_db)) == opml
    assert scopes.of_site(other_db, sites.at(other_db, URL).id) == [scopes.Scope(ScopeKind.PAGE, URL)]


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "cannot read"), (b"", "no site or page"), (b"just words", "line 1")]
)
def test_a_useless_file_is_an_error(db, tmp_path, content, cause):
    if content is not None:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        import_file(db, tmp_path / "file")


def test_the_routes(client):
    content = base64.b64encode(lines({"url": URL, "title": "Bamboo", "text": TEXT}, "{")).decode()
    answer = client.post("/api/v1/import", json={"content": content}).json
    assert (answer["format"], answer["pages"], len(answer["problems"])) == ("JSON Lines", 1, 1)
    assert client.get("/api/v1/search?q=bamboo").json["results"][0]["url"] == URL
    assert b"kites.example" in client.get("/api/v1/export").data
    assert b"waxed thread" in gzip.decompress(client.get("/api/v1/export?format=warc").data)
    assert client.post("/api/v1/import", json={"content": "é"}).status_code == 400


def test_the_commands_carry_a_library_to_another_home(run_hearch, tmp_path):
    source, archive = tmp_path / "crawl", tmp_path / "out.warc.gz"
    source.write_bytes(warc(ok(URL)))
    done = run_hearch("import", tmp_path / "missing", source)
    assert (done.returncode, done.stdout) == (1, f"{source} (WARC): 1 page stored\n")
    assert "cannot read" in done.stderr
    run_hearch("export", archive, check=True)
    elsewhere = {"HEARCH_HOME": str(tmp_path / "elsewhere")}
    run_hearch("import", archive, env=elsewhere, check=True)
    found = json.loads(run_hearch("search", "bamboo", "--json", env=elsewhere, check=True).stdout)
    assert [result["url"] for result in found["results"]] == [URL]


def test_inspect_stores_nothing(run_hearch, settings, site, tmp_path):
    site.routes["/a"] = post("From a server")
    (tmp_path / "page").write_text(html(title="From a file"), encoding="utf-8")
    (tmp_path / "crawl").write_bytes(warc(ok(URL, "First"), ok(f"{URL}2", "Second")))
    sources = (f"{site.url}/a", tmp_path / "page", tmp_path / "crawl")
    output = "".join(run_hearch("inspect", source, "--json", check=True).stdout for source in sources)
    found = [json.loads(line) for line in output.splitlines()]
    assert [page["title"] for page in found] == ["From a server", "From a file", "First", "Second"]
    assert all(page["admitted"] and page["lang"] == "en" for page in found)
    assert found[1]["signals"][0]["label"] == "Has very little text"
    assert "cannot read" in run_hearch("inspect", "missing.html").stderr
    assert not settings.home.exists()
