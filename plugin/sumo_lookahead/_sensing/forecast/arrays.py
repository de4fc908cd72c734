"""Who is expected at each stop line. Only this part writes it."""

from math import inf
from typing import NamedTuple

import numpy as np

from sumo_lookahead._jit import Floats, Record, Records, fields, kernel, records
from sumo_lookahead._sensing.layout.arrays import Graph

ARRIVALS_PER_QUEUE = 48
LEAST_SHARE = 0.05  # a less certain arrival is left out
BLOCKING_SHARE = 0.3  # a lane's queue holds up those that send it this much of their traffic
SLOTS, SLOT_S = 3, 10.0  # traffic that no loop has seen yet is expected in batches
MOST_BACKLOG = 20.0  # vehicles taken to queue out of sight

MOVING, QUEUED, RELAYED = range(3)  # a relayed vehicle has yet to cross the signal before
ARRIVAL = fields(
    time_s=float,
    share=float,  # the chance that it comes to this line
    length_m=float,
    status=int,
    vehicle_class=int,
    serial=int,  # of its track, which may be expected at several lines
)
OUTLOOK = fields(
    arrivals=int,
    backlog=float,  # vehicles taken to queue out of sight
    expected_per_s=float,  # of vehicles that no loop has seen yet
    announced_per_s=float,  # the part of those that crosses another signal first
    notice_s=float,  # for how long ahead that part is known one by one
    holds_back=float,  # vehicles at the signal before, for which this queue leaves no room
    presumed=float,  # vehicles taken to wait where no loop at the line can tell
    may_hide=bool,  # a waiting vehicle, of which its loops would not tell
    room=float,  # how many more fit behind the junction
    room_until_s=float,  # when the queue there will have begun to move
    # Only at a crossing. The first three fade with time
    presses=float,
    pressed_s=float,
    unpressed_s=float,
    walkers_per_s=float,
    stepped_off_s=float,  # when the last who waited left the kerb
)
# What lies ahead of a loop on the way to the stop line being forecast
PROSPECT = fields(share=float, dwell_s=float, travel_s=float)


class Forecast(NamedTuple):
    lines: Records
    arrivals: Records  # by line, earliest first; the last place takes what does not fit
    unseen: Floats  # by line and slot
    shares: Floats  # by source: of its traffic, that comes to its line
    prospects: Records  # by loop


def new_forecast(graph: Graph) -> Forecast:
    count = len(graph.lines)
    lines, arrivals = records(count, OUTLOOK), records((count, ARRIVALS_PER_QUEUE + 1), ARRIVAL)
    lines.room, lines.stepped_off_s = inf, -inf
    shares, prospects = graph.sources.prior.copy(), records(len(graph.loops), PROSPECT)
    return Forecast(lines, arrivals, np.zeros((count, SLOTS)), shares, prospects)


@kernel
def new_arrival(forecast: Forecast, number: int, time_s: float) -> Record:
    """A place for the caller to fill in. If the line's list is full, its latest drops out."""
    line, arrivals = forecast.lines[number], forecast.arrivals[number]
    place = line.arrivals
    while place > 0 and arrivals[place - 1].time_s > time_s:
        arrivals[place] = arrivals[place - 1]
        place -= 1
    line.arrivals = min(line.arrivals + 1, ARRIVALS_PER_QUEUE)
    arrivals[place].time_s = time_s
    return arrivals[place]
