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

_EVIDENCE_IF_NEVER_HEARD = 2.0  # on a lane that is in use
_SKIPS_IF_NEVER_HEARD = 0.4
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
        if own.suspicion >= _evidence_needed(graph, traffic, number, own):
            own.state, own.suspicion = STUCK if is_occupied else DEAD, 0.0


@kernel
def _evidence_needed(graph: Graph, traffic: Traffic, number: int, own: Record) -> float:
    """A quiet lane is often silent while its neighbours lose count, but seldom for long."""
    reading, least = traffic.readings[number], ENOUGH_EVIDENCE
    if reading.occupants > 0:
        return 0.0 if own.silence_s > _LONGEST_STAND_S else least
    if reading.last_on_s == -inf and own.skips >= _SKIPS_IF_NEVER_HEARD:
        return 0.0
    if reading.last_on_s == -inf and own.suspicion > 0:
        if _is_one_sided(graph, traffic, graph.loops[number], own):
            return inf
        has_heard, is_silent_too = _ask_neighbours(graph, traffic, graph.loops[number])
        if not is_silent_too:
            least = _EVIDENCE_IF_NEVER_HEARD if has_heard else least
        elif not has_heard:
            return inf  # the lane is idle
    return max(least, 2 * ENOUGH_EVIDENCE * (1.0 - float(own.silence_s) / LONGEST_SILENCE_S))


@kernel
def _is_one_sided(graph: Graph, traffic: Traffic, loop: Record, own: Record) -> bool:
    """Vehicles only vanish before it, or only appear beyond it, although sound loops would show
    both. They park, or set out.
    """
    sees_before = sees_beyond = False
    for hop in graph.hops[loop.first_hop : loop.end_hop]:
        sees_beyond |= hop.prior > MAIN_SHARE and traffic.readings[hop.target].last_off_s > -inf
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        sees_before |= traffic.readings[graph.hops[inflow].source].last_off_s > -inf
    return (sees_before and own.lost_s == 0) or (sees_beyond and own.ahead == 0)


@kernel
def _ask_neighbours(graph: Graph, traffic: Traffic, loop: Record) -> tuple[bool, bool]:
    """Whether a loop before or after it on its way has seen a vehicle, and whether one has not."""
    has_heard = is_silent_too = False
    for hop in graph.hops[loop.first_hop : loop.end_hop]:
        if hop.prior > MAIN_SHARE:
            has_heard |= traffic.readings[hop.target].last_off_s > -inf
            is_silent_too |= _has_listened_in_vain(traffic.readings[hop.target])
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        hop = graph.hops[inflow]
        if hop.prior > MAIN_SHARE:
            has_heard |= traffic.readings[hop.source].last_off_s > -inf
            is_silent_too |= _has_listened_in_vain(traffic.readings[hop.source])
    return has_heard, is_silent_too


@kernel
def _has_listened_in_vain(reading: Record) -> bool:
    return bool(reading.is_in_use and reading.last_on_s == -inf)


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
