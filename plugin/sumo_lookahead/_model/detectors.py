"""Which loops a scenario gets, and what goes wrong with them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sumo_lookahead._model.network import Loop

INSIDE_KEY = "lookahead.inside"  # a loop's parameter, which asks for another inside the junction
BACK_KEY = "lookahead.back"  # one that asks for its sections in the junction before its lane
AREA_KEY = "lookahead.area"  # and one that makes it tell only of presence


@dataclass(frozen=True)
class Layout:
    """A loop at each stop line, and a row across each approach at each of these distances."""

    name: str
    rows_m: tuple[float, ...]  # nearest first
    inside: bool = False  # also a loop wherever through traffic can be caught inside a junction
    exits: bool = False  # also a row on each road that leaves a signal
    stop_lines: bool = True


@dataclass(frozen=True)
class LoopFile:
    """Loops as a SUMO file lists them: a negative position counts from the end of the lane."""

    name: str
    loops: tuple[Loop, ...]
    friendly: tuple[str, ...] = ()  # these may be moved onto their lane if they miss it
    inside: tuple[str, ...] = ()  # the lanes beyond which it asks for a loop in the junction
    back: tuple[str, ...] = ()  # the loops that reach back into the junction before
    ends_m: Mapping[str, float] = field(default_factory=dict)  # of areas, in place of a length
    has_own: bool = False  # the scenario's own detectors are still to be added


@dataclass(frozen=True, kw_only=True)
class Faults:
    miss: float = 0.0  # the chance that a vehicle leaves no pulse
    false: float = 0.0  # pulses of no vehicle, for each true one
    dead: float = 0.0  # the share of loops that report nothing
    stuck: float = 0.0  # and of those that report one endless pulse
    tick_s: float = 0.0  # times are reported in steps of this
    length: float = 0.0  # the standard error of a length, as a share of it; from 1, none is given
    from_s: float = 0.0  # after the begin of the simulation
    until_s: float | None = None
