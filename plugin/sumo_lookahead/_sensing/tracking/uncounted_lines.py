"""The queue at a stop line that has no sound loop, from the green that it gets."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import PLACE_M, START_UP_S, WAVE_MPS
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import PRIVATE, Traffic
from sumo_lookahead._sensing.tracking.motion import STANDING_S

OWN_SHARE = 0.2  # of a loop's traffic, for a line that is not only reached by a change of lane
BLIND_PER_S = 0.08  # presumed where no loop tells anything
MOST_PRESUMED = 20.0
_HEADWAY_S = 2.1  # on the slow side, as nobody checks who has left
_UNSEEN_PER_S = 0.003  # presumed beyond what the loops upstream tell


@kernel
def serve_uncounted_lines(
    graph: Graph, traffic: Traffic, aspects: Records, now_s: float, elapsed_s: float
) -> None:
    """Those who are only presumed go first. What room they leave is for the tracks."""
    for number, own in enumerate(graph.lines):
        line, has_zone = traffic.lines[number], own.zone != NONE
        has_zone = has_zone and traffic.readings[own.zone].is_in_use
        line.is_counted = own.loop == NONE or traffic.readings[own.loop].is_in_use
        is_doubted = traffic.doubted[number] or _is_seen_late(graph, traffic, own, line)
        line.sees_presence = line.is_counted or has_zone
        if own.loop == NONE or (line.is_counted and not is_doubted):
            line.presumed = 0.0
            continue
        is_blind = is_doubted or not is_told_about(graph, traffic, number)
        line.presumed += elapsed_s * (BLIND_PER_S if is_blind else _UNSEEN_PER_S)
        open_s = aspects[number].open_since_s + START_UP_S
        _note_queue_upstream(graph, traffic, own, line, open_s, now_s)
        if now_s < open_s:
            line.room = min(line.room, 1.0) if line.open_s > now_s - 2 else 1.0
        elif line.head_since_s == inf:
            flow = aspects[number].open_share * elapsed_s / _HEADWAY_S
            gone = min(line.presumed, min(line.room, 1.0) + flow)
            line.room, line.presumed = min(line.room, 1.0) + flow - gone, line.presumed - gone
            line.last_departure_s = now_s if gone > 2 * BLIND_PER_S else line.last_departure_s
        if has_zone:
            is_occupied = traffic.readings[own.zone].occupants > 0
            line.presumed = max(line.presumed, 1.0) if is_occupied else 0.0
            line.room = line.room if is_occupied else MOST_PRESUMED
        line.presumed = min(line.presumed, MOST_PRESUMED)


@kernel
def is_told_about(graph: Graph, traffic: Traffic, number: int) -> bool:
    for source in graph.sources[graph.lines[number].first_source : graph.lines[number].end_source]:
        if traffic.readings[source.loop].is_in_use and source.prior >= OWN_SHARE / 4:
            return True
    return False


@kernel
def _is_seen_late(graph: Graph, traffic: Traffic, own: Record, line: Record) -> bool:
    """A stub that has traffic, and no sound loop upstream: only a green shows who waits there."""
    if not (own.is_stub and line.is_counted and line.departures > 0):
        return False
    for source in graph.sources[own.first_source + 1 : own.end_source]:
        if traffic.readings[source.loop].is_in_use:
            return False
    return True


@kernel
def _note_queue_upstream(
    graph: Graph, traffic: Traffic, own: Record, line: Record, open_s: float, now_s: float
) -> None:
    """A vehicle that stands on the loop before the line has a full lane ahead of it. If it still
    stands when the queue should have moved off, somebody is stuck at the line.
    """
    loop = graph.loops[own.loop]
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        hop, share = graph.hops[inflow], traffic.habits[PRIVATE, inflow].share
        rear = traffic.readings[hop.source]
        is_stood_on = rear.occupants > 0 and now_s - rear.last_on_s > STANDING_S
        if is_stood_on and share >= OWN_SHARE and graph.loops[hop.source].line == NONE:
            moved_s = max(rear.last_on_s, open_s + hop.distance_m / WAVE_MPS)
            is_stuck = now_s > moved_s + STANDING_S
            if is_stuck:
                line.head_since_s = moved_s
            if is_stuck or open_s == inf:
                missing = hop.distance_m / PLACE_M - rear.tracks
                line.presumed = max(line.presumed, share * missing)
