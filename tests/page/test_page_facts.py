import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.page.dates import find_date
from hearch.page.fingerprint import fingerprint, near_duplicates
from hearch.page.model import Link, PageKind
from hearch.page.reader import read_page
from hearch.page.urls import absolute
from tests.support.html_pages import PROSE, TEXT, URL, read
from tests.support.site_server import prose

HOME = "<a href=/>Windy Days</a>"


@pytest.mark.parametrize(
    ("title", "body", "expected"),
    [
        ("A box kite - Windy Days", "<h1>A box kite</h1>", "A box kite"),
        ("Windy Days » A box kite", "<h2>A box kite</h2>", "A box kite"),
        ("Windy Days » Archive » A box kite", f"{HOME}<h2>A box kite</h2>", "A box kite"),
        ("Windy Days: A box kite", HOME, "A box kite"),
        ("A box kite | Windy Days", "", "A box kite"),
        ("A box kite - part 2", "", "A box kite - part 2"),
        ("A box kite - part 2 - Windy Days", HOME, "A box kite - part 2"),
        ("凧を作る｜風の日記", "", "凧を作る"),
        ("Windy Days", f"<h1>{HOME}</h1><h2>Bamboo</h2>", "Bamboo"),
        ("Windy Days", "<h2 class=entry-title>Bamboo</h2>", "Bamboo"),
        ("Windy Days", "<h1>Box kite <span class=date>2024-05-06</span></h1>", "Box kite"),
        ("About - Windy Days", f"{HOME}<h1 class=title>Bamboo</h1>", "Bamboo"),
        ("A box kite | Windy Days", "<h1 class=title>Windy Days</h1>", "A box kite"),
        ("Windy Days | A box kite", "<h1>A box kite</h1>", "A box kite"),
        ("Bamboo | Windy Days", "<h1>Windy Days</h1>", "Bamboo | Windy Days"),
        ("Bamboo", "<h1>Windy Days</h1>", "Bamboo"),
        ("Top 10 box kites: cheap plans", "<h1>How I built a box kite</h1>", "How I built a box kite"),
        ("A box kite - Windy Days", f"{HOME}<h1>Notes &gt; A box kite</h1>", "A box kite"),
        ("A box kite", "<h1>Notes from a windy hill</h1>", "A box kite"),
        ("\x1b[31mA\x1b[0m box&#27;[2J \u202ekite\x7f", "", "A box kite"),
        ("Untitled Document", "<h3>Bamboo</h3>", "Bamboo"),
    ],
)
def test_the_title_is_the_posts_own(title, body, expected):
    assert read(body + PROSE, title=title).title == expected


def test_a_front_page_is_named_after_its_site():
    page = read(f"{HOME}<h2>The latest post</h2>{PROSE}", title="Windy Days", url="https://kites.example/")
    assert (page.title, page.site_name) == ("Windy Days", "Windy Days")


@pytest.mark.parametrize(
    ("head", "body"),
    [
        (
            "<meta property=article:published_time content=2024-05-06><meta name=author content=kiter>",
            "",
        ),
        (
            '<script type="application/ld+json">{"datePublished":"2024-05-06",'
            '"author":[{"name":"kiter"}]}</script>',
            "",
        ),
        ("", "<p class=meta><time datetime=2024-05-06>Monday</time> <a rel=author href=/me>kiter</a></p>"),
        ("", "<p>6 May 2024</p><p>By kiter</p>"),
        ("", "<p>Geschrieben von kiter am 06.05.24 um 9:00</p>"),
        ("", "<p>2024年5月6日 作者：kiter</p>"),
        ("", "<p><i class=meta-prep-author>Publié le</i> 6 mai 2024 <a href=/author/k/>kiter</a></p>"),
        ("<meta name=author content='A Theme Shop'>", "<p>Posted on May 6, 2024 by kiter in Kites</p>"),
        ("<meta itemprop=datePublished content=2024-05-07T01:00:00Z>", "<p>By kiter | 6 May 2024</p>"),
        ("<meta name=date content=2099-01-01>", "<p>Photo by Finch</p><p>6 May 2024, by kiter</p>"),
        (
            '<script type="application/ld+json">[{"datePublished":"2024-05-06","author":{"@id":"#k"}},'
            '{"@id":"#k","name":"kiter"}]</script>',
            "",
        ),
    ],
)
def test_date_and_author(head, body):
    page = read(body + PROSE, head)
    assert (page.published, page.author) == ("2024-05-06", "kiter")


@pytest.mark.parametrize(
    "text",
    [
        "Mon, 06 May 2024 08:00 GMT",
        "May 6th, 2024",
        "6 de mayo de 2024",
        "2024年5月6日",
        "6.5.2024",
        "6 मई 2024",
        "6 мая 2024 г.",
        "2024년 5월 6일",
        "Mon May  6 08:00:00 UTC 2024",
        "06 May 24 08:00",
        "20240506",
    ],
)
def test_dates_in_many_forms(text):
    assert find_date(text) == "2024-05-06"


@pytest.mark.parametrize(
    ("text", "lang", "expected"),
    [
        ("25/03/2024", "", "2024-03-25"),
        ("3/25/24", "de", "2024-03-25"),
        ("05/06/2024", "fr", "2024-06-05"),
        ("05/06/2024", "en-GB", "2024-06-05"),
        ("05/06/2024", "en-US", ""),
    ],
)
def test_the_order_of_day_and_month(text, lang, expected):
    assert find_date(text, lang) == expected


