"""Keeps a vehicle of the model where the loops allow it to be."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import CRAWL_MPS
from sumo_lookahead._traffic.arrays import DRIVING, GONE, NONE, STANDS_ON_S, Roads
from sumo_lookahead._traffic.driving import DAWDLING, SHORT_OF_THE_LINE_M, safe_mps, wanted_mps

_MOST_EAGERNESS = 0.25  # a speed farther from the limit than this share has another cause


@kernel
def put(roads: Roads, spot: Record, vehicle: Record, guess: Record, halts: bool) -> None:
    """As far along its route as it has travelled; if it `halts`, not past where turners wait."""
    number, position_m, vehicle.status = spot.segment, spot.position_m + guess.travelled_m, DRIVING
    while True:
        segment, route = roads.segments[number], roads.routes[number, vehicle.goal]
        if halts and segment.link != NONE and 0 < segment.waiting_m < position_m:
            guess.travelled_m -= position_m - segment.waiting_m
            position_m = segment.waiting_m
        if position_m <= segment.length_m:
            break
        if route.is_last:
            vehicle.status = GONE
            break
        if route.onward == NONE:
            is_left = segment.left != NONE
            is_left &= roads.routes[segment.left, vehicle.goal].changes < route.changes
            number = segment.left if is_left else segment.right
        else:
            number, position_m = route.onward, position_m - segment.length_m
    vehicle.segment, vehicle.position_m = number, position_m


@kernel
def take_pulse(
    roads: Roads,
    spot: Record,
    track: Record,
    vehicle: Record,
    guess: Record,
    loop_m: float,
    now_s: float,
) -> None:
    """It has just reached its loop, or left it. A slow one keeps the speed that the model gave."""
    eagerness = (track.speed_mps + DAWDLING * vehicle.accel_mps2) / roads.segments[
        spot.segment
    ].limit_mps
    if not track.was_held and abs(eagerness - 1) < _MOST_EAGERNESS:
        vehicle.eagerness = (vehicle.eagerness + eagerness) / 2
    over_m, limit_mps = loop_m + track.length_m, wanted_mps(vehicle, roads.segments[spot.segment])
    speed_mps = vehicle.speed_mps if vehicle.status == DRIVING else min(track.speed_mps, limit_mps)
    if track.off_s == inf:
        age_s = max(now_s - track.on_s, 0.01)
        vehicle.speed_mps = min(speed_mps, over_m / age_s)
        guess.travelled_m = vehicle.speed_mps * age_s
    else:
        if track.speed_mps > CRAWL_MPS:
            speed_mps = min(track.speed_mps, limit_mps)
        vehicle.speed_mps = max(speed_mps, vehicle.accel_mps2)
        guess.travelled_m = over_m + vehicle.speed_mps * (now_s - track.off_s)
    vehicle.held_s, guess.surprises, guess.early_m = 0.0, 0, 0.0


@kernel
def brake_for_red(roads: Roads, links: Records, vehicle: Record) -> None:
    """A pulse gives the mean speed over its loop, from which one that brakes could seldom halt."""
    route = roads.routes[vehicle.segment, vehicle.goal]
    if route.link != NONE and not links[route.link].freedom:
        line_m = route.link_m - vehicle.position_m
        if line_m > 0:
            halting_mps = safe_mps(vehicle, line_m - SHORT_OF_THE_LINE_M, 0.0, 0.0)
            vehicle.speed_mps = min(vehicle.speed_mps, halting_mps)


@kernel
def hold_back(vehicle: Record, guess: Record, most_m: float, is_explained: bool) -> bool:
    """No pulse has come. At first it is only late; after that it stands, and True is returned.

    Unless a queue explains that, it is expected to stand on, for longer each time.
    """
    guess.surprises += 1
    guess.early_m += guess.travelled_m - most_m
    vehicle.position_m -= guess.travelled_m - most_m
    guess.travelled_m = most_m
    if guess.surprises == 1:
        return False
    vehicle.speed_mps = 0.0
    vehicle.held_s = 0.0 if is_explained else min(2.0 ** (guess.surprises - 1) - 2, STANDS_ON_S)
    return True
