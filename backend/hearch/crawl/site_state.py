"""The one place that decides a site's state: from the old state, what happened and the time.

It reads and writes nothing. `transitions.py` carries its decisions out.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto

from hearch.store.frontier import JobKind, Urgency
from hearch.store.sites import Origin, Preference, Site, State

LONG_WAIT_SECONDS = 60

_REFUSAL_HOLDS_SECONDS = 90 * 86_400


@dataclass(frozen=True, slots=True)
class Added:
    """The user asked for the site, or for another look at it."""

    urgency: Urgency


@dataclass(frozen=True, slots=True)
class AdditionUndone:
    """The library had the site before the user added it, and keeps it as it was then."""


@dataclass(frozen=True, slots=True)
class PreferenceSet:
    preference: Preference
    next_due: float | None


@dataclass(frozen=True, slots=True)
class MovedHere:
    """Another site has moved to this one's address."""

    other: Site


@dataclass(frozen=True, slots=True)
class TrialBegan:
    pass


@dataclass(frozen=True, slots=True)
class Pardoned:
    """Its recent failures were the network's."""


@dataclass(frozen=True, slots=True)
class PagesQueued:
    urgency: Urgency


@dataclass(frozen=True, slots=True)
class Refused:
    verdict: str


@dataclass(frozen=True, slots=True)
class TurnEnded:
    waiting: int
    """Addresses that have not had their visit."""
    next_due: float | None = None
    next_kind: JobKind | None = None
    host_problem: str = ""
    host_ready_at: float = 0
    crawl_delay: float = 0
    lasting_problem: str = ""
    """What is wrong with the site, should nothing be left to visit."""
    next_is_wanted: bool = False
    """Whether the next address is a new post, or a page that was shown."""
    next_poll: float | None = None


Event = (
    Added
    | AdditionUndone
    | PreferenceSet
    | MovedHere
    | TrialBegan
    | Pardoned
    | PagesQueued
    | Refused
    | TurnEnded
)


class Work(Enum):
    DROP_PAGES = auto()
    FORGET_ADDRESSES = auto()
    REOPEN_ADDRESSES = auto()
    QUEUE_FRONT_PAGE = auto()
    COUNT_INLINKS = auto()


@dataclass(frozen=True, slots=True)
class Decision:
    site: Site
    work: tuple[Work, ...] = ()


def is_active(site: Site) -> bool:
    return site.preference is not Preference.BLOCK and site.state is not State.REFUSED


def decide(site: Site, event: Event, now: float) -> Decision:
    match event:
        case Added(urgency):
            kept = Preference.NORMAL if site.preference is Preference.BLOCK else site.preference
            return Decision(replace(_queued(site, urgency), problem="", preference=kept))
        case AdditionUndone():
            return _handed_back(site)
        case PreferenceSet(preference, next_due):
            due_at = next_due if site.preference is Preference.BLOCK else site.due_at
            is_blocked = preference is Preference.BLOCK
            site = replace(site, preference=preference, due_at=due_at)
            return Decision(replace(site, due_at=None, poll_at=None) if is_blocked else site)
        case Pardoned() | PagesQueued() if is_active(site):
            is_waiting = site.state is not State.READY
            wanted = event.urgency if isinstance(event, PagesQueued) else Urgency.WIDE
            urgency = Urgency(min(site.urgency, wanted)) if is_waiting else wanted
            state = State.CANDIDATE if site.is_on_trial else State.CRAWLING
            return Decision(replace(site, state=state, problem="", due_at=0, urgency=urgency))
        case MovedHere(other):
            return _joined(site, other)
        case TrialBegan():
            urgency = Urgency.STARTER if site.origin is Origin.STARTER else Urgency.WIDE
            site = replace(site, state=State.CANDIDATE, assessed_at=0, verdict="")
            return Decision(replace(site, due_at=0, urgency=urgency))
        case Refused(verdict):
            site = replace(site, state=State.REFUSED, verdict=verdict, problem="", feed="", assessed_at=now)
            return Decision(
                replace(site, due_at=now + _REFUSAL_HOLDS_SECONDS, poll_at=None, urgency=Urgency.DEEP),
                (Work.DROP_PAGES, Work.FORGET_ADDRESSES, Work.QUEUE_FRONT_PAGE),
            )
        case TurnEnded() if is_active(site):
            return _after_turn(site, event, now)
    return Decision(site)


def _queued(site: Site, urgency: int) -> Site:
    return replace(site, state=State.QUEUED, due_at=0, urgency=min(urgency, site.urgency))


def _handed_back(site: Site) -> Decision:
    reason, origin = "It was in the library before you added it.", Origin(site.former_origin)
    site = replace(site, origin=origin, former_origin="", reason=reason, warning="", urgency=Urgency.DEEP)
    if origin is Origin.IMPORT:
        return Decision(replace(site, state=State.READY, due_at=None, poll_at=None), (Work.FORGET_ADDRESSES,))
    return Decision(site)


def _joined(site: Site, other: Site) -> Decision:
    work: tuple[Work, ...] = ()
    if other.is_chosen and not site.is_chosen:
        site = replace(site, origin=Origin.USER, reason=other.reason, verdict="", hops=0)
        work = (Work.REOPEN_ADDRESSES,)
    if site.preference is not Preference.BLOCK and (other.is_chosen or site.state is not State.REFUSED):
        site = _queued(site, other.urgency)
    return Decision(site, work)


def _after_turn(site: Site, turn: TurnEnded, now: float) -> Decision:
    rest = turn.host_ready_at - now
    if turn.host_problem and rest > LONG_WAIT_SECONDS + turn.crawl_delay:
        problem = f"{turn.host_problem}. Hearch tries again {_roughly(rest)}."
    else:
        problem = "" if turn.waiting else turn.lasting_problem
    working = State.CANDIDATE if site.is_on_trial else State.CRAWLING
    state = State.FAILED if problem else working if turn.waiting else State.READY
    due_at = None if turn.next_due is None else max(turn.next_due, turn.host_ready_at, now)
    urgency = _urgency(site, state, turn) if turn.next_kind else Urgency.DEEP
    poll_at = None if turn.next_poll is None else max(turn.next_poll, turn.host_ready_at)
    return Decision(
        replace(site, state=state, problem=problem, due_at=due_at, poll_at=poll_at, urgency=urgency),
        () if turn.waiting else (Work.COUNT_INLINKS,),
    )


def _urgency(site: Site, state: State, turn: TurnEnded) -> Urgency:
    is_opening = turn.next_kind in (JobKind.START, JobKind.FEED)
    if site.is_chosen:
        if state is State.CRAWLING and site.urgency == Urgency.JUST_ADDED:
            return Urgency.JUST_ADDED
        return Urgency.CHOSEN_OPENING if is_opening else Urgency.CHOSEN
    if state is State.FAILED:
        return Urgency.WIDE
    if turn.next_is_wanted:
        return Urgency.FRESH
    if site.origin is Origin.STARTER and (is_opening or site.is_on_trial):
        return Urgency.STARTER
    is_listing = turn.next_kind in (JobKind.SITEMAP, JobKind.ARCHIVE)
    return Urgency.WIDE if is_opening or is_listing or site.is_held_back else Urgency.DEEP


def _roughly(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"after {seconds / length:.0f} {unit}"
    return "after a minute"