@pytest.mark.parametrize(
    ("line", "author"),
    [
        ("By Wren Hill and Finch Dale, PhD", "Wren Hill, Finch Dale"),
        ("<span class=author>Wren von Hill</span>", "Wren von Hill"),
        ("<span class=author>Posted on</span>", ""),
        ("Powered by Hugo", ""),
        ("By the way, it flew", ""),
    ],
)
def test_only_names_are_authors(line, author):
    assert read(f"<p>{line}</p>{PROSE}").author == author


def test_a_comment_is_not_the_byline():
    comment = "<div class=comments><p class=author>Finch</p><p><time>6 May 2024</time></p></div>"
    page = read(PROSE + comment)
    assert (page.author, page.published) == ("", "")


def test_the_heading_and_the_social_title_outvote_a_slogan():
    page = read(f"<h1>Bamboo</h1>{PROSE}", "<meta property=og:title content=Bamboo>", title="Up - and away")
    assert page.title == "Bamboo"


def test_an_attachments_page_is_not_for_the_index():
    assert read_page(b"<body class='single attachmentid-7'><img src=a.jpg>", URL).noindex
    assert not read_page(b"<body class='single tag-attachment'><img src=a.jpg>", URL).noindex


def test_a_picture_stands_for_a_links_text_only_if_it_has_none():
    links = read("<a href=/a><img alt=Kite></a><a href=/b><img alt=Thumb></a><a href=/b>Line</a>").links
    assert [link.text for link in links] == ["Kite", "Line"]


@pytest.mark.parametrize("text", ["05/06/2024", "2024-02-30", "0001-01-01", "1970-01-01", "3 kites 2024"])
def test_doubtful_dates_are_left_unread(text):
    assert find_date(text) == ""


@pytest.mark.parametrize(
    "path", ["", "~kiter/", "tags/paper/", "blog/page/2/", "2024/05/", "archive.html", "?cat=3"]
)
def test_listings_by_address(path):
    assert read(url=f"https://kites.example/{path}").kind is PageKind.LISTING


@pytest.mark.parametrize(
    "path", ["about/", "?p=12", "index.php?id=4", "2024/05/06/kite/", "category/paper/kite/"]
)
def test_posts_by_address(path):
    assert read(url=f"https://kites.example/{path}").kind is PageKind.POST


def test_a_page_of_teasers_is_a_listing():
    teasers = "".join(
        f"<h2><a href=/{number}/>Kite {number}</a></h2><p>How it went.</p>" for number in range(6)
    )
    assert read(teasers).kind is PageKind.LISTING
    assert read(f"<article>{PROSE * 4}</article><div>{teasers}</div>").kind is PageKind.POST


def test_links_follow_the_base_and_keep_their_rel():
    body = """<a href="a b.html#top">A</a><a href=mailto:a@b.example>mail</a><a href=#top>up</a>
        <a href=https://x.example rel="UGC noopener">X</a><a href=/c rel=sponsored></a><a href=/c>C</a>"""
    assert read(body, "<base href=/plans/>").links == (
        Link("https://kites.example/plans/a%20b.html", "A"),
        Link("https://x.example/", "X", nofollow=True),
        Link("https://kites.example/c", "C"),
    )


@given(
    st.sampled_from(["/", "//", "http://", "https://A.example:443/", "https://a.example"]),
    st.text("aB./:%~-?@=", max_size=12),
)
def test_links_resolve_as_addresses_do(start, rest):
    expected = absolute(start + rest, URL)
    assert [link.url for link in read(f'<a href="{start}{rest}">x</a>').links] == (
        [expected] if expected else []
    )


@pytest.mark.parametrize(
    ("meta", "noindex", "nofollow"),
    [
        ("name=ROBOTS content='NoIndex, follow'", True, False),
        ("name=robots content=none", True, True),
        ("name=hearch content=nofollow", False, True),
        ("name=robots content='max-image-preview: none'", False, False),
        ("name=otherbot content=noindex", False, False),
    ],
)
def test_robots_meta(meta, noindex, nofollow):
    page = read("<a href=/a>A</a>", f"<meta {meta}>")
    assert (page.noindex, page.links[0].nofollow) == (noindex, nofollow)


def test_what_the_head_points_at():
    page = read(
        head="""<link rel=canonical href="/?p=1&amp;amp;copy=2"><link rel=icon href=/i.svg>
        <link rel="shortcut icon" href=/i.png>
        <link rel=alternate type=application/rss+xml href=/comments/feed/>
        <link rel=alternate type=application/atom+xml href=/atom.xml>
        <meta http-equiv=Refresh content="0; URL='../new/'">"""
    )
    assert page.canonical == "https://kites.example/?p=1&copy=2"
    assert page.icon == "https://kites.example/i.png"
    assert page.feeds == ("https://kites.example/atom.xml",)
    assert page.refresh == "https://kites.example/2024/new/"


@pytest.mark.parametrize(
    "head",
    [
        "<meta http-equiv=refresh content=300>",
        "<meta http-equiv=refresh content='900;url=/out'>",
        "<noscript><meta http-equiv=refresh content='0;url=?nojs=1'></noscript>",
    ],
)
def test_a_reload_is_not_a_move(head):
    assert read(head=head).refresh == ""


def test_frames():
    page = read_page(b"<frameset><frame src=menu.html><frame src=main.html></frameset>", URL)
    assert page.frames == (f"{URL}menu.html", f"{URL}main.html")
    assert read("<iframe src=https://video.example/1></iframe>").frames == ()


def test_near_duplicates():
    text = " ".join(prose(seed) for seed in range(8))
    assert near_duplicates(fingerprint(text), fingerprint(f"{text.upper()} Printed today."))
    assert not near_duplicates(fingerprint(text), fingerprint(TEXT))
    assert not near_duplicates(fingerprint("short"), fingerprint("short"))


def test_stored_fingerprints_stay_valid():
    assert fingerprint(TEXT) == -1843509267839898919
