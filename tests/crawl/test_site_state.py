from dataclasses import asdict, replace

import pytest

from hearch.crawl import site_state as events
from hearch.crawl.site_state import TurnEnded, Work, decide
from hearch.store.frontier import JobKind, Urgency
from hearch.store.sites import Origin, Preference, Site, State

NOW, DAY = 1000, 86_400
FOUND = Site(
    *(1, "a.example", "https://a.example/", "Notes", Origin.LIST, "", State.READY, Preference.NORMAL),
    *("Listed.", "Taken.", "", "", 0.0, 0.0, 0, "https://a.example/feed", 40, 1, 1, 5000, Urgency.DEEP),
)
OWN = replace(FOUND, origin=Origin.USER, reason="You added it.", verdict="")
ON_TRIAL = replace(FOUND, state=State.CANDIDATE, assessed_at=0)
REFUSED = replace(FOUND, state=State.REFUSED)
BLOCKED = replace(FOUND, preference=Preference.BLOCK, due_at=None)
QUEUED = {"state": "queued", "due_at": 0}
MORE = TurnEnded(3, 0, JobKind.PAGE)
DONE = TurnEnded(0, 5000, JobKind.PAGE)

# The site, what happened, all that changes, and the work.
TABLE = {
    "added": (OWN, events.Added(Urgency.JUST_ADDED), {**QUEUED, "urgency": Urgency.JUST_ADDED}, ()),
    "adding lifts a block": (BLOCKED, events.Added(Urgency.DEEP), {**QUEUED, "preference": "normal"}, ()),
    "blocked": (
        FOUND,
        events.PreferenceSet(Preference.BLOCK, 7),
        {"preference": "block", "due_at": None},
        (),
    ),
    "unblocked": (
        BLOCKED,
        events.PreferenceSet(Preference.NORMAL, 7),
        {"preference": "normal", "due_at": 7},
        (),
    ),
    "boosted": (FOUND, events.PreferenceSet(Preference.BOOST, 7), {"preference": "boost"}, ()),
    "undone, back to an import": (
        replace(OWN, former_origin="import"),
        events.AdditionUndone(),
        {"origin": "import", "former_origin": "", "due_at": None}
        | {"reason": "It was in the library before you added it."},
        (Work.FORGET_ADDRESSES,),
    ),
    "the user's site moves onto a refused one": (
        REFUSED,
        events.MovedHere(OWN),
        {**QUEUED, "origin": "user", "reason": "You added it.", "verdict": ""},
        (Work.REOPEN_ADDRESSES,),
    ),
    "a found site moves onto a refused one": (REFUSED, events.MovedHere(FOUND), {}, ()),
    "a found site moves onto a blocked one": (BLOCKED, events.MovedHere(FOUND), {}, ()),
    "refused": (
        FOUND,
        events.Refused("Ads."),
        {"state": "refused", "verdict": "Ads.", "feed": "", "assessed_at": NOW, "due_at": NOW + 90 * DAY},
        (Work.DROP_PAGES, Work.FORGET_ADDRESSES, Work.QUEUE_FRONT_PAGE),
    ),
    "tried again": (
        REFUSED,
        events.TrialBegan(),
        {"state": "candidate", "assessed_at": 0, "verdict": "", "due_at": 0, "urgency": Urgency.WIDE},
        (),
    ),
    "more to visit": (FOUND, MORE, {"state": "crawling", "due_at": NOW}, ()),
    "a listed site's sample can wait": (ON_TRIAL, MORE, {"due_at": NOW}, ()),
    "a linked site's cannot": (
        replace(ON_TRIAL, origin=Origin.DISCOVERED),
        MORE,
        {"due_at": NOW, "urgency": Urgency.WIDE},
        (),
    ),
    "listing goes before deepening": (
        FOUND,
        replace(MORE, next_kind=JobKind.SITEMAP),
        {"state": "crawling", "due_at": NOW, "urgency": Urgency.WIDE},
        (),
    ),
    "a new post goes before both": (
        FOUND,
        replace(MORE, next_is_wanted=True, next_poll=9000),
        {"state": "crawling", "due_at": NOW, "urgency": Urgency.FRESH, "poll_at": 9000},
        (),
    ),
    "pardoned": (
        replace(FOUND, state=State.FAILED, problem="No answer."),
        events.Pardoned(),
        {"state": "crawling", "problem": "", "due_at": 0, "urgency": Urgency.WIDE},
        (),
    ),
    "a pardon lifts no block": (BLOCKED, events.Pardoned(), {}, ()),
    "pages queued": (
        FOUND,
        events.PagesQueued(Urgency.FRESH),
        {"state": "crawling", "due_at": 0, "urgency": Urgency.FRESH},
        (),
    ),
    "just added stays first": (replace(OWN, urgency=0), MORE, {"state": "crawling", "due_at": NOW}, ()),
    "until it is crawled": (
        replace(OWN, urgency=0),
        DONE,
        {"urgency": Urgency.CHOSEN},
        (Work.COUNT_INLINKS,),
    ),
    "a short pause is no failure": (
        FOUND,
        replace(MORE, host_problem="HTTP 503", host_ready_at=NOW + 30),
        {"state": "crawling", "due_at": NOW + 30},
        (),
    ),
    "a resting host": (
        FOUND,
        replace(MORE, host_problem="HTTP 503", host_ready_at=NOW + 480),
        {"state": "failed", "due_at": NOW + 480, "urgency": Urgency.WIDE}
        | {"problem": "HTTP 503. Hearch tries again after 8 minutes."},
        (),
    ),
    "nothing could be read": (
        OWN,
        replace(DONE, lasting_problem="No text."),
        {"state": "failed", "problem": "No text.", "urgency": Urgency.CHOSEN},
        (Work.COUNT_INLINKS,),
    ),
    "a turn that ends after a block": (BLOCKED, MORE, {}, ()),
    "a turn that ends in refusal": (REFUSED, MORE, {}, ()),
}


@pytest.mark.parametrize(("site", "event", "changes", "work"), TABLE.values(), ids=TABLE)
def test_decision(site, event, changes, work):
    decision = decide(site, event, NOW)
    assert asdict(decision.site) == asdict(site) | changes
    assert decision.work == work
