"""What a signal's planner knows about its own junction."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import Floats, Records, fields

DECISION_S = 1.0  # between two plans

# How a stage serves a queue
RED = 0
PARTIAL = 1  # some of its links: a vehicle that wants another blocks the lane
YIELDING = 2
PROTECTED = 3

ACCESS = fields(
    kind=int,
    yielding_share=float,  # of the lane's traffic
    is_relief=bool,  # partial, but with priority for a link that otherwise yields
    headway_s=float,  # learnt, where it yields
    passed=float,  # learnt, where it is partial: vehicles that drove on
    halted=float,  # and vehicles that had to halt
    is_refused=bool,  # the vehicle at the line has stood through this stage
)
LANE = fields(
    line=int,  # in the forecast
    is_crossing=bool,
    is_served=bool,  # by some stage: another program of the day may have a use for it
    has_full_stage=bool,
    headway_s=float,  # learnt, with right of way
    departures=int,  # already learnt from
    waiting_places=float,  # for turners inside the junction
    can_trap=bool,  # there is room behind them for a vehicle that goes straight on
    queued=float,  # vehicles
    blocked_until_s=float,  # its exit, as it has stood still with its way free
    inside=float,  # turners that have crossed the line, and have had no gap since
    opposed_s=float,  # when the traffic that it yields to last crossed
    wanted_since_s=float,  # infinite while nobody is expected
    # Only at a crossing
    is_walking=bool,  # it shows green, or is about to
    walked_s=float,  # when it last did
    walk_s=float,  # its minimum green
    lead_s=float,  # how long before the end of a stage it must close
    across_s=float,  # the time that people take to cross
)
# A lane, or one link of a lane that no stage serves whole, which must get green in time.
NEED = fields(
    queue=int,
    is_blind=bool,  # no loop tells whether anyone waits, so someone is taken to
    met_s=float,
    deadline_s=float,
    is_planned=bool,
)
RULES = fields(
    max_wait_s=float,
    max_walk_wait_s=float,
    recall_s=float,
    priority=bool,
    plans_for_unseen=bool,
    most_extra_red_s=float,
)


class Site(NamedTuple):
    access: Records  # by stage and queue
    lanes: Records  # by queue
    foes: NDArray[np.bool_]  # by stage, queue and the queue that it yields to
    needs: Records
    meets: NDArray[np.bool_]  # by need and stage
    min_green_s: Floats  # by stage, when no crossing opens in it
    rules: Records  # one element
