"""All that a signal's planner works from. Each array has one writer."""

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
    open_share=float,  # of the lane's traffic, as a first guess
    yielding_share=float,
    is_relief=bool,  # partial, but with priority for a link that otherwise yields
    can_lock=bool,  # the stage lets in rivals, whose way out is barred by whoever waits here
)
LANE = fields(
    is_crossing=bool,
    is_served=bool,  # by some stage: another program of the day may have a use for it
    has_full_stage=bool,  # that serves all its links
    is_median=bool,  # it crosses a dual carriageway, and can lock the junctions on both sides
    can_interlock=bool,  # its turners and another road's can bar each other's way
    stops_all=bool,  # whoever is caught inside must leave before another road can go
    has_room_inside=bool,  # for a vehicle behind the first that waits there
    favour=float,  # a factor on the delay of all who use it
    # Only at a crossing
    walk_s=float,  # its minimum green
    lead_s=float,  # how long before the end of a stage it must close
    across_s=float,  # the time that people take to cross
)
# A lane, or one link of a lane that no stage serves whole, which must get green in time.
NEED = fields(
    queue=int,
    is_second_line=bool,  # inside the junction, where no loop tells whether anyone waits
)
POLICY = fields(
    own_stages=int,  # of the program; the lead-lag stages follow
    max_wait_s=float,
    max_walk_wait_s=float,
    priority=bool,
    plans_for_unseen=bool,
    is_order_fixed=bool,
    frees_turners=bool,
    clears_second_lines=bool,
    keeps_longest_wait=bool,
)
DISCHARGE = fields(
    queued=float,  # vehicles
    uncleared_s=float,  # how long there has been a queue; it fades once that has cleared
    departures=int,  # already learnt from
    headway_s=float,  # with right of way
    headways=int,  # that it has been learnt from
    standing_s=float,  # of the vehicle at the line, in this green
    tried_s=float,  # and in all its greens
    has_stalled=bool,  # its queue has stood through a stage for its lane
    blocked_until_s=float,  # its exit, as it has stood still with its way free
    opposed_s=float,  # when the traffic that it yields to last crossed
)
WALK = fields(
    is_open=bool,  # it shows green, or is about to
    open_s=float,  # when it last did
)
CALL = fields(serial=int, since_s=float)  # of the emergency vehicle whose turn it is
CLOCK = fields(
    began_s=float,  # at the take-over
    met_s=float,
    departures=int,  # from its lane, until then
    recall_s=float,  # by then it gets green even if no loop has asked for that
    deadline_s=float,
    is_planned=bool,
)


class Scene(NamedTuple):
    """By queue, unless it says otherwise."""

    # From the junction and the settings
    lanes: Records
    access: Records  # by stage and queue
    foes: NDArray[np.bool_]  # by stage, queue and the queue that it yields to
    needs: Records
    meets: NDArray[np.bool_]  # by need and stage
    min_green_s: Floats  # by stage, when no crossing opens in it
    policy: Records  # one element
    weights: Records  # one element
    favours: Floats  # by link
    class_weights: Floats
    # This signal's part of the estimate
    lines: Records
    outlooks: Records
    arrivals: Records
    unseen: Floats
    # Written by `aspects`, for the estimator
    aspects: Records
    course: Records  # the two steps of a change that no plan has
    # By `traffic.learning`
    flows: Records
    stalls: NDArray[np.bool_]  # by stage and queue: the vehicle at the line has stood through it
    # By `safety.clearing`
    late_start_s: Floats  # of the latest green that was held back after its stage had begun
    # By `planning.pre_emption`
    call: Records  # one element
    # By `planning.crossings`
    walks: Records
    # By `planning.longest_wait`
    wanted_since_s: Floats  # infinite while nobody is expected
    clocks: Records  # by need
