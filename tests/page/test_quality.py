import pytest

from hearch.page.quality import admitted
from hearch.page.quality.signals import RULES
from tests.support.html_pages import PROSE, read

ARTICLE = f"<article>{PROSE * 3}</article>"
BLOG_HEAD = "<meta name=generator content=WordPress.com><link rel=webmention href=/mention>"
SCRIPTS = "".join(f"<script src=https://cdn.vendor{number}.com/a.js></script>" for number in range(20))
SPAM = "<p>The best online casino gives free spins with no deposit, and a welcome bonus in real money.</p>"
FAULTS = {
    "ads": "<div class=ad-slot></div>",
    "ad_technology": "<script src=https://securepubads.g.doubleclick.net/tag.js></script>",
    "affiliate_links": "<a href='https://www.amazon.com/dp/1?tag=kites-20'>string</a>",
    "popover": "<div id=newsletter-popup></div>",
    "consent": "<div class=cookie-banner></div>",
    "analytics": "<script>gtag('config')</script>",
    "profiling": "<script>fbq('init')</script>",
    "marketing": "<script src=//static.klaviyo.com/a.js></script>",
    "shop": "<button class=add-to-cart></button>",
    "sales_links": "<nav><a href=/1>Pricing</a><a href=/2>Book a demo</a></nav>",
    "company": "<footer><a href=/1>Careers</a><a href=/2>Advertise</a> Kites Inc.</footer>",
    "company_voice": "<p>Our team will grow your business.</p>",
    "publisher": '<script type="application/ld+json">{"@type": "Organization"}</script>',
    "content_farm": "<p>In this guide, look no further than our top pick. Final thoughts follow.</p>",
    "spam": SPAM * 3,
    "short_sentences": f"<p>{'Kites are fun. ' * 60}</p>",
    "third_party_scripts": SCRIPTS,
    "many_scripts": SCRIPTS,
    "little_text_for_code": f"<style>{'a{}' * 30000}</style>",
    "deep_nesting": f"{'<div>' * 20}<p>Deep.",
    "crowded": "".join(f"<i class=w{number}></i>" for number in range(400)),
}


def names(page):
    return {signal.name for signal in page.signals}


def test_a_clean_page_has_no_penalty():
    page = read(ARTICLE)
    assert (page.penalty, page.signals) == (0, ())
    assert (page.has_scripts, page.has_trackers, page.text_only) == (False, False, True)


def test_every_signal_against_a_page_is_tested():
    assert {rule.observe.__name__ for rule in RULES if rule.points > 0} == {*FAULTS, "short_page"}


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_costs_even_a_personal_blog(name):
    page = read(f"<article>{PROSE * 3}{FAULTS[name]}</article>", BLOG_HEAD)
    assert name in names(page)
    assert page.penalty > 0
    assert page.penalty == pytest.approx(sum(signal.points for signal in page.signals), abs=0.01)


def test_a_hosted_blog_with_ads_is_admitted_and_a_publisher_is_not():
    hosting = "".join(FAULTS[name] for name in ("ads", "ad_technology", "consent", "analytics"))
    business = "".join(FAULTS[name] for name in ("company", "profiling", "popover"))
    assert admitted(read(ARTICLE + hosting, BLOG_HEAD).penalty)
    assert not admitted(read(ARTICLE + hosting + business).penalty)


def test_a_blog_turned_to_spam_is_refused():
    assert not admitted(read(SPAM * 5, BLOG_HEAD).penalty)
    links = "".join(f"<a href=https://bet{number}.example/>best online casino</a>" for number in range(5))
    assert not admitted(read(f"{ARTICLE}<div hidden>{links}</div>", BLOG_HEAD).penalty)


def test_writing_about_a_subject_is_not_doing_it():
    body = "<p>We passed a casino and a pharmacy. My inbox is full of online casino spam and ads.</p>"
    assert read(f"<article class='tag-ads tag-consent'>{PROSE * 3}{body}</article>").penalty == 0


def test_length_is_fair_to_chinese():
    paragraph = "<p>昨天我走到附近的河边，用旧相机拍了几张桥的照片，然后在那里坐了一个下午。</p>"
    assert "short_page" in names(read(paragraph))
    assert read(paragraph * 16).penalty == 0


def test_verse_has_no_short_sentences():
    assert "short_sentences" not in names(read(f"<p>{'the string hums low<br>' * 40}</p>"))


def test_flags_for_the_search_filters():
    page = read(f"{ARTICLE}<img src=a.jpg>{FAULTS['analytics']}")
    assert (page.has_scripts, page.has_trackers, page.text_only) == (True, True, False)
    assert not read(ARTICLE + FAULTS["publisher"]).has_scripts
