"""What a running controller shows of itself. Times are simulation times."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Arrival:
    """Someone expected at a stop line. A time in the past means that they are waiting there."""

    time_s: float
    probability: float  # that they come to this line rather than to another, or to none
    is_transit: bool


@dataclass(frozen=True, slots=True)
class PlannedStage:
    state: str  # SUMO's signal letters
    start_s: float
    end_s: float
