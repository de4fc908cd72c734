"""The estimator's arrays: what it is told, what it remembers, and what it expects."""

from typing import NamedTuple

from sumo_lookahead._jit import Floats, Integers, Records, fields

NONE = -1
PRIVATE, TRANSIT = KINDS = (0, 1)  # told apart by the transponder
TRACKS_PER_LOOP = 32
ARRIVALS_PER_QUEUE = 48

# All that the controller learns about traffic. A pulse is reported when it begins and when it ends.
PULSE = fields(
    loop=int,
    on_s=float,
    off_s=float,  # infinite in the report of its beginning
    length_m=float,
    is_transit=bool,
)

SOUND, DEAD, STUCK, LACKING = range(4)
LOOP = fields(
    state=int,
    suspicion=float,  # in vehicles that it should have seen
    silence_s=float,  # since a pulse last began
    length_m=float,
    row=int,
    line=int,  # the queue whose stop line it watches, or NONE
    inside=int,  # the loop inside the junction beyond that line, or NONE
    first_hop=int,
    end_hop=int,
    first_inflow=int,
    end_inflow=int,
    tracks=int,
    occupants=int,
    last_on_s=float,
    last_off_s=float,
    queued_until_s=float,  # until then, a queue at this loop explains why a track is late
    new_per_s=float,  # vehicles that no loop upstream announced
    passing_per_s=float,
    queued_since_s=float,  # without a break
    stranded=float,  # vehicles on it and behind it, which have let a green go unused
    is_farthest=bool,  # no loop lies before it, but for another signal's stop line
)
HOP = fields(
    source=int,
    target=int,
    distance_m=float,
    travel_s=float,
    has_stop=bool,
    prior=float,
    is_on_one_road=bool,  # with no junction at which traffic could leave or join
)
HABIT = fields(count=float, share=float, dwell_s=float)
TRACK = fields(
    on_s=float,
    off_s=float,
    length_m=float,
    speed_mps=float,  # over its latest loop, or the one before while it is still on this one
    kind=int,
    was_held=bool,  # it came later than it could have
)
# A loop from which vehicles can reach a given stop line without passing another. It is joint while
# it lies at the stop line of a signal that is planned in one search with this line's.
SOURCE = fields(
    loop=int,
    distance_m=float,
    travel_s=float,
    share=float,
    is_joint=bool,
    unused_s=float,  # of green at the empty line, while one vehicle has stood on the loop
    held_s=float,  # how much longer that one, or one ahead of it, is expected to stand
)
# What lies ahead of a loop on the way to the stop line being forecast.
PROSPECT = fields(share=float, dwell_s=float, travel_s=float, held_s=float)

LINE = fields(
    loop=int,  # NONE at a crossing
    first_source=int,
    end_source=int,
    presumed=float,  # vehicles taken to wait where no loop at the line can tell
    junction_m=float,  # from its loop to the road beyond, which has no room for a queue
    is_stub=bool,  # so short that vehicles wait before its loop
    open_since_s=float,  # infinite while it is red; set by the controller
    head_since_s=float,  # when the vehicle now on the loop reached it; infinite if there is none
    sees_inside=bool,  # a sound loop tells whether a vehicle is caught inside the junction
    is_caught=bool,  # one stands there now
    cyclist_out_s=float,  # when the latest cyclist will have crossed the junction
    last_departure_s=float,  # when the vehicle that last left the loop reached it
    departures=int,
    queued_gap_s=float,  # between the last two departures if both were queued, else 0
    arrivals=int,
    opens_s=float,  # its present or next green, as its signal last planned it
    closes_s=float,
    room=float,  # how many more fit behind the junction
    room_until_s=float,  # when the queue there will have begun to move
    backlog=float,  # vehicles taken to queue out of sight
    holds_back=float,  # vehicles for other lines, stranded behind this one's queue
    # Only at a crossing. The first two fade with time
    presses=float,
    unpressed_s=float,
    walkers_per_s=float,
)
MOVING, QUEUED, RELAYED = range(3)  # a relayed vehicle has yet to cross the signal before
ARRIVAL = fields(
    time_s=float,
    share=float,  # the chance that it comes to this line
    length_m=float,
    status=int,
    is_transit=bool,
)


class Roads(NamedTuple):
    """The graph of loops, and the anonymous vehicles on it."""

    loops: Records
    hops: Records  # ordered by source
    inflows: Integers  # hops, ordered by target
    habits: Records  # by kind and hop
    counted: Floats  # by kind and loop: the tracks whose fate is known
    tracks: Records  # by loop, oldest first
    sources: Records  # ordered by line, nearest first
    prospects: Records  # by loop


class Forecast(NamedTuple):
    """Who is expected at each stop line."""

    lines: Records
    arrivals: Records  # by line, earliest first; the last place takes what does not fit
    unseen: Floats  # by line and slot: the vehicles that no loop has reported yet
