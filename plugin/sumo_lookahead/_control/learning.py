"""Learns from the stop-line loops how well each stage serves each queue."""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, PARTIAL, PROTECTED, RED, YIELDING, Site
from sumo_lookahead._control.walkers import in_use_until_s
from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning

_LONGEST_PROTECTED_GAP_S = 3.0  # a longer gap was a break in the queue, or a blocked exit
_LONGEST_YIELDING_GAP_S = 12.0


@kernel
def learn(
    tuning: Tuning, site: Site, lines: Records, stage: int, start_s: float, now_s: float
) -> None:
    """`stage` is showing since `start_s`, or will from then on."""
    for queue in range(len(site.lanes)):
        lane, access = site.lanes[queue], site.access[stage, queue]
        line = lines[lane.line]
        if access.kind == RED or (access.kind == PARTIAL and access.is_refused):
            line.open_since_s = inf
        elif line.open_since_s == inf:
            line.open_since_s = max(start_s, now_s - 1.0)
        if lane.is_walking:
            lane.walked_s = now_s
        _count_turners(tuning, site, lines, stage, queue, now_s)
        if line.departures > lane.departures:
            lane.departures, lane.blocked_until_s = line.departures, -inf
            for other in range(len(site.access)):
                site.access[other, queue].is_refused = False
            if now_s > start_s:
                _learn_from_departure(tuning, lane, access, line.queued_gap_s)
        is_stalled = now_s - max(line.head_since_s, start_s) > tuning.stall_s
        if is_stalled and _has_free_way(tuning, lane, access, start_s, now_s):
            lane.blocked_until_s = now_s + tuning.blocked_s
        if is_stalled and access.kind != RED and not access.is_refused:
            access.is_refused = True
            access.halted += 1


@kernel
def _has_free_way(
    tuning: Tuning, lane: Record, access: Record, start_s: float, now_s: float
) -> bool:
    is_unopposed = now_s - max(lane.opposed_s, start_s) > tuning.unopposed_s
    return bool(access.kind == PROTECTED or (access.kind == YIELDING and is_unopposed))


@kernel
def _count_turners(
    tuning: Tuning, site: Site, lines: Records, stage: int, queue: int, now_s: float
) -> None:
    """Turners cross the line, and stay inside the junction until the opposing traffic has a gap."""
    lane, access = site.lanes[queue], site.access[stage, queue]
    for foe in range(len(site.lanes)):
        if access.kind == YIELDING and site.foes[stage, queue, foe]:
            until_s = in_use_until_s(site.lanes[foe], lines[site.lanes[foe].line], now_s)
            lane.opposed_s = max(lane.opposed_s, min(until_s, now_s))
    if now_s - lane.opposed_s > tuning.gap_s:
        lane.inside = max(0.0, lane.inside - DECISION_S / tuning.headway_s)
    if access.kind == YIELDING:
        entered = access.yielding_share * (lines[lane.line].departures - lane.departures)
        lane.inside = max(lane.inside, min(lane.inside + entered, lane.waiting_places))
        line = lines[lane.line]
        if now_s - max(line.head_since_s, line.open_since_s) > tuning.stall_s:
            lane.inside = lane.waiting_places + 1.0  # they reach back to the line


@kernel
def _learn_from_departure(tuning: Tuning, lane: Record, access: Record, gap_s: float) -> None:
    if access.kind == PARTIAL:
        fading = 1.0 - 1.0 / tuning.memory_count
        access.passed, access.halted = fading * access.passed + 1, fading * access.halted
    elif access.kind == PROTECTED and 0 < gap_s < _LONGEST_PROTECTED_GAP_S:
        lane.headway_s += tuning.headway_gain * (gap_s - lane.headway_s)
    elif access.kind == YIELDING and gap_s > 0:
        sample_s = min(gap_s, _LONGEST_YIELDING_GAP_S)
        access.headway_s += tuning.headway_gain * (sample_s - access.headway_s)
