"""The table of signals. `python -m benchmarks.quality DATA --fit` prints new points for it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from hearch.page.model import Page, Signal
from hearch.page.quality import build, money, prose
from hearch.page.quality.evidence import Evidence


class Rule(NamedTuple):
    observe: Callable[[Evidence], float]
    """Answers from 0 to 1. Its name is the signal's."""
    points: float
    label: str


RULES = (
    Rule(money.ads, 7.5, "Has slots for advertisements"),
    Rule(money.ad_technology, 6, "Loads advertising networks"),
    Rule(money.affiliate_links, 7.5, "Has affiliate or sponsored links"),
    Rule(money.popover, 3, "Has a sign-up pop-over or a paywall"),
    Rule(money.consent, 2.5, "Has a cookie consent banner"),
    Rule(money.analytics, 1, "Counts its visitors with a tracker"),
    Rule(money.profiling, 5.5, "Profiles its visitors for marketing"),
    Rule(money.marketing, 4, "Loads sales, chat or mailing tools"),
    Rule(money.shop, 6, "Is part of a shop"),
    Rule(money.sales_links, 4, "Links to prices, offers or accounts"),
    Rule(money.company, 9, "Has a company's footer"),
    Rule(money.company_voice, 6.5, "Speaks as a business to its customers"),
    Rule(money.publisher, 6.5, "Describes itself as a brand or a news outlet"),
    Rule(prose.content_farm, 4, "Is written to a search-engine formula"),
    Rule(prose.spam, 40, "Reads like gambling, pill or essay spam"),
    Rule(prose.short_page, 3, "Has very little text"),
    Rule(prose.short_sentences, 2.5, "Has very short sentences"),
    Rule(build.third_party_scripts, 3, "Runs scripts from many other sites"),
    Rule(build.many_scripts, 3, "Runs many scripts"),
    Rule(build.little_text_for_code, 2.5, "Has much more code than text"),
    Rule(build.deep_nesting, 3, "Has a deeply nested layout"),
    Rule(build.crowded, 5, "Is crowded with widgets"),
    Rule(build.semantic_markup, -1, "Is written in plain, meaningful HTML"),
    Rule(build.indieweb, -4, "Takes part in the IndieWeb"),
    Rule(build.blog, -8.5, "Has the marks of a personal blog"),
    Rule(build.personal_voice, -5, "Speaks in the first person"),
)
ADMISSION_THRESHOLD = 8.0
MOST_FORGIVEN = 0.75
"""The share of the points against a page that those in its favour can cancel, so that ads always cost."""

_TRACKING = ("ad_technology", "analytics", "profiling", "marketing")


def admitted(mean_penalty: float) -> bool:
    """Whether a discovered site is taken, given the mean penalty of the pages sampled from it."""
    return mean_penalty <= ADMISSION_THRESHOLD


def judged(evidence: Evidence) -> Page:
    """The page with its signals, the weightiest first, and their sum."""
    observed = [(rule, rule.points * rule.observe(evidence)) for rule in RULES]
    against = sum(points for _, points in observed if points > 0)
    in_favour = -sum(points for _, points in observed if points < 0)
    share = min(1.0, MOST_FORGIVEN * against / in_favour) if in_favour else 0.0
    signals = [
        Signal(rule.observe.__name__, rule.label, rounded)
        for rule, points in sorted(observed, key=lambda pair: -pair[1])
        if (rounded := round(points if points > 0 else share * points, 2))
    ]
    return replace(
        evidence.page,
        penalty=round(max(0.0, sum(signal.points for signal in signals)), 2),
        signals=tuple(signals),
        has_scripts=evidence.scripts > 0,
        has_trackers=any(signal.name in _TRACKING for signal in signals),
        text_only=not evidence.has_media,
    )
