"""The model's arrays. Times count from the start of a play-out, which moves in steps of 1 s."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import Floats, Integers, Records, fields

NONE = -1
STANDS_ON_S = 10.0  # at a stop, or at most for a reason that the model lacks

# A lane, or a way across a junction from one lane to another
SEGMENT = fields(
    length_m=float,
    limit_mps=float,
    # Of a lane
    stop_m=float,  # how far before its end vehicles halt
    left=int,
    right=int,
    first_way=int,
    end_way=int,
    line=int,  # the estimator's, if it ends at another signal
    goal=int,  # its own road
    # Of a way
    target=int,  # NONE for a lane
    link=int,  # if it is this signal's
    second_link=int,
    waiting_m=float,  # how far inside its turners wait, or its second stop line lies
    gives_way=bool,  # at a junction without a signal
    odds=float,  # that it is taken, before any traffic has been counted
)
# How to get from a segment to a goal, which is the road at whose end a vehicle leaves the model
ROUTE = fields(
    onward=int,  # the next segment; NONE if the lane must be left, or is the last
    changes=float,  # of lane, that are still needed
    is_last=bool,
    link=int,  # the next of this signal
    link_m=float,  # from the start of the segment
)
COMING, DRIVING, GONE = range(3)
VEHICLE = fields(
    segment=int,
    position_m=float,  # of its front
    speed_mps=float,
    goal=int,
    lane=int,  # that it heads for, if that is on its road; or NONE
    held_s=float,  # it stands until then, as at a bus stop; or it comes into sight then
    weight=float,  # the price of a second that it loses
    length_m=float,
    gap_m=float,  # to the one ahead, when both stand
    accel_mps2=float,
    decel_mps2=float,
    headway_s=float,  # beyond that gap
    eagerness=float,  # its speed over the limit
    top_mps=float,
    halting_s=float,  # the time gap that it keeps to a line at which it halts
    serial=int,  # by which the forecast knows it
    status=int,
    next_mps=float,
    ahead=int,  # on its segment
    behind=int,
)
LINK = fields(
    queue=int,  # of the signal, that it serves
    freedom=int,  # of its aspect
    due_s=float,  # until the next vehicle crosses its line; 0 while one is inside
    foe_due_s=float,  # the same for those that it yields to
    is_stuck=bool,  # somebody lingers inside the junction after its green
    is_barred=bool,  # by such a vehicle
    demand=float,  # vehicles that wait for it, or are about to
    flow=float,  # vehicles that would be stopped if its green ended now
    is_flowing=bool,
    urgency=float,  # a factor on what they lose
    lost_s=float,  # by them, in the whole play-out
)
CROSSING = fields(
    link=int,
    waiting=float,  # the price of a second's wait for all who are there
    waited_s=float,  # by the first of them
    per_s=float,
    across_s=float,
    needs_s=float,  # of its stage, for the walk and its clearance
    busy_until_s=float,
)
# A stop line of another signal
GATE = fields(opens_s=float, closes_s=float, reopens_s=float)
# To hold the stage for so long, or to change to another after so long
MOVE = fields(stage=int, wait_s=float, is_played=bool)
TALLY = fields(present=int, recent=int, began_s=float)
PHASE = fields(
    now_s=float,
    stage=int,
    before=int,
    start_s=float,
    earliest_end_s=float,
    vehicle_steps=int,  # of all play-outs so far, for the benchmark
)


class Roads(NamedTuple):
    segments: Records
    routes: Records  # by segment and goal
    yielding: Integers  # pairs of a link, and one that it yields to


class Logic(NamedTuple):
    """The signal under one of its programs."""

    freedoms: Integers  # by stage and link
    min_green_s: Floats  # by stage
    intergreen_s: Floats  # by two stages; infinite if that change is not allowed
    lead_s: Floats  # by two stages and a link: how long before the change's end its green ends
    yields: NDArray[np.bool_]  # by link, and the link that it yields to
    conflicts: NDArray[np.bool_]  # by two links


class Sightings(NamedTuple):
    """What is known of the traffic around one signal."""

    present: Records  # vehicles, by sample; one that is GONE is not in that sample
    recent: Records  # a ring of those that came into sight, with the time of that as `held_s`
    plans: Records  # gates, by segment, as the other signals have published them
    tally: Records  # one element


class Sample(NamedTuple):
    """One guess at the traffic, with that which is yet to come."""

    vehicles: Records  # the first that is GONE ends them
    gates: Records  # by segment


class Traffic(NamedTuple):
    """All that changes in a play-out."""

    vehicles: Records
    tails: Integers  # by segment: its hindmost vehicle
    links: Records
    crossings: Records
    gates: Records  # by segment
    phase: Records  # one element
