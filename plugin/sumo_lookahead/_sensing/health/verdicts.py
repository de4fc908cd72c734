"""Calls a loop dead or stuck once there is enough evidence against it."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.health.arrays import (
    DEAD,
    ENOUGH_EVIDENCE,
    LONGEST_SILENCE_S,
    SOUND,
    STUCK,
)
from sumo_lookahead._sensing.layout.arrays import MAIN_SHARE, Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic

_PATIENCE_S = 570.0  # by then the least evidence will do, so that a loop is named in ten minutes
_EVER_MISSED = 0.5  # vehicles: that least, against a loop that has never been heard
_STUCK_S = 120.0  # of standing on a loop with the way ahead free
_LONGEST_STAND_S = 300.0  # with nobody behind, whatever lies ahead


@kernel
def judge(
    graph: Graph,
    traffic: Traffic,
    health: Records,
    aspects: Records,
    now_s: float,
    elapsed_s: float,
) -> None:
    for number in range(len(graph.loops)):
        loop, own, reading = graph.loops[number], health[number], traffic.readings[number]
        if own.state != SOUND:
            continue
        is_occupied = reading.occupants > 0
        if loop.is_zone:  # a queue may fill it for many cycles
            is_stuck = is_occupied and now_s - reading.last_on_s > 2 * LONGEST_SILENCE_S
            own.state = STUCK if is_stuck else SOUND
            continue
        if not (is_occupied and _has_queue_behind(graph, traffic, loop, now_s)):
            own.silence_s += elapsed_s
            if is_occupied and _is_free_to_go(graph, traffic, aspects, loop, now_s):
                own.suspicion += ENOUGH_EVIDENCE * elapsed_s / _STUCK_S
        if _is_broken(reading, own):
            own.state, own.suspicion = STUCK if is_occupied else DEAD, 0.0


@kernel
def _is_broken(reading: Record, own: Record) -> bool:
    """A quiet lane is often silent while its neighbours lose count, but seldom for long.

    One that has never been heard may be idle. Chance evidence against that grows with time,
    and one that is really dead has mostly been named by then.
    """
    if reading.occupants > 0:
        return bool(own.silence_s > _LONGEST_STAND_S or own.suspicion >= ENOUGH_EVIDENCE)
    waited = max(float(own.silence_s), 1.0) / _PATIENCE_S
    if reading.last_on_s == -inf:
        return bool(own.missed + own.skips >= _EVER_MISSED * max(waited**3, 2 / waited - 1))
    return bool(own.suspicion >= ENOUGH_EVIDENCE * max(2 - 2 * waited, 1.0) + 2 * own.cleared)


@kernel
def _has_queue_behind(graph: Graph, traffic: Traffic, loop: Record, now_s: float) -> bool:
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        hop = graph.hops[inflow]
        if hop.prior > MAIN_SHARE and traffic.readings[hop.source].queued_until_s > now_s:
            return True
    return False


@kernel
def _is_free_to_go(
    graph: Graph, traffic: Traffic, aspects: Records, loop: Record, now_s: float
) -> bool:
    """Whether neither a red light nor a queue ahead explains a vehicle that stands on a loop."""
    if loop.line != NONE and aspects[loop.line].open_since_s > now_s:
        return False
    for hop in graph.hops[loop.first_hop : loop.end_hop]:
        if traffic.readings[hop.target].queued_until_s > now_s:
            return False
    return True
