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
    Rule(money.ad_technology, 5, "Loads advertising networks"),
    Rule(money.affiliate_links, 5, "Has affiliate or sponsored links"),
    Rule(money.popover, 2.5, "Has a sign-up pop-over or a paywall"),
    Rule(money.consent, 2.5, "Has a cookie consent banner"),
    Rule(money.analytics, 1, "Counts its visitors with a tracker"),
    Rule(money.profiling, 5, "Profiles its visitors for marketing"),
    Rule(money.marketing, 5, "Loads sales, chat or mailing tools"),
    Rule(money.shop, 5, "Is part of a shop"),
    Rule(money.sales_links, 5, "Links to prices, offers or accounts"),
    Rule(money.company, 5, "Has a company's footer"),
    Rule(money.publisher, 5, "Describes itself as a brand or a news outlet"),
    Rule(prose.content_farm, 5, "Is written to a search-engine formula"),
    Rule(prose.spam, 40, "Reads like gambling, pill or essay spam"),
    Rule(prose.short_page, 3, "Has very little text"),
    Rule(prose.short_sentences, 2.5, "Has very short sentences"),
    Rule(build.third_party_scripts, 2.5, "Runs scripts from many other sites"),
    Rule(build.many_scripts, 2.5, "Runs many scripts"),
    Rule(build.little_text_for_code, 2.5, "Has much more code than text"),
    Rule(build.deep_nesting, 2.5, "Has a deeply nested layout"),
    Rule(build.crowded, 2.5, "Is crowded with widgets"),
    Rule(build.semantic_markup, -2.5, "Is written in plain, meaningful HTML"),
    Rule(build.indieweb, -2.5, "Takes part in the IndieWeb"),
    Rule(build.blog, -5, "Has the marks of a personal blog"),
    Rule(build.personal_voice, -2.5, "Speaks in the first person"),
)
ADMISSION_THRESHOLD = 12.0

_TRACKING = ("ad_technology", "analytics", "profiling", "marketing")


def admitted(mean_penalty: float) -> bool:
    """Whether a discovered site is taken, given the mean penalty of the pages sampled from it."""
    return mean_penalty <= ADMISSION_THRESHOLD


def judged(evidence: Evidence) -> Page:
    """The page with its signals, the weightiest first, and their sum clamped at 0."""
    found = (
        Signal(rule.observe.__name__, rule.label, round(rule.points * rule.observe(evidence), 1))
        for rule in RULES
    )
    signals = sorted((signal for signal in found if signal.points), key=lambda signal: -signal.points)
    return replace(
        evidence.page,
        penalty=round(max(0.0, sum(signal.points for signal in signals)), 1),
        signals=tuple(signals),
        has_scripts=evidence.scripts > 0,
        has_trackers=any(signal.name in _TRACKING for signal in signals),
        text_only=not evidence.has_media,
    )
