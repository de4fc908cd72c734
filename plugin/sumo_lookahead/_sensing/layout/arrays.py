"""The graph of loops. Nothing in it changes during a run."""

from typing import NamedTuple

from sumo_lookahead._jit import Integers, Records, fields

LIKELY_SHARE = 0.1  # of a loop's traffic, for a way that is taken often
MAIN_SHARE = 0.5  # and for the way that most take

LOOP = fields(
    is_real=bool,  # or only the place where one is lacking
    length_m=float,
    limit_mps=float,
    row=int,
    line=int,  # the stop line that it watches, or NONE
    inside=int,  # the loop inside the junction beyond that line, or NONE
    first_hop=int,
    end_hop=int,
    first_inflow=int,
    end_inflow=int,
    is_zone=bool,
    is_for_turners=bool,  # the loop inside lies where they wait, and not on the way straight on
    is_exit=bool,  # it lies just beyond a signal
    is_farthest=bool,  # no loop lies before it, but for another signal's stop line
)
HOP = fields(
    source=int,
    target=int,
    distance_m=float,
    travel_s=float,
    has_stop=bool,
    prior=float,  # its share of the source's traffic, before any has been counted
    is_on_one_road=bool,  # with no junction at which traffic could leave or join
    may_wait=bool,  # inside a signal's junction
    has_second_line=bool,  # there
)
# A loop from which vehicles can reach a given stop line without passing another.
SOURCE = fields(loop=int, distance_m=float, travel_s=float, prior=float)
LINE = fields(
    loop=int,  # NONE at a crossing
    zone=int,  # an area there, which tells only of presence; or NONE
    first_source=int,
    end_source=int,
    junction_m=float,  # from its loop to the road beyond, which has no room for a queue
    is_stub=bool,  # so short that vehicles wait before its loop, which does not reach back
)


class Graph(NamedTuple):
    loops: Records
    hops: Records  # ordered by source
    inflows: Integers  # hops, ordered by target
    sources: Records  # ordered by line, nearest first
    lines: Records
