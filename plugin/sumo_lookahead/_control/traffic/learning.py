"""Learns from the stop line's loop how each lane discharges."""

from math import inf, sqrt

from sumo_lookahead._control import arrays
from sumo_lookahead._control.arrays import DECISION_S, PROTECTED, RED, YIELDING, Scene
from sumo_lookahead._jit import Record, Records, kernel, records
from sumo_lookahead._model.vehicles import CAR_M, HEADWAY_S
from sumo_lookahead._sensing.forecast.arrays import QUEUED
from sumo_lookahead._sensing.tracking.motion import UNUSED_S

GAP_S = 4.0  # in the opposing traffic, which a turner takes (Highway Capacity Manual: 4.5)
_STALL_S = 3.5  # at the line on green: longer than a car takes to move off
LEARNT = {"headway_s", "headways"}  # of the fields
_GAIN = 0.05  # each departure corrects what has been learnt by this share
_PRIOR_VEHICLES = 4.0
_CLEARED_MEMORY_S = 15.0
_SERVED_AGEING = 0.5  # or else the older of two endless queues would always come first


def first_guesses(queues: int) -> Records:
    flows = records(queues, arrays.DISCHARGE)
    flows.headway_s, flows.opposed_s, flows.blocked_until_s = HEADWAY_S, -inf, -inf
    return flows


@kernel
def learn(scene: Scene, stage: int, stage_s: float, now_s: float) -> None:
    """`stage` is showing since `stage_s`, or will from then on."""
    for queue, flow in enumerate(scene.flows):
        start_s = max(stage_s, scene.late_start_s[queue])
        line, kind = scene.lines[queue], scene.access[stage, queue].kind
        departed, flow.departures = line.departures - flow.departures, line.departures
        _count_queue(scene, queue)
        _time_queue(scene, queue, now_s)
        _note_opposition(scene, stage, queue, now_s)
        if not line.is_counted:
            departed = line.last_departure_s >= now_s - DECISION_S
        if departed:
            flow.has_stalled = scene.stalls[:, queue] = False
            flow.blocked_until_s, flow.tried_s = -inf, 0.0
            if now_s > start_s and line.is_counted:
                _learn_headway(flow, kind, line.queued_gap_s, now_s)
        open_s = min(scene.aspects[queue].open_since_s, start_s)
        flow.standing_s = max(0.0, now_s - max(line.head_since_s, open_s)) * (kind != RED)
        flow.tried_s += min(flow.standing_s, DECISION_S)
        if kind != RED and is_stalled(flow, line, now_s - max(line.head_since_s, start_s)):
            _note_stall(scene, stage, queue, start_s, now_s)


@kernel
def is_stalled(flow: Record, line: Record, standing_s: float) -> bool:
    """Whether the first vehicle, so long on the loop in this green, is not just moving off.

    The time for that grows with the root of its length. One green may be too short to tell.
    """
    return bool(standing_s > _STALL_S and flow.tried_s > _STALL_S * sqrt(line.head_m / CAR_M))


@kernel
def _count_queue(scene: Scene, queue: int) -> None:
    flow, outlook = scene.flows[queue], scene.outlooks[queue]
    flow.queued = outlook.backlog + outlook.holds_back
    for arrival in scene.arrivals[queue, : outlook.arrivals]:
        flow.queued += arrival.share * (arrival.status == QUEUED)


@kernel
def _time_queue(scene: Scene, queue: int, now_s: float) -> None:
    """How long the lane has been short of green.

    One that leaves its green unused is not, and nor is one that has stood through all its stages.
    """
    flow, line = scene.flows[queue], scene.lines[queue]
    is_unused, fading_s = now_s - line.unused_s < DECISION_S, flow.uncleared_s / _CLEARED_MEMORY_S
    ageing = _SERVED_AGEING if now_s - line.last_departure_s < _STALL_S else 1.0
    can_move = not flow.has_stalled
    for stage, access in enumerate(scene.access[:, queue]):
        is_untried = access.kind >= YIELDING and not scene.stalls[stage, queue]
        can_move |= is_untried and flow.blocked_until_s == -inf
    if is_unused:
        flow.uncleared_s -= DECISION_S * fading_s
    elif can_move and scene.outlooks[queue].room >= 1:  # more green would not help any other
        flow.uncleared_s += DECISION_S * (ageing if flow.queued >= 1 else -fading_s)


@kernel
def _learn_headway(flow: Record, kind: int, gap_s: float, now_s: float) -> None:
    is_unopposed = kind == YIELDING and now_s - flow.opposed_s > GAP_S + gap_s
    if (kind == PROTECTED or is_unopposed) and 0 < gap_s < UNUSED_S:
        flow.headways += 1
        gain = max(_GAIN, 1 / (_PRIOR_VEHICLES + flow.headways))
        flow.headway_s += gain * (gap_s - flow.headway_s)


@kernel
def _note_stall(scene: Scene, stage: int, queue: int, start_s: float, now_s: float) -> None:
    """One that stands with its way free has its exit blocked, probably for as long again."""
    flow, kind = scene.flows[queue], scene.access[stage, queue].kind
    is_unopposed = now_s - max(flow.opposed_s, start_s) > GAP_S + 1
    if kind == PROTECTED or (kind == YIELDING and is_unopposed):
        flow.blocked_until_s = now_s + flow.tried_s
    scene.stalls[stage, queue] = True
    # While only some of its links have green, it may simply be waiting for its own.
    flow.has_stalled |= kind >= YIELDING or not scene.lanes[queue].has_full_stage


@kernel
def _note_opposition(scene: Scene, stage: int, queue: int, now_s: float) -> None:
    flow = scene.flows[queue]
    for foe in range(len(scene.lanes) if scene.access[stage, queue].kind == YIELDING else 0):
        if scene.foes[stage, queue, foe]:
            flow.opposed_s = max(flow.opposed_s, min(in_use_until_s(scene, foe, now_s), now_s))


@kernel
def in_use_until_s(scene: Scene, queue: int, now_s: float) -> float:
    """When the last who stepped on to a crossing will be across. For a lane, its last departure."""
    if not scene.lanes[queue].is_crossing:
        return float(scene.lines[queue].last_departure_s)
    is_leaving = scene.walks[queue].is_open and scene.outlooks[queue].arrivals > 0
    since_s = now_s if is_leaving else scene.outlooks[queue].stepped_off_s
    return float(since_s + scene.lanes[queue].across_s)
