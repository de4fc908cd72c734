"""What is noted while a run is watched."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from sumo_lookahead._measure.sites import Movement
from sumo_lookahead._model.views import Prices

Span = tuple[float, float]  # from and until


@dataclass(slots=True)
class Passage:
    """One vehicle on one movement."""

    movement: Movement
    arrival_s: float  # when it would have reached the stop line with nothing in its way
    halted_s: float  # when it joined the queue; infinite if it never stood
    stops: int
    standing_s: float
    crossed_s: float = inf  # it may still be waiting at the end
    delay_s: float = 0.0
    is_repeat: bool = False  # it has just crossed another stop line of the same signal
    outside: Span = (inf, inf)  # while it waited to enter the network
    before: tuple[Movement, float] | None = None  # its last movement, and when it crossed that line


class Walk(NamedTuple):
    """One person on one crossing."""

    crossing: str  # its lane
    began_s: float
    wait_s: float


class Change(NamedTuple):
    """Why a signal left its stage, and what its controller knew then."""

    time_s: float
    reason: str
    stage: int | None  # the next one; None where the program takes over
    queued: dict[str, float]  # by lane
    plan: list[tuple[int, int, int]]  # stage, start and end
    prices: Prices | None = None


@dataclass
class Call:
    """While an emergency vehicle pre-empted a signal."""

    since_s: float
    served_s: float = inf  # from when its stage showed
    until_s: float = inf


@dataclass
class Observations:
    passages: list[Passage] = field(default_factory=list)
    walks: list[Walk] = field(default_factory=list)
    presses_s: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    # By direction of the main corridor: each vehicle's times and places along it
    paths: dict[int, list[list[tuple[float, float]]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    queued: list[int] = field(default_factory=list)  # in the whole network, at even times
    # Only under a controller with loops. By loop: on and off, which is infinite at the end.
    pulses: dict[str, dict[float, float]] = field(default_factory=lambda: defaultdict(dict))
    calls: dict[str, list[Call]] = field(default_factory=lambda: defaultdict(list))
    changes: dict[str, list[Change]] = field(default_factory=lambda: defaultdict(list))
