"""Which track made a pulse. Costs are negative log likelihoods."""

from math import inf, log

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._sensing.tracking.motion import due_s, lateness_s

NEW_TRACK_COST = 7.0
LANE_CHANGE_COST = 1.5
_OVERTAKING_COST = 0.7  # for each track passed on the same lane
_LATENESS_COST = 0.5  # for each second
_LENGTH_SPREAD, _MOST_LENGTH_COST = 0.2, 3.0  # two loops differ by this share on one vehicle
_TOP_SPEED = 1.6  # times the limit
_LONGEST = 1.3  # times the length that a loop has told
_STRADDLING_S = 1.0  # between the pulses that a change of lane gives on two loops of a row


@kernel
def best_match(
    graph: Graph, traffic: Traffic, aspects: Records, loop: int, new: Record, most_cost: float
) -> tuple[int, int]:
    """The hop and place of the track that a new one most likely continues, or NONE."""
    best_cost, best = most_cost, (NONE, NONE)
    for inflow in range(graph.loops[loop].first_inflow, graph.loops[loop].end_inflow):
        number = graph.inflows[inflow]
        hop, passed = graph.hops[number], 0
        loop_m = graph.loops[hop.source].length_m
        for place in range(traffic.readings[hop.source].tracks):
            track = traffic.tracks[hop.source, place]
            if not _can_have_come(track, hop, loop_m, new.on_s):
                break
            if track.transponder == new.transponder:
                due = due_s(track, loop_m, hop.distance_m, hop.travel_s, new.on_s)
                early = max(0.0, due - new.on_s) / (0.7 + 0.15 * hop.travel_s)
                cost = (
                    -log(traffic.habits[track.kind, number].share + 0.005)
                    + early**2 / 2
                    + _LATENESS_COST * lateness_s(graph, traffic, aspects, number, track, new.on_s)
                    + _OVERTAKING_COST * passed
                    + length_cost(track, new)
                )
                if cost < best_cost:
                    best_cost, best = cost, (number, place)
                passed += 1
    return best


@kernel
def _can_have_come(track: Record, hop: Record, loop_m: float, time_s: float) -> bool:
    """One that is still on its loop must be long enough to reach the next from there."""
    if track.off_s == inf and hop.distance_m > _LONGEST * track.length_m + loop_m:
        return False
    return bool(time_s - track.on_s >= hop.travel_s / _TOP_SPEED)


@kernel
def length_cost(one: Record, other: Record) -> float:
    difference = 2 * (one.length_m - other.length_m) / (one.length_m + other.length_m)
    return float(min(_MOST_LENGTH_COST, (difference / _LENGTH_SPREAD) ** 2 / 2))


@kernel
def left_beside(graph: Graph, traffic: Traffic, pulses: Records, index: int) -> int:
    """The loop alongside whose pulse ends as this one begins, as in a lane change; or NONE.

    In the farthest row nothing upstream could tell that from two vehicles side by side.
    """
    pulse = pulses[index]
    for beside in (pulse.loop - 1, pulse.loop + 1):
        count = traffic.readings[beside].tracks if _is_beside(graph, pulse.loop, beside) else 0
        if count > 0 and not graph.loops[beside].is_farthest:
            off_s = traffic.tracks[beside, count - 1].off_s
            for later in range(index + 1, len(pulses) if off_s == inf else 0):
                if pulses[later].loop == beside:
                    off_s = min(off_s, pulses[later].off_s)
            if pulse.on_s <= off_s < inf:
                return int(beside)
    return NONE


@kernel
def came_beside(graph: Graph, traffic: Traffic, pulse: Record) -> bool:
    """Whether a loop alongside began its pulse just before this one, as for the same vehicle."""
    for beside in (pulse.loop - 1, pulse.loop + 1):
        if _is_beside(graph, pulse.loop, beside):
            apart_s = pulse.on_s - traffic.readings[beside].last_on_s
            if 0 <= apart_s <= _STRADDLING_S:
                return True
    return False


@kernel
def _is_beside(graph: Graph, loop: int, other: int) -> bool:
    return bool(0 <= other < len(graph.loops) and graph.loops[other].row == graph.loops[loop].row)
