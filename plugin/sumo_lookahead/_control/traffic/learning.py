"""Learns from the stop line's loop how each lane discharges."""

from math import inf

from sumo_lookahead._control import arrays
from sumo_lookahead._control.arrays import DECISION_S, PARTIAL, PROTECTED, RED, YIELDING, Scene
from sumo_lookahead._jit import Record, Records, kernel, records
from sumo_lookahead._model.vehicles import HEADWAY_S, START_UP_S
from sumo_lookahead._sensing.forecast.arrays import QUEUED

GAP_S = 4.0  # in the opposing traffic, which a turner takes (Highway Capacity Manual: 4.5)
LEARNT = {"headway_s", "headways", "stall_s", "passed", "halted"}  # of the fields
_GAIN = 0.05  # each departure corrects what has been learnt by this share
_PRIOR_VEHICLES = 4.0
_YIELDING_HEADWAY = 1.5  # times the usual one, until it has been learnt
# A longer gap was a break in the queue, or a blocked exit
_LONGEST_PROTECTED_GAP_S, _LONGEST_YIELDING_GAP_S = 5.0, 12.0
_LEAST_STALL_S, _MOST_STALL_S = 3.5, 12.0
_RECENT_S, _CLEARED_MEMORY_S = 8.0, 15.0


def first_guesses(access: Records) -> tuple[Records, Records]:
    flows = records(access.shape[1], arrays.DISCHARGE)
    flows.headway_s, flows.stall_s = HEADWAY_S, _LEAST_STALL_S
    flows.opposed_s = flows.blocked_until_s = -inf
    flows.green_since_s = inf
    by_stage = records(access.shape, arrays.STAGE_DISCHARGE)
    by_stage.headway_s = HEADWAY_S * (1 + access.yielding_share * (_YIELDING_HEADWAY - 1))
    by_stage.passed = _PRIOR_VEHICLES * access.open_share
    by_stage.halted = _PRIOR_VEHICLES - by_stage.passed
    return flows, by_stage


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
        is_timed = line.is_counted and now_s > start_s + START_UP_S
        _time_discharge(flow, departed, kind if is_timed else RED)
        if departed:
            flow.blocked_until_s, flow.has_stalled = -inf, False
            for own in scene.stage_flows[:, queue]:
                own.has_stalled = False
            if now_s > start_s and kind != RED and line.is_counted:
                _learn_headway(
                    flow, scene.stage_flows[stage, queue], kind, line.queued_gap_s, now_s
                )
                _learn_stall_limit(flow)
        flow.green_since_s = min(flow.green_since_s, start_s) if kind >= YIELDING else inf
        flow.standing_s = _standing_s(scene, stage, queue, start_s, now_s)
        if kind == YIELDING and scene.lanes[queue].has_protected_stage:
            _learn_from_waiting(flow, scene.stage_flows[stage, queue])
        if kind != RED and now_s - max(line.head_since_s, start_s) > stall_limit_s(scene, queue):
            _note_stall(scene, stage, queue, start_s, now_s)


@kernel
def stall_limit_s(scene: Scene, queue: int) -> float:
    """The longer a queue, the more is lost by giving up on it too soon: but only once."""
    flow = scene.flows[queue]
    if scene.outlooks[queue].room < 1:  # the road beyond is full, and the junction may lock
        return _LEAST_STALL_S
    if flow.has_stalled:
        return float(flow.stall_s)
    return float(
        max(flow.stall_s, min(scene.weights[0].stall_per_vehicle_s * flow.queued, _MOST_STALL_S))
    )


@kernel
def _standing_s(scene: Scene, stage: int, queue: int, start_s: float, now_s: float) -> float:
    """A turner who has found no gap starts afresh on getting right of way."""
    kind, flow = scene.access[stage, queue].kind, scene.flows[queue]
    is_freed = flow.has_stalled and _is_way_out(scene, stage, queue)
    open_s = start_s if is_freed else min(scene.aspects[queue].open_since_s, start_s)
    since_s = max(scene.lines[queue].head_since_s, open_s)
    return 0.0 if kind == RED else max(0.0, now_s - float(since_s))


@kernel
def _is_way_out(scene: Scene, stage: int, queue: int) -> bool:
    is_protected = scene.access[stage, queue].kind == PROTECTED
    return bool(is_protected and not scene.stage_flows[stage, queue].has_stalled)


