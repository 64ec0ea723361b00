"""Domain Quality Assessment: a site that Hearch found is taken or refused by a sample of its pages."""

import time
from collections import Counter
from statistics import fmean

from hearch.crawl import site_state, transitions
from hearch.crawl.frontier.priority import AFTER_TRIAL
from hearch.crawl.frontier.recrawl import DAY
from hearch.page.model import Page
from hearch.page.quality import ADMISSION_THRESHOLD, admitted
from hearch.settings import Settings
from hearch.store import frontier, samples, site_pages, sites
from hearch.store.database import Database
from hearch.store.pages import Body
from hearch.store.samples import Sample
from hearch.store.sites import Preference, Site

_ASSESSMENT_HOLDS_SECONDS = DAY
# Without some slack, a site near the threshold would sooner or later draw a bad sample and be dropped.
_BENEFIT_OF_THE_DOUBT = 1.25
_LEAST_LATER_SAMPLE = 3
_SIGNALS_NAMED = 3


def note_sample(db: Database, site: Site, page: Page, body: Body) -> None:
    is_vouched_for = site.is_chosen or site.preference is Preference.BOOST
    if not is_vouched_for and time.time() - site.assessed_at > _ASSESSMENT_HOLDS_SECONDS:
        samples.add(db, site.id, page, body if site.is_held_back else None)
    else:
        samples.remove(db, site.id, page.url)


def assess_if_sampled(db: Database, settings: Settings, site: Site, nothing_left_to_sample: bool) -> None:
    if site.is_chosen or time.time() - site.assessed_at <= _ASSESSMENT_HOLDS_SECONDS:
        return
    sample = samples.of_site(db, site.id)
    least = 1 if site.is_on_trial else max(1, min(_LEAST_LATER_SAMPLE, site.pages))
    if len(sample) >= settings.sample_pages or (nothing_left_to_sample and len(sample) >= least):
        _assess(db, settings, site, sample)


def refuse(db: Database, site: Site, verdict: str) -> None:
    """Drops the site's pages, and looks at it afresh in a few months."""
    transitions.apply(db, site.id, site_state.Refused(verdict))


def retry(db: Database, site: Site) -> None:
    """Puts a refused site on trial again."""
    transitions.apply(db, site.id, site_state.TrialBegan())


def rescore(db: Database, site: Site) -> None:
    """Brings the site's mean penalty up to date, and with it the warning and its feed entries."""
    penalty = site_pages.mean_penalty(db, site.id)
    if penalty is None:
        return
    warning = ""
    if site.is_chosen and not admitted(penalty):
        warning = f"It looks commercial: {_scored(penalty)}. It stays, but its pages rank lower."
    if (penalty, warning) != (site.penalty, site.warning):
        sites.update(db, site.id, penalty=penalty, warning=warning)
        site_pages.rescore_feed_entries(db, site.id, penalty)


def _assess(db: Database, settings: Settings, site: Site, sample: list[Sample]) -> None:
    penalty = fmean(page.penalty for page in sample)
    languages = {page.lang for page in sample if page.lang}
    evidence = f"{len(sample)} sampled page{'s' * (len(sample) > 1)}: {_scored(penalty)}"
    sites.update(db, site.id, penalty=penalty)
    if not admitted(penalty if site.is_on_trial else penalty / _BENEFIT_OF_THE_DOUBT):
        when = "Refused" if site.is_on_trial else "Dropped on a later visit"
        refuse(db, site, f"{when} on {evidence} ({_worst_signals(sample)}).")
    elif settings.crawl_languages and languages and languages.isdisjoint(settings.crawl_languages):
        written_in = ", ".join(sorted(languages))
        refuse(db, site, f"Refused: it is in {written_in}, outside crawl_languages.")
    else:
        samples.release_held(db, site.id)
        frontier.shift_priorities(db, site.id, AFTER_TRIAL, -AFTER_TRIAL)
        sites.update(db, site.id, verdict=f"Taken on {evidence}.", assessed_at=time.time())


def _scored(penalty: float) -> str:
    return f"mean penalty {penalty:.1f}, where the limit is {ADMISSION_THRESHOLD:g}"


def _worst_signals(sample: list[Sample]) -> str:
    points: Counter[str] = Counter()
    labels = {}
    for page in sample:
        for signal in page.signals:
            points.update({signal.name: signal.points})
            labels[signal.name] = signal.label
    return "; ".join(labels[name] for name, amount in points.most_common(_SIGNALS_NAMED) if amount > 0)
