"""Between two loops on which vehicles stand, a lane holds as many as fit.

Counting alone drifts in a long queue, where drivers who change lanes are taken for each other.
"""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.classes import CAR
from sumo_lookahead._model.vehicles import CAR_M, GAP_M, PLACE_M
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import MAIN_SHARE, Graph
from sumo_lookahead._sensing.tracking.arrays import PRIVATE, TRACKS_PER_LOOP, Traffic
from sumo_lookahead._sensing.tracking.motion import STANDING_S
from sumo_lookahead._sensing.tracking.tracks import new_serial, remove

_SURPLUS_CARS = 2.0  # some of a loop's tracks are on the lanes beside it


@kernel
def fit_full_lanes(graph: Graph, traffic: Traffic, now_s: float) -> None:
    """Adds or removes at most one track for each loop and second."""
    for number in range(len(graph.loops)):
        loop, rear = graph.loops[number], traffic.readings[number]
        if loop.line == NONE and rear.tracks > 0 and _is_stood_on(rear, now_s):
            for hop in graph.hops[loop.first_hop : loop.end_hop]:
                front = traffic.readings[hop.target]
                is_one_queue = hop.is_on_one_road and hop.prior > MAIN_SHARE and not hop.has_stop
                # If the front stopped last, the queue has moved up, and has a gap in it.
                if is_one_queue and _is_stood_on(front, now_s) and front.last_on_s < rear.last_on_s:
                    _fit(traffic, number, hop.distance_m)


@kernel
def _is_stood_on(reading: Record, now_s: float) -> bool:
    return bool(reading.occupants > 0 and now_s - reading.last_on_s > STANDING_S)


@kernel
def _fit(traffic: Traffic, loop: int, length_m: float) -> None:
    reading, tracks = traffic.readings[loop], traffic.tracks[loop]
    for place in range(reading.tracks):
        length_m -= tracks[place].length_m + GAP_M
    if length_m > PLACE_M and reading.tracks < TRACKS_PER_LOOP:
        tracks[reading.tracks] = tracks[reading.tracks - 1]  # the one on the loop stays the last
        added = tracks[reading.tracks - 1]
        added.off_s, added.speed_mps, added.length_m, added.kind = added.on_s, 0.0, CAR_M, PRIVATE
        added.serial, added.transponder = new_serial(traffic), CAR
        reading.tracks += 1
    elif length_m < -_SURPLUS_CARS * PLACE_M and tracks[0].off_s < inf:
        remove(traffic, loop, 0)