@kernel
def _count_queue(scene: Scene, queue: int) -> None:
    flow, outlook = scene.flows[queue], scene.outlooks[queue]
    flow.queued = outlook.backlog + outlook.holds_back
    for arrival in scene.arrivals[queue, : outlook.arrivals]:
        flow.queued += arrival.share * (arrival.status == QUEUED)


@kernel
def _time_queue(scene: Scene, queue: int, now_s: float) -> None:
    """How long the lane has been short of green. One that leaves its green unused is not."""
    flow, is_unused = scene.flows[queue], now_s - scene.lines[queue].unused_s < DECISION_S
    fading_s = flow.uncleared_s / _CLEARED_MEMORY_S
    can_move = not flow.has_stalled
    for stage in range(len(scene.access)):
        can_move |= flow.blocked_until_s == -inf and _is_way_out(scene, stage, queue)
    if is_unused:
        flow.uncleared_s -= DECISION_S * fading_s
    elif can_move and scene.outlooks[queue].room >= 1:  # more green would not help any other
        flow.uncleared_s += DECISION_S * (1.0 if flow.queued >= 1 else -fading_s)


@kernel
def _time_discharge(flow: Record, departed: int, kind: int) -> None:
    """How the queue has moved in the last few seconds. A green begins at the saturation flow.

    Standing with right of way is left out: no later green would be quicker past that obstacle.
    """
    is_green, is_obstructed = kind != RED, kind == PROTECTED and flow.standing_s > flow.headway_s
    flow.idle_s = (
        flow.idle_s + DECISION_S if is_green and flow.queued >= 0.5 and not departed else 0
    )
    if is_green and flow.queued >= 1:
        fading = 1.0 - DECISION_S / _RECENT_S
        flow.recent_s = fading * flow.recent_s + DECISION_S * (not is_obstructed)
        flow.recent_departures = fading * flow.recent_departures + departed
    else:
        flow.recent_s, flow.recent_departures = 2 * flow.headway_s, 2.0


@kernel
def _learn_headway(flow: Record, in_stage: Record, kind: int, gap_s: float, now_s: float) -> None:
    is_unopposed = kind == PROTECTED or (
        kind == YIELDING and now_s - flow.opposed_s > GAP_S + gap_s
    )
    if kind == PARTIAL:
        in_stage.passed, in_stage.halted = 0.99 * in_stage.passed + 1, 0.99 * in_stage.halted
    if is_unopposed and 0 < gap_s < _LONGEST_PROTECTED_GAP_S:
        flow.headways += 1
        flow.headway_s += max(_GAIN, 1 / (_PRIOR_VEHICLES + flow.headways)) * (
            gap_s - flow.headway_s
        )
    if kind == YIELDING and gap_s > 0:
        in_stage.headway_s += _GAIN * (min(gap_s, _LONGEST_YIELDING_GAP_S) - in_stage.headway_s)


@kernel
def _learn_from_waiting(flow: Record, in_stage: Record) -> None:
    """A wait for a gap that never comes gives no headway to learn from, and yet says the most."""
    if flow.idle_s > in_stage.headway_s:
        in_stage.headway_s = min(
            in_stage.headway_s + 4 * _GAIN * DECISION_S, _LONGEST_YIELDING_GAP_S
        )


@kernel
def _learn_stall_limit(flow: Record) -> None:
    """Slow lorries and short waits for a gap are no stall. The limit rises fast and falls slowly,
    and so settles near the longest of the stands that end by themselves.
    """
    sample_s = min(1.3 * flow.standing_s, _MOST_STALL_S)
    flow.stall_s += (0.4 if sample_s > flow.stall_s else 0.02) * (sample_s - flow.stall_s)
    flow.stall_s = max(flow.stall_s, _LEAST_STALL_S)


@kernel
def _note_stall(scene: Scene, stage: int, queue: int, start_s: float, now_s: float) -> None:
    """One that stands with its way free has its exit blocked, probably for as long again."""
    flow, in_stage = scene.flows[queue], scene.stage_flows[stage, queue]
    kind, is_unopposed = scene.access[stage, queue].kind, now_s - flow.opposed_s > GAP_S + 1
    if kind == PROTECTED or (kind == YIELDING and is_unopposed and now_s - start_s > GAP_S + 1):
        flow.blocked_until_s = 2 * now_s - max(scene.lines[queue].head_since_s, start_s)
    in_stage.halted += not in_stage.has_stalled
    flow.has_stalled = in_stage.has_stalled = True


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
