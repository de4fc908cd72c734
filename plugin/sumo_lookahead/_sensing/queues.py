"""Between two loops on which vehicles stand, a lane holds as many as fit.

Counting alone drifts in a long queue, where drivers who change lanes are taken for each other.
"""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, PRIVATE, SOUND, TRACKS_PER_LOOP, Roads
from sumo_lookahead._sensing.motion import STANDING_S
from sumo_lookahead._sensing.tracking import remove

_OWN_LANE = 0.5  # of a hop's prior: the others change lanes
_SURPLUS = 2.0  # cars: some of a loop's tracks are on the lanes beside it


@kernel
def fit_queues(tuning: Tuning, roads: Roads, now_s: float) -> None:
    """Adds or removes at most one track for each loop and second."""
    for number in range(len(roads.loops)):
        loop = roads.loops[number]
        if loop.line == NONE and loop.tracks > 0 and _is_stood_on(loop, now_s):
            for index in range(loop.first_hop, loop.end_hop):
                hop = roads.hops[index]
                is_one_queue = hop.is_on_one_road and hop.prior > _OWN_LANE and not hop.has_stop
                if is_one_queue and _has_backed_up(roads.loops[hop.target], loop, now_s):
                    _fit(tuning, roads, number, hop.distance_m)


@kernel
def _has_backed_up(front: Record, rear: Record, now_s: float) -> bool:
    """If the front stopped last, the queue has moved up, and the room is still on its way back."""
    return bool(_is_stood_on(front, now_s) and front.last_on_s < rear.last_on_s)


@kernel
def _is_stood_on(loop: Record, now_s: float) -> bool:
    return bool(loop.state == SOUND and loop.occupants > 0 and now_s - loop.last_on_s > STANDING_S)


@kernel
def _fit(tuning: Tuning, roads: Roads, number: int, length_m: float) -> None:
    loop, tracks = roads.loops[number], roads.tracks[number]
    for place in range(loop.tracks):
        length_m -= tracks[place].length_m + tuning.gap_m
    free_places = length_m / (tuning.car_m + tuning.gap_m)
    if free_places > 1 and loop.tracks < TRACKS_PER_LOOP:
        tracks[loop.tracks] = tracks[loop.tracks - 1]  # the one on the loop stays the last
        added = tracks[loop.tracks - 1]
        added.off_s, added.speed_mps = added.on_s, 0.0
        added.length_m, added.kind = tuning.car_m, PRIVATE
        loop.tracks += 1
    elif free_places < -_SURPLUS and tracks[0].off_s < inf:
        remove(roads, number, 0)
