"""What the panel shows, and what can be done in it."""

import base64

import pytest

from tests.browser.harness.accessibility import panel_violations
from tests.browser.harness.result_pages import GOOGLE, LAYOUTS, result_page
from tests.browser.harness.sites import FOREIGN, LIBRARY, MARKUP, address_of
from tests.browser.harness.surfaces import extension_origin, wait_for
from tests.browser.harness.web import Document

QUERY = "sourdough starter"
POST = address_of("benchlab.example", 0)
TITLE = "under the microscope"


def test_it_shows_five_sites_before_any_second_page_with_icon_date_and_highlights(page, panel):
    page.goto(GOOGLE.url(QUERY))
    panel.wait_for_text("5 pages from your library")
    assert {link.split("/")[2] for link in panel.links} == set(LIBRARY)
    assert "Mar 2024" in panel.text
    assert "sourdough" in panel.evaluate("root => root.querySelector('mark').textContent").lower()
    wait_for(page, lambda: panel.evaluate("root => root.querySelectorAll('ol img').length") == 5)


def test_results_are_marked_with_their_language(page, panel):
    queries = ["masa madre", "天然酵母", "酸面包", "खमीर वाली रोटी"]
    for (lang, title, _), query in zip(FOREIGN.values(), queries, strict=True):
        page.goto(GOOGLE.url(query))
        panel.wait_for_text(title)
        assert panel.evaluate("root => root.querySelector('h3').lang") == lang
        assert panel.evaluate("root => root.querySelector('mark').textContent") in query


def test_markup_in_titles_and_snippets_stays_text(page, panel):
    page.goto(GOOGLE.url("theremin musical instrument"))
    panel.wait_for_text(f"Theremin {MARKUP}")
    assert panel.evaluate("root => root.querySelectorAll('b, [onerror]').length") == 0


@pytest.mark.parametrize(
    "link",
    [
        POST.replace("https://", "http://www.") + "?utm_source=x#top",
        f"/url?q={POST}&sa=U",
        f"/ck/a?u=a1{base64.urlsafe_b64encode(POST.encode()).decode().rstrip('=')}",
    ],
)
def test_it_leaves_out_what_the_engine_shows(page, panel, web, link):
    web.pages[GOOGLE.name] = result_page(links=[link])
    page.goto(GOOGLE.url(QUERY))
    assert len(panel.links) == 5
    assert POST not in panel.links


def test_it_takes_back_no_result_when_the_engine_lists_it_later(page, panel):
    page.goto(GOOGLE.url(QUERY))
    shown = panel.wait_for_text(TITLE).links
    page.evaluate("url => center_col.insertAdjacentHTML('beforeend', `<a href=${url}>Late</a>`)", POST)
    page.evaluate("document.body.className = 'dark'")
    wait_for(page, lambda: panel.evaluate("root => root.querySelector('aside').dataset.theme") == "dark")
    assert panel.links == shown


def test_the_pages_scripts_can_neither_read_nor_drive_it(page, panel, server):
    page.goto(GOOGLE.url(QUERY))
    panel.wait_for_text(TITLE)
    read = page.evaluate(
        """() => {
            const host = document.getElementById("hearch-panel");
            for (const type of ["click", "keydown"]) host.dispatchEvent(new Event(type, {composed: true}));
            const found = find("microscope");
            const around = String(getSelection());
            getSelection().selectAllChildren(document.documentElement);
            const all = [document.body.innerText, document.body.getHTML({serializableShadowRoots: true})];
            return {root: host.shadowRoot, found, text: [around, getSelection(), ...all].join()};
        }"""
    )
    assert read["root"] is None
    assert not read["found"]
    assert "Free Delivery" in read["text"]
    assert "microscope" not in read["text"]
    assert "Why this" not in panel.text
    assert any("four hundred times" in name for name in panel.spoken)


