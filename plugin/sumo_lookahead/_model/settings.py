"""What a user may set, and the constants that hold for every scenario."""

from dataclasses import dataclass
from enum import StrEnum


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
    fixed_order: bool = False
    priority: bool = True
    budget: int = 3000  # nodes for one decision
