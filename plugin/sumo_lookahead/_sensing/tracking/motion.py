"""When a track is due at the next loop, and what it means if it has not come."""

from math import exp, inf, sqrt

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.classes import BICYCLE, CAR, LORRY
from sumo_lookahead._model.vehicles import ACCEL_MPS2, CYCLING_MPS, HEADWAY_S, PLACE_M
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import MAIN_SHARE, Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic

BICYCLE_M, LORRY_M = 2.0, 7.0  # a motorcycle is longer, and a van shorter
STANDING_S = 2.0  # on one loop
QUEUE_MEMORY_S = 2.5  # a loop stays part of a queue this long after a crawl
UNUSED_S = 5.0  # of green with nobody at the line: no queue that moves off has such a gap
DOUBT_S = 2.2  # unexplained lateness at which a track is probably gone
STRAY = 0.01  # the chance of vanishing, even where none has been seen to
_SLOW_DRIVER = 0.2  # of the free travel time
LONGEST_DWELL_S = 90.0  # at a bus stop, or inside a junction


@kernel
def class_of(transponder: int, length_m: float) -> int:
    if transponder != CAR:
        return transponder
    return BICYCLE if length_m < BICYCLE_M else LORRY if length_m > LORRY_M else CAR


@kernel
def speeding_up_s(speed_mps: float, limit_mps: float, distance_m: float) -> float:
    """The time for a stretch, on which a vehicle speeds up as far as the limit."""
    final_mps = min(limit_mps, sqrt(speed_mps**2 + 2 * ACCEL_MPS2 * distance_m))
    cruise_m = distance_m - (final_mps**2 - speed_mps**2) / (2 * ACCEL_MPS2)
    return (final_mps - speed_mps) / ACCEL_MPS2 + cruise_m / limit_mps


@kernel
def due_s(track: Record, loop_m: float, distance_m: float, free_s: float, now_s: float) -> float:
    """When a track, if nothing holds it up, is `distance_m` past the start of its loop.

    That stretch takes `free_s` at the speed limit.
    """
    covered_m = min(track.length_m + loop_m, 0.9 * distance_m)
    since_s, speed_mps, limit_mps = track.off_s, track.speed_mps, distance_m / free_s
    if track.off_s == inf:
        since_s, age_s = now_s, max(now_s - track.on_s, 0.01)
        covered_m = min(speed_mps * age_s, covered_m)
        speed_mps = min(speed_mps, (track.length_m + loop_m) / age_s)
    if track.length_m < BICYCLE_M:
        limit_mps = min(limit_mps, max(speed_mps, CYCLING_MPS))
    if speed_mps >= limit_mps:
        return float(since_s + 2 * (distance_m - covered_m) / (speed_mps + limit_mps))
    return float(since_s + speeding_up_s(speed_mps, limit_mps, distance_m - covered_m))


@kernel
def likelihood(late_s: float) -> float:
    """That a track which is this late still comes."""
    return exp(-((late_s / DOUBT_S) ** 2)) if late_s > 0 else 1.0


@kernel
def lateness_s(
    graph: Graph, traffic: Traffic, aspects: Records, number: int, track: Record, now_s: float
) -> float:
    """How long a track has been overdue at the end of a hop, with no queue to explain it."""
    hop, habit = graph.hops[number], traffic.habits[track.kind, number]
    target, line = traffic.readings[hop.target], graph.loops[hop.target].line
    if not target.is_in_use:
        return 0.0
    due = due_s(track, graph.loops[hop.source].length_m, hop.distance_m, hop.travel_s, now_s)
    due += _SLOW_DRIVER * hop.travel_s + LONGEST_DWELL_S * (habit.dwell_s > 0)
    due = max(due, _queue_explains_until_s(hop, target, track))
    if hop.may_wait and graph.loops[hop.source].line != NONE:
        # A turner gets away when the green ends, at the latest.
        open_s = traffic.lines[graph.loops[hop.source].line].open_s
        away_s = inf if hop.has_second_line else open_s + hop.travel_s + STANDING_S
        due = max(due, min(away_s, track.on_s + LONGEST_DWELL_S))
    if line != NONE and graph.lines[line].is_stub:
        due = max(due, aspects[line].open_since_s + QUEUE_MEMORY_S)
    if line != NONE and habit.share > MAIN_SHARE:
        # The loop may have missed it, and then it waits there. So it stays in doubt until green.
        due = max(due, min(now_s, aspects[line].open_since_s) - 0.9 * DOUBT_S)
    return max(0.0, now_s - float(due))


@kernel
def _queue_explains_until_s(hop: Record, target: Record, track: Record) -> float:
    """Once a queue moves off, all who stood on a stretch leave it at the saturation flow.

    Later ones cross it at the speed of the traffic. Whoever is left over was never there.
    """
    drained_s = target.stood_s + hop.distance_m / PLACE_M * HEADWAY_S
    crawled_s = track.on_s + hop.distance_m / max(0.5, min(track.speed_mps, target.speed_mps))
    return float(min(target.queued_until_s, max(drained_s, crawled_s)))
