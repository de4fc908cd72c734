"""A signal, as its controller sees it: stages, safety times and queues."""

from collections.abc import Mapping
from dataclasses import dataclass

GREEN = "Gg"
AMBER = "yY"
LETTERS = "GgsyYuroO"
# How freely a letter lets traffic go. Every other letter stops it.
_FREEDOM = {"G": 3, "O": 3, "g": 2, "o": 2, "s": 1}
PROTECTED = _FREEDOM["G"]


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
    state: str
    min_green_s: float
    phases: tuple[int, ...]  # those of its program that show it, one after another
    successors: tuple[int, ...]  # the stages that follow it in its program


@dataclass(frozen=True, slots=True)
class LinkTimes:
    """The safety times that a program gives one link."""

    amber_s: float
    red_amber_s: float
    # From the end of its green until each rival, or link that follows it, gains right of way.
    clearance_s: Mapping[int, float]


@dataclass(frozen=True, slots=True)
class Queue:
    """A lane at a stop line, or a pedestrian crossing."""

    lane: str
    links: tuple[int, ...]
    link_shares: tuple[float, ...]  # a first guess at how its traffic splits
    yields_to: frozenset[int]  # links
    across_m: float = 0.0  # the way across the junction that most of its traffic takes
    waiting_m: float = 0.0  # how far inside the junction its turners can wait for a gap
    trap: str = ""  # the lane inside it on which through traffic can be caught behind them
    second_links: tuple[int, ...] = ()  # stop lines inside the junction, which no loop watches
    waiting_areas: tuple[str, ...] = ()  # the edges at the kerbs of a crossing

    @property
    def is_crossing(self) -> bool:
        return bool(self.waiting_areas)


@dataclass(frozen=True)
class Junction:
    signal: str
    program: str
    stages: tuple[Stage, ...]
    links: tuple[LinkTimes, ...]
    queues: tuple[Queue, ...]
