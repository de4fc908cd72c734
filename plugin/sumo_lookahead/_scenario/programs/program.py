"""Signal programs, as they are written."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace

from sumo_lookahead._model.junction import AMBER, FLASHING, GREEN

MIN_GREEN_S = 5.0  # where a program declares none
NEMA = "NEMA"
ONLINE = "online"  # SUMO's name for the program of a signal that is set from outside


class UncontrollableError(Exception):
    """The signal has to keep its own logic. The message says why."""


@dataclass(frozen=True, slots=True)
class Phase:
    state: str
    duration_s: float
    min_duration_s: float | None = None
    max_duration_s: float | None = None
    successors: tuple[int, ...] = ()  # empty where the next in the list follows
    # Only in a NEMA program
    name: str = ""  # its number in the rings
    amber_s: float = 0.0
    red_s: float = 0.0
    extension_s: float | None = None

    @property
    def is_green(self) -> bool:
        """Whether it shows green, and nothing that announces a change."""
        letters = set(self.state)
        return bool(letters & set(GREEN)) and not letters & set(AMBER + "u")


@dataclass(frozen=True, slots=True)
class Program:
    signal: str
    id: str
    kind: str
    phases: tuple[Phase, ...]
    offset: str = "0"
    parameters: Mapping[str, str] = field(default_factory=dict)
    link_min_green_s: Mapping[int, float] = field(default_factory=dict)
    unknown_time: str = ""  # why the least time of one of its phases cannot be worked out

    def after(self, phase: int) -> tuple[int, ...]:
        named = tuple(p for p in self.phases[phase].successors if 0 <= p < len(self.phases))
        return named or ((phase + 1) % len(self.phases),)

    def without_flashing(self, crossings: Container[int]) -> "Program":
        """With red for the flashing end of each walk, which is part of its clearance."""
        columns = zip(*(phase.state for phase in self.phases), strict=True)
        flashing = {k for k, own in enumerate(columns) if k in crossings and {*own} & {*GREEN}}

        def steady(state: str) -> str:
            letters = enumerate(state)
            return "".join("r" if k in flashing and c == FLASHING else c for k, c in letters)

        return replace(self, phases=tuple(replace(p, state=steady(p.state)) for p in self.phases))
