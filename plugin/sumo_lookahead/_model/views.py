"""What a running controller shows of itself. Times are simulation times."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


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


class Prices(NamedTuple):
    """What the play-outs of one decision came to."""

    held: int  # the stage that was showing
    costs_s: list[int | None]  # by stage: the weighted delay if it comes next; None if it may not
    lane: str | None  # whose wait the change spares most
    blocked: str | None = None  # a lane that had green, and no room beyond the junction


class Reason(StrEnum):
    """Why a signal left a stage."""

    PLAN = "the plan"
    LONGEST_WAIT = "the longest wait"
    PRIORITY = "priority"
    BLOCKED_EXIT = "a blocked exit"
    TURNERS = "waiting turners"
    CLEARING = "turners inside the junction"
    PLAY_OUTS = "the play-outs"
    CHOICE = "the controller's choice"
    PRE_EMPTION = "an emergency vehicle"
    REQUEST = "the script's request"
    FALLBACK = "a fallback"
    TIME_OF_DAY = "the time of day"
    # Only in the files of earlier releases
    RATIONING = "rationing"
