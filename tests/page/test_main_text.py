import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hearch.errors import InputError
from hearch.page.markup import MAX_ATTRIBUTES, MAX_DEPTH, MAX_PAGE_BYTES, MAX_TAGS
from hearch.page.reader import read_page
from tests.support.html_pages import PARAGRAPHS, PROSE, TEXT, URL, read

NOISE = "These words are long enough to pass for prose, but nobody came to this page in order to read them."
MENU = "".join(f"<li><a href=/{number}/>Section {number}</a></li>" for number in range(8))


@pytest.mark.parametrize(
    "boilerplate",
    [
        f"<ul>{MENU}</ul>",
        f"<h3>Elsewhere</h3><ul>{MENU}</ul>",
        f"<div id=cookie-notice><p>{NOISE}</p></div>",
        f"<aside><p>{NOISE}</p></aside>",
        f"<div class=relatedPosts><p>{NOISE}</p></div>",
        f"<section id=comments>{f'<p>{NOISE}</p>' * 30}</section>",
        f"<div style='display: none'>{NOISE}</div>",
        f"<script>{NOISE}</script><style>{NOISE}</style><select><option>{NOISE}</select>",
        "<p>Posted in Kites</p><p>© 2024</p>",
    ],
    ids=lambda markup: markup[:24],
)
def test_boilerplate_is_left_out(boilerplate):
    assert read(f"<article>{PROSE}{boilerplate}</article>").text == TEXT


@pytest.mark.parametrize(
    "wrapper",
    ["div class=sidebar-layout", "article class='post tag-cookies category-social'", "form", "font"],
)
def test_a_wrapper_is_not_mistaken_for_boilerplate(wrapper):
    assert read(f"<nav>{MENU}</nav><{wrapper}>{PROSE}").text == TEXT


def test_a_thread_keeps_every_post():
    posts = "".join(
        f"<div class=comment><dl class=postprofile>Posts: 9</dl><p>{line}</div>" for line in PARAGRAPHS
    )
    assert read(posts, url="https://kites.example/viewtopic.php?t=4").text == TEXT


def test_the_introduction_above_the_body_is_kept():
    page = read(
        f"<header><h1>A box kite</h1><p>{NOISE}</p></header><div class=entry-content>{PROSE * 4}</div>"
    )
    assert page.text.splitlines()[:2] == [NOISE, PARAGRAPHS[0]]


def test_an_old_table_layout():
    cell = "<br><br>".join(f"<font size=2>{line}" for line in PARAGRAPHS)
    menu = "<br>".join(f"<a href={number}.html>Page {number}</a>" for number in range(9))
    assert read(f"<table><tr><td>{menu}</td><td>{cell}</td></tr></table>").text == TEXT


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("<pre>  wind\n\n  rain</pre>", "wind\nrain"),
        ("<p>up<br>it goes</p><p>again</p><p>again</p><p>again</p>", "up\nit goes\nagain\nagain\nagain"),
        ("<figure><img src=a.jpg><figcaption>Dusk</figcaption></figure>", "Dusk"),
        (
            "<h1>A box kite</h1><img src=a.jpg alt='A red kite over the pier'><img alt=logo>",
            "A box kite\nA red kite over the pier",
        ),
        ("<table><tr><th>Spar<td>90 cm<tr><th>Line<td>30 m</table>", "Spar 90 cm\nLine 30 m"),
        ("<ul><li><label><input type=checkbox>Two spars</label></ul>", "Two spars"),
        ("<p><ruby>凧<rt>たこ</rt></ruby>と<b>風</b>、bam&shy;boo", "凧と風、bamboo"),
        ("<p>before</p></body></html><p>after</p>", "before\nafter"),
        ("<h1>A box kite</h1><p>It flew.</p>", "It flew."),
    ],
)
def test_short_pages_keep_their_words(body, text):
    assert read(f"<nav>{MENU}</nav>{body}<footer>{NOISE}</footer>").text == text


def test_a_long_sidebar_does_not_displace_a_short_post():
    sidebar = f"<div class=sidebar><h1><a href=/>Windy Days</a></h1><p>{NOISE * 4}</p></div>"
    assert read(f"{sidebar}<article><p>It flew.</p></article><p>Since 2004</p>").text == "It flew."


def test_a_link_blog_keeps_its_links():
    links = "".join(f"<li><a href=https://site{number}.example/>Plan {number}</a>" for number in range(5))
    assert read(f"<article>{PROSE}<ul>{links}</ul></article>").text.endswith("Plan 3\nPlan 4")


@pytest.mark.parametrize(
    ("media_type", "opening"),
    [
        ("text/plain", "=========\r\n  Knots\r\n=========\r\nBy kiter, 6 May 2024\r\n"),
        ("text/plain", "From: x\nSubject: Knots\nAuthor: kiter\nDate: Mon, 6 May 2024\n"),
        ("text/markdown", '---\ntitle: "Knots"\nauthor: kiter\ndate: 2024-05-06\n---\n'),
        ("text/markdown", "# **Knots**\nBy [kiter](/me)\n\n2024-05-06\n"),
    ],
)
def test_wrapped_text_is_read_as_paragraphs(media_type, opening):
    paragraph = " ".join(TEXT.split())
    page = read_page(f"{opening}\n{textwrap.fill(paragraph, 72)}\n\n- one\n- two\n".encode(), URL, media_type)
    assert (page.title, page.author, page.published) == ("Knots", "kiter", "2024-05-06")
    assert page.text.split("\n")[-3:] == [paragraph, "- one", "- two"]


def test_plain_text_is_not_parsed():
    page = read_page(b"Knots\n\nuse <two> turns", URL, "text/plain")
    assert (page.title, page.text) == ("Knots", "use <two> turns")


def test_hundreds_of_unclosed_tags_are_read():
    assert read("<font>wind " * 1000).words == 1000


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b" " * (MAX_PAGE_BYTES + 1), "10 MB"),
        (lambda: b"<div>" * (MAX_DEPTH + 1), "deep"),
        (lambda: b"<br>" * (MAX_TAGS + 1), "tags"),
        (lambda: b"<p " + b"".join(b'a%d=">"' % n for n in range(MAX_ATTRIBUTES + 1)) + b">", "attributes"),
    ],
)
def test_limits_are_named(make, cause):
    with pytest.raises(InputError, match=cause):
        read_page(make(), URL)


def test_a_comparison_in_a_script_is_no_crowded_tag():
    assert read(f"<script>if(a<b){{{'c = 1; ' * 5000}}}</script>{PROSE}").text == TEXT


FRAGMENTS = (
    *(
        "<p>",
        "</p>",
        "<div class=sidebar>",
        "</div>",
        "<h1>",
        "</h1>",
        "<a href=/>",
        "<a href='//['>",
        "</a>",
    ),
    *("<table><td>", "<br>", "<pre>", "<title>", "</title>", " | ", "word", "凧", "\0", "&#xd800;", NOISE),
    *(
        "<html hidden class=sr-only>",
        "<frameset>",
        "<base href=x:>",
        "<!--",
        "<x:y>",
        "<noscript>",
        "<h2 class=entry-title>",
    ),
    '<script type="application/ld+json">{"@type":[{}],"@graph":[{"@type":{},"author":"\\ud800a"}]}</script>',
)


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=25).map("".join).map(str.encode) | st.binary())
def test_any_bytes_give_a_page_that_can_be_stored(content):
    page = read_page(content, URL)
    assert page.penalty >= 0
    assert all(line == line.strip() != "" for line in page.text.splitlines())
    assert b"\0" not in f"{page.title}{page.text}{page.author}{page.site_name}".encode()
