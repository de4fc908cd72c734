"""A signal, as its controller sees it: signal groups, stages and queues."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

GREEN = "Gg"
AMBER = "yY"
FLASHING = "o"  # on a crossing, between its green and its red
LETTERS = "GgsyYuroO"
# How freely a letter lets traffic go. Every other letter stops it.
_FREEDOM = {"G": 3, "O": 3, "g": 2, "o": 2, "s": 1}
RIGHT_OF_WAY, AFTER_STOPPING = _FREEDOM["G"], _FREEDOM["s"]


def freedom(letter: str) -> int:
    return _FREEDOM.get(letter, 0)


def gains(before: str, after: str) -> list[int]:
    """The links that turn green, or no longer have to yield, from one state to the next."""
    return [
        link
        for link, (old, new) in enumerate(zip(before, after, strict=True))
        if new in GREEN and (old not in GREEN or old + new == "gG")
    ]


@dataclass(frozen=True, slots=True)
class Stage:
    """Vehicle groups that a program shows together, and the crossings that may open beside them."""

    state: str  # with all those crossings green
    min_green_s: float
    phases: tuple[int, ...]  # those of its program that show it; the first shows `state`
    successors: tuple[int, ...]  # the stages that follow it in its program
    unopposed: frozenset[int] = frozenset()  # the turns that a lead-lag stage frees

    @property
    def in_effect(self) -> str:
        """Its state, with right of way for the turners who have nobody to yield to."""
        return "".join("G" if k in self.unopposed else c for k, c in enumerate(self.state))


@dataclass(frozen=True, slots=True)
class SignalGroup:
    """Links that always show the same aspect, with the safety times that a program gives them."""

    links: tuple[int, ...]
    is_crossing: bool  # it opens only on its button
    min_green_s: float
    amber_s: float
    red_amber_s: float
    all_red_s: float  # from the end of a rival's amber until it opens
    # From the end of its green until each rival, or group that follows it, gains right of way.
    clearance_s: Mapping[int, float]
    flashing_s: float = 0.0  # the first part of a crossing's clearance


@dataclass(frozen=True, slots=True)
class Geometry:
    """What the roads tell about a signal's links."""

    crossings: frozenset[int] = frozenset()
    opposed: frozenset[tuple[int, int]] = frozenset()  # a turn, and the oncoming link it crosses

    def clears(self, before: str, after: str) -> bool:
        """Whether all that changes is that crossings close, so that their clearance begins."""
        changed = [link for link, letter in enumerate(after) if letter != before[link]]
        closing = (link in self.crossings and after[link] in FLASHING + "r" for link in changed)
        return bool(changed) and all(closing)

    def is_opposed(self, link: int) -> bool:
        return any(turn == link for turn, _ in self.opposed)

    def waiting_turns(self, state: str) -> set[int]:
        """Those that must wait for a gap in the oncoming traffic."""
        return {
            turn for turn, other in self.opposed if state[turn] == "g" and state[other] in GREEN
        }

    def traps(self, before: str, after: str) -> set[tuple[int, int]]:
        """The yellow trap: a turner who loses green takes the oncoming traffic to stop as well."""
        return {
            (turn, oncoming)
            for turn, oncoming in self.opposed
            if before[turn] == "g"
            and after[turn] not in GREEN
            and before[oncoming] == after[oncoming] == "G"
        }


@dataclass(frozen=True, slots=True)
class Trap:
    """Where a lane's vehicles can be caught inside the junction."""

    lane: str
    start_m: float
    end_m: float
    is_for_turners: bool = False  # they and another road's can bar each other's way
    stops_all: bool = True  # no other road can go until they have left


@dataclass(frozen=True, slots=True)
class Queue:
    """A lane at a stop line, or a pedestrian crossing."""

    lane: str
    links: tuple[int, ...]
    link_shares: tuple[float, ...]  # a first guess at how its traffic splits
    yields_to: frozenset[int]  # links
    across_m: float = 0.0  # the way across the junction that most of its traffic takes
    waiting_m: float = 0.0  # how far inside the junction its turners can wait for a gap
    trap: Trap | None = None
    second_links: tuple[int, ...] = ()  # stop lines inside the junction, which no loop watches
    is_stub: bool = False  # whoever waits at its line stands in the junction before
    barred_links: frozenset[int] = frozenset()  # and perhaps across the way out of these
    bars_exit: bool = False  # even without having changed lanes
    is_median: bool = False  # across a dual carriageway, where turners can lock each other in
    waiting_areas: tuple[str, ...] = ()  # the edges at the kerbs of a crossing

    @property
    def is_crossing(self) -> bool:
        return bool(self.waiting_areas)

    @property
    def can_interlock(self) -> bool:
        return self.trap is not None and self.trap.is_for_turners


@dataclass(frozen=True)
class Junction:
    """A signal under one of its programs."""

    signal: str
    program: str
    stages: tuple[Stage, ...]
    groups: tuple[SignalGroup, ...]
    queues: tuple[Queue, ...] = ()
    geometry: Geometry = Geometry()
    own_traps: frozenset[tuple[int, int]] = frozenset()  # those that the program sets itself
    is_nema: bool = False
    lead_lags: tuple[Stage, ...] = ()  # parts of its stages, each followed by the whole one

    def with_lead_lags(self) -> "Junction":
        """Those are numbered after the program's own stages."""
        return replace(self, stages=self.stages + self.lead_lags, lead_lags=())

    @property
    def own_stages(self) -> tuple[Stage, ...]:
        return tuple(stage for stage in self.stages if not stage.unopposed)

    @cached_property
    def group_of(self) -> tuple[int, ...]:
        """By link."""
        numbers = {link: n for n, group in enumerate(self.groups) for link in group.links}
        return tuple(numbers[link] for link in range(len(numbers)))

    def intergreen_s(self, ending: int, starting: int) -> float | None:
        """The intergreen matrix. None where the second group need not wait for the first."""
        first, second = self.groups[ending], self.groups[starting]
        clearance_s = first.clearance_s.get(starting)
        if clearance_s is None or not first.amber_s:
            return clearance_s
        return max(clearance_s, first.amber_s + second.all_red_s)

    def without_crossings(self, state: str) -> str:
        groups = (self.groups[number] for number in self.group_of)
        return "".join(
            "r" if group.is_crossing else letter
            for group, letter in zip(groups, state, strict=True)
        )

    def without_flashing(self, state: str) -> str:
        flashing = {link for group in self.groups if group.flashing_s for link in group.links}
        return "".join("r" if k in flashing and c == FLASHING else c for k, c in enumerate(state))

    def stage_showing(self, state: str) -> int | None:
        """The stage that this state belongs to, whichever of its crossings are open."""
        if len(state) != len(self.group_of):
            return None
        vehicles = self.without_crossings(state)
        for number, stage in enumerate(self.stages):
            pairs = zip(state, stage.state, strict=True)
            if vehicles == self.without_crossings(stage.state) and all(
                own in (most, "r") for own, most in pairs
            ):
                return number
        return None
