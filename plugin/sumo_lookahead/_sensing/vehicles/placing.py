"""Keeps a vehicle of the model where the loops allow it to be."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import CRAWL_MPS
from sumo_lookahead._sensing.vehicles.arrays import Subject
from sumo_lookahead._traffic.arrays import DRIVING, GONE, NONE, STANDS_ON_S, Roads
from sumo_lookahead._traffic.driving import (
    DAWDLING,
    SHORT_OF_THE_LINE_M,
    STANDING_MPS,
    safe_mps,
    wanted_mps,
)

_MOST_EAGERNESS = 0.25  # a speed farther from the limit than this share has another cause
_LEAST_UNSEEN_S = 1.5  # over a shorter time, an error of place says little about the speed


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
    roads: Roads, spot: Record, subject: Subject, loop_m: float, foretold_m: float
) -> None:
    """It has just reached its loop, or left it. A slow one goes by the speed that the model gave.

    The sample had its front `foretold_m` past the start of that loop, or elsewhere if infinite.
    """
    (tie, track, vehicle, guess), lane = subject, roads.segments[spot.segment]
    eagerness = (track.speed_mps + DAWDLING * vehicle.accel_mps2) / lane.limit_mps
    if not track.was_held and abs(eagerness - 1) < _MOST_EAGERNESS:
        vehicle.eagerness = (vehicle.eagerness + eagerness) / 2
    over_m, limit_mps = loop_m + track.length_m, wanted_mps(vehicle, lane)
    pulse_m, age_s = over_m * (not tie.is_on_loop), max(tie.seen_s - tie.pulsed_s, 0.01)
    if vehicle.status != DRIVING:
        vehicle.speed_mps = min(track.speed_mps, limit_mps)
    elif foretold_m < inf:
        # One that has been late is not fast because it was put back too far.
        most_mps = max(vehicle.speed_mps, limit_mps * (guess.surprises == 0))
        _slow_down(vehicle, foretold_m - pulse_m - vehicle.speed_mps * age_s, tie.unseen_s)
        vehicle.speed_mps = min(vehicle.speed_mps, most_mps)
    if tie.is_on_loop:
        vehicle.speed_mps = min(vehicle.speed_mps, over_m / age_s)
    else:
        if track.speed_mps > CRAWL_MPS:
            vehicle.speed_mps = min(track.speed_mps, limit_mps)
        vehicle.speed_mps = max(vehicle.speed_mps, vehicle.accel_mps2)
    guess.travelled_m = pulse_m + vehicle.speed_mps * age_s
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
def hold_back(subject: Subject, most_m: float, short_m: float, is_explained: bool) -> bool:
    """No pulse has come. At first it is only late, and `short_m` short of where it would give one.

    After that it stands, and True is returned. Unless a queue explains that, it is expected to
    stand on, for longer each time.
    """
    tie, _, vehicle, guess = subject
    guess.surprises += 1
    back_m = guess.travelled_m - most_m + short_m * (guess.surprises == 1)
    guess.early_m += back_m
    vehicle.position_m -= back_m
    guess.travelled_m -= back_m
    if guess.surprises == 1:
        _slow_down(vehicle, back_m, tie.unseen_s)
        return False
    vehicle.speed_mps = 0.0
    vehicle.held_s = 0.0 if is_explained else min(2.0 ** (guess.surprises - 1) - 2, STANDS_ON_S)
    return True


@kernel
def _slow_down(vehicle: Record, early_m: float, unseen_s: float) -> None:
    """By the mean error of its speed since the last pulse, as in an alpha-beta filter."""
    error_mps = early_m / max(unseen_s, _LEAST_UNSEEN_S)
    vehicle.speed_mps = max(vehicle.speed_mps - error_mps, 2 * STANDING_MPS)
