"""What a user may set, and the constants that hold for every scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from sumo_lookahead._model.detectors import Faults, Layout, LoopFile


class Objective(StrEnum):
    WAITING = "waiting"
    THROUGHPUT = "throughput"


class Strategy(StrEnum):
    QUEUE = "queue"
    EXHAUSTIVE = "exhaustive"


class Sensing(StrEnum):
    LOOPS = "loops"
    PERFECT = "perfect"


class Backend(StrEnum):
    LIBSUMO = "libsumo"
    TRACI = "traci"


@dataclass(frozen=True, kw_only=True)
class SignalSettings:
    """How one signal is controlled."""

    objective: Objective = Objective.WAITING
    strategy: Strategy = Strategy.QUEUE
    max_wait_s: float = 120.0
    max_walk_wait_s: float = 60.0  # after that, people cross on red
    fixed_order: bool = False
    priority: bool = True
    budget: int = 3000  # nodes for one decision


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a whole scenario is controlled."""

    signals: tuple[str, ...] | None = None  # all that can be controlled
    sensing: Sensing = Sensing.LOOPS
    detectors: Layout | LoopFile | None = None  # the standard layout
    faults: Faults | None = None
    coupling: bool = True
    default: SignalSettings = field(default_factory=SignalSettings)
    by_signal: Mapping[str, SignalSettings] = field(default_factory=dict)

    def of(self, signal: str) -> SignalSettings:
        return self.by_signal.get(signal, self.default)


@dataclass(frozen=True, kw_only=True)
class Launch:
    """How SUMO is run. What is None stays as the scenario has it."""

    seed: int | None = None
    end_s: float | None = None
    backend: Backend | None = None  # libsumo where it is installed
    gui: bool = False
    warm_up_s: float = 0.0  # from the begin: left out of all figures
