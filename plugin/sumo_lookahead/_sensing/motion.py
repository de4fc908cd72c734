"""When a track is due at the next loop, and what it means if it has not come."""

from math import exp, inf, sqrt

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, SOUND, Roads

BICYCLE_M = 2.0  # a motorcycle is longer
STANDING_S = 2.0  # on one loop
_LONGEST_DWELL_S = 90.0


@kernel
def travel_time_s(
    tuning: Tuning, track: Record, speed_mps: float, distance_m: float, free_s: float
) -> float:
    """How long a track that has this speed needs for a stretch that takes `free_s` at the limit."""
    limit_mps = distance_m / free_s
    if track.length_m < BICYCLE_M:
        limit_mps = min(limit_mps, max(speed_mps, tuning.cycling_mps))
    if speed_mps >= limit_mps:
        return 2 * distance_m / (speed_mps + limit_mps)
    return speeding_up_s(tuning.accel_mps2, speed_mps, limit_mps, distance_m)


@kernel
def speeding_up_s(
    accel_mps2: float, speed_mps: float, limit_mps: float, distance_m: float
) -> float:
    """The time for a stretch, on which a vehicle speeds up as far as the limit."""
    final_mps = min(limit_mps, sqrt(speed_mps**2 + 2 * accel_mps2 * distance_m))
    cruise_m = distance_m - (final_mps**2 - speed_mps**2) / (2 * accel_mps2)
    return (final_mps - speed_mps) / accel_mps2 + cruise_m / limit_mps


@kernel
def due_s(
    tuning: Tuning, loop: Record, track: Record, distance_m: float, free_s: float, now_s: float
) -> float:
    """When a track, if nothing holds it up, is `distance_m` past the start of its loop."""
    covered_m = min(track.length_m + loop.length_m, 0.9 * distance_m)
    since_s, speed_mps = track.off_s, track.speed_mps
    if track.off_s == inf:
        since_s, age_s = now_s, max(now_s - track.on_s, 0.01)
        covered_m = min(speed_mps * age_s, covered_m)
        speed_mps = min(speed_mps, (track.length_m + loop.length_m) / age_s)
    left_m = distance_m - covered_m
    return float(
        since_s + travel_time_s(tuning, track, speed_mps, left_m, free_s * left_m / distance_m)
    )


@kernel
def likelihood(tuning: Tuning, late_s: float) -> float:
    """That a track which is this late still comes."""
    return exp(-((late_s / tuning.doubt_s) ** 2)) if late_s > 0 else 1.0


@kernel
def lateness_s(
    tuning: Tuning, roads: Roads, lines: Records, number: int, track: Record, now_s: float
) -> float:
    """How long a track has been overdue at the end of a hop with no queue there to explain it."""
    hop = roads.hops[number]
    target = roads.loops[hop.target]
    if target.state != SOUND:
        return 0.0
    due = due_s(tuning, roads.loops[hop.source], track, hop.distance_m, hop.travel_s, now_s)
    due += 0.2 * hop.travel_s  # drivers differ
    if roads.habits[track.kind, number].dwell_s > 0:
        due += _LONGEST_DWELL_S
    explained_s = target.queued_until_s
    # One that the stop line's loop has missed waits there all the same, with all who follow it.
    is_expected = roads.habits[track.kind, number].share > tuning.expected_share
    if target.line != NONE and (is_expected or lines[target.line].is_stub):
        explained_s = max(explained_s, lines[target.line].open_since_s + tuning.queue_memory_s)
    return max(0.0, now_s - float(max(due, explained_s)))
