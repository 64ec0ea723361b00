"""Signs of little effort in a page's words. Each observer answers from 0 to 1."""

import re

from hearch.page.model import Page, PageKind
from hearch.page.quality.evidence import Evidence, ramp
from hearch.page.urls import site_of
from hearch.text.sentences import count_words, sentence_spans


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(phrase.strip() for phrase in text.split(","))


_SAMPLE_CHARACTERS = 4000
_FARM_TITLE = re.compile(
    r"^(?:the )?(?:top )?\d+\+? (?:\w+ )?(?:best|top|ways|tips|things|reasons|ideas|easy|amazing|essential)\b"
    r"|\btop \d+\b|\bbest\b.*\b(?:20\d\d|reviewed|tested)\b|\b(?:ultimate|complete|buying|buyer['’]s) guide"
    r"|you need to know|[(\[](?:updated )?20\d\d(?: \w+)?[)\]]|\b(?:coupon|promo) codes?"
    r"|\d+ mejores|die \d+ besten|おすすめ.{0,12}\d+選|徹底(?:比較|解説)|十大.*排[名行]"
)
_FARM_PHRASES = _phrases(
    """in this article, in this guide, look no further, read on to, we've got you covered,
    frequently asked questions, final thoughts, key takeaways, in conclusion, check price, in today's,
    whether you're, qualifying purchases, earn a commission, our top pick, jump to recipe,
    comprehensive guide, いかがでしたか, en este artículo, 小编"""
)
# Phrases of the trades that buy lapsed blogs. A traveller's "casino" or a patient's "pharmacy" is not one.
_SPAM_PHRASES = _phrases(
    """online casino, casino online, casino bonus, casino site, casino game, best casino, free spins,
    no deposit, welcome bonus, deposit bonus, online slot, slot online, slot gacor, situs slot,
    situs judi, judi online, togel, maxwin, rtp slot, betting site, sportsbook, sports betting,
    real money, online gambling, 1xbet, mostbet, gamstop, bahis, nhà cái, viagra, buy cialis,
    generic cialis, levitra, kamagra, without prescription, without a prescription, no prescription,
    online pharmacy, essay writing service, write my essay, buy essay, essay writer, custom essay,
    payday loan, escort service, call girls, buy followers, tragamonedas, giros gratis, casas de apuestas,
    freispiele, casino en ligne, казино, オンラインカジノ, 入金不要, 博彩, 娱乐城, 百家乐, 真人视讯,
    体育投注, 论文代写, 카지노, สล็อต"""
)
_SENTENCE_MARKS = tuple(".!?。！？।")
_LEAST_SENTENCES = 15
_LONGEST_BOUGHT_LINK = 60
_LEAST_STUFFING = 10
_STUFFED_SHARE = 0.015


def short_page(evidence: Evidence) -> float:
    return ramp(evidence.page.words, 120, 20)


def short_sentences(evidence: Evidence) -> float:
    """Only finished sentences count, so that verse, code and lists of ingredients are not held against it."""
    text = evidence.page.text[:_SAMPLE_CHARACTERS]
    if sum(map(text.count, _SENTENCE_MARKS)) < _LEAST_SENTENCES:
        return 0.0
    sentences = [text[start:end] for start, end in sentence_spans(text) if text[end - 1] in _SENTENCE_MARKS]
    if len(sentences) < _LEAST_SENTENCES:
        return 0.0
    return ramp(count_words(" ".join(sentences)) / len(sentences), 8, 4)


def content_farm(evidence: Evidence) -> float:
    page = evidence.page
    text = _both_ends(page.text).replace("’", "'")
    phrases = sum(phrase in text for phrase in _FARM_PHRASES)
    strong_signs = bool(_FARM_TITLE.search(page.title.lower())) + _is_stuffed(page, text)
    return ramp(2 * strong_signs + phrases, 1, 4)


def spam(evidence: Evidence) -> float:
    """Spam repeats several of its trade's phrases, and has them in its title or in links to other sites."""
    page = evidence.page
    title, text = page.title.lower(), _both_ends(page.text)
    counts = [count for phrase in _SPAM_PHRASES if (count := text.count(phrase))]
    density = sum(counts) / max(100, count_words(text)) if counts else 0
    in_text = ramp(len(counts), 1, 4) * ramp(density, 0.005, 0.025)
    in_title = 0.4 * any(phrase in title for phrase in _SPAM_PHRASES) * ramp(density, 0.005, 0.015)
    return min(1.0, in_text + in_title + ramp(_spam_sites_linked(page), 0 if in_text else 1, 4))


def _both_ends(text: str) -> str:
    half = _SAMPLE_CHARACTERS
    return (text if len(text) <= 2 * half else f"{text[:half]}\n{text[-half:]}").lower()


def _is_stuffed(page: Page, text: str) -> bool:
    """Whether three words in a row of the title come back again and again."""
    title = page.title.lower().split()
    repeats = max((text.count(" ".join(title[at : at + 3])) for at in range(len(title) - 2)), default=0)
    return (
        page.kind is PageKind.POST
        and repeats >= _LEAST_STUFFING
        and repeats >= _STUFFED_SHARE * count_words(text)
    )


def _spam_sites_linked(page: Page) -> int:
    anchors = {link.url: link.text.lower() for link in page.links if not link.nofollow}
    joined = "\n".join(text for text in anchors.values() if len(text) < _LONGEST_BOUGHT_LINK)
    found = [phrase for phrase in _SPAM_PHRASES if phrase in joined]
    sites = {site_of(url) for url, text in anchors.items() for phrase in found if phrase in text}
    return len(sites - {site_of(page.url)})