def test_the_menu_explains_boosts_and_blocks_with_undo(page, panel, server):
    def preference():
        return server.get("site", url="benchlab.example")["preference"]

    page.goto(GOOGLE.url(QUERY))
    panel.click("Actions for My sourdough starter under")
    panel.click("Why this")
    panel.wait_for_text("What matches")
    panel.click("More like this")
    wait_for(page, lambda: panel.evaluate("root => root.querySelector('.similar a')?.href"))
    panel.click("Boost")
    panel.wait_for_text("now ranks higher")
    assert preference() == "boost"

    panel.click("Block")
    panel.wait_for_text("Blocked benchlab.example")
    assert (preference(), TITLE in panel.text) == ("block", False)
    page.keyboard.press("Enter")
    panel.wait_for_text(TITLE)
    assert preference() == "boost"


def test_an_opened_result_is_known_to_hearch_but_not_to_the_engine_or_the_site(page, panel):
    page.goto(GOOGLE.url(QUERY))
    is_report = page.context.expect_event("request", lambda request: request.url.endswith("/opened"))
    with is_report as report, page.context.expect_page() as opened:
        panel.click("My sourdough starter under")
    opened.value.wait_for_url(POST)
    assert opened.value.evaluate("[document.referrer, opener]") == ["", None]
    assert report.value.post_data_json == {"url": POST}


def test_it_follows_navigation_without_a_page_load_and_mounts_again_when_removed(page, panel):
    page.goto(LAYOUTS["duckduckgo"].url(QUERY))
    panel.wait_for_text(TITLE)
    page.evaluate("document.getElementById('hearch-panel').remove()")
    panel.wait_for_text(TITLE)
    page.evaluate("history.pushState(null, '', '?q=telescope+mirror')")
    panel.wait_for_text("Grinding a telescope mirror")
    page.evaluate("history.pushState(null, '', '?q=telescope+mirror&ia=images&iax=images')")
    page.wait_for_selector("#hearch-panel", state="detached")
    page.evaluate("history.go(-2)")
    panel.wait_for_text(TITLE)


def test_it_keeps_to_googles_web_tab(page, panel):
    page.goto(GOOGLE.url(QUERY) + "&udm=14")
    for tab in ("tbm=isch", "udm=2", "udm=50"):
        panel.wait_for_text(TITLE)
        page.evaluate(f"history.pushState(null, '', '?q=sourdough+starter&{tab}')")
        page.wait_for_selector("#hearch-panel", state="detached")
        page.go_back()


def test_it_reads_a_posted_query_from_the_form(page, panel, web):
    startpage = LAYOUTS["startpage"]
    web.pages[startpage.name] = result_page(startpage, query=QUERY)
    page.goto(f"https://{startpage.name}")
    panel.wait_for_text(TITLE)


def test_it_follows_the_pages_theme_under_a_strict_policy_and_passes_axe_in_both(page, panel, web):
    policy = {"Content-Security-Policy": "default-src 'none'; style-src 'nonce-1'"}
    web.pages["www.google.co.jp/search"] = Document(result_page().replace("<style", "<style nonce=1"), policy)
    page.emulate_media(color_scheme="dark")
    page.goto(f"https://www.google.co.jp/search?q={QUERY}")
    panel.click("Actions for")
    panel.click("Why this")
    surface = "root => getComputedStyle(root.querySelector('.card')).backgroundColor"
    assert panel.evaluate(surface) == "rgb(255, 255, 255)"
    assert panel_violations(panel) == []
    page.bring_to_front()
    page.evaluate("document.body.className = 'dark'")
    wait_for(page, lambda: panel.evaluate(surface) == "rgb(31, 32, 35)")
    assert panel_violations(panel) == []


def test_an_engine_can_be_turned_off_in_the_options(page, panel):
    options = page.context.new_page()
    options.goto(f"{extension_origin(page.context)}/options/options.html")
    options.get_by_label("Bing").uncheck()
    bing = page.context.new_page()
    bing.goto(LAYOUTS["bing"].url(QUERY))
    page.goto(GOOGLE.url(QUERY))
    panel.wait_for_text(TITLE)
    assert bing.locator("#hearch-panel").count() == 0
    options.get_by_label("Bing").check()
    bing.reload()
    bing.wait_for_selector("#hearch-panel")
