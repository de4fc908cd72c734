"""How fast, and from when, each stage would serve each queue."""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, PARTIAL, PROTECTED, RED, YIELDING, Scene
from sumo_lookahead._control.traffic.learning import stall_limit_s
from sumo_lookahead._jit import kernel
from sumo_lookahead._model.vehicles import START_UP_S
from sumo_lookahead._solver.arrays import Task

_USEFUL_PASSING = 0.7  # a stage for some of a lane's links must pass this many
_LEAST_PASSING = 0.4  # so that a lane with only partial stages is still worth serving
_USUAL_SCATTER, _SLOWEST = 1.2, 5.0  # of a queue's headway, over a few seconds
_UNCLEARED_S = 60.0  # of a queue that a green is unlikely to clear: longer than most reds
_LEAST_THROUGHPUT = 0.8  # of the junction's mean


@kernel
def rate_stages(scene: Scene, task: Task, queue: int) -> None:
    lane, flow = scene.lanes[queue], scene.flows[queue]
    is_turner_stuck, has_untried = False, False
    for stage in range(len(scene.access)):
        kind, has_stalled = (
            scene.access[stage, queue].kind,
            scene.stage_flows[stage, queue].has_stalled,
        )
        is_turner_stuck |= kind == YIELDING and has_stalled
        has_untried |= kind != RED and not has_stalled
    for stage in range(len(scene.access)):
        access, learnt = scene.access[stage, queue], scene.stage_flows[stage, queue]
        service = task.service[stage, queue]
        service.pace, service.lag_s = 0.0, START_UP_S
        if stage >= scene.policy[0].own_stages and stage != task.setup[0].stage:
            continue  # only a play-out sees the turners for whom a lead-lag stage pays
        if lane.is_crossing:
            service.pace, service.lag_s = access.kind != RED, 0.0
        elif access.kind == PROTECTED:
            service.pace = 1.0
        elif access.kind == YIELDING:
            service.pace = max(1.01, learnt.headway_s / flow.headway_s)
        elif access.kind == PARTIAL and not (learnt.has_stalled and has_untried):
            passing = learnt.passed / (learnt.passed + learnt.halted)
            is_useful = passing >= _USEFUL_PASSING or (is_turner_stuck and access.is_relief)
            if is_useful or not lane.full_stages:
                service.pace = 1.0 / max(passing, _LEAST_PASSING) ** 2


@kernel
def is_wasteful(scene: Scene, stage: int) -> bool:
    """Whether the green lets far fewer through than the junction does on average.

    In overload, the least delay comes from the greatest throughput.
    """
    present_per_s = mean_per_s = 0.0
    for queue, flow in enumerate(scene.flows):
        if not scene.lanes[queue].is_crossing:
            per_s = scene.lines[queue].flow_per_s
            mean_per_s += per_s
            if flow.queued >= 1:
                per_s = flow.recent_departures / max(flow.recent_s, DECISION_S)
            present_per_s += per_s * (scene.access[stage, queue].kind != RED)
    return present_per_s < _LEAST_THROUGHPUT * mean_per_s


@kernel
def release_overloaded(scene: Scene, task: Task, stage: int) -> None:
    """A queue that will not clear anyway does not hold a wasteful green: the plan weighs it."""
    for queue, flow in enumerate(scene.flows):
        if flow.uncleared_s > _UNCLEARED_S and task.service[stage, queue].pace > 0:
            for customer in task.customers[queue, : task.queues[queue].length]:
                customer.binding &= scene.lanes[queue].is_crossing


@kernel
def judge_present_green(scene: Scene, task: Task, queue: int, start_s: float, now_s: float) -> None:
    """A queue holds its green only while its loop shows that it moves, whatever the count says.

    One that has stopped is expected to stand a little longer, and one with right of way
    that only trickles to go on doing so.
    """
    stage, own, flow = task.setup[0].stage, task.queues[queue], scene.flows[queue]
    service, line, weights = task.service[stage, queue], scene.lines[queue], scene.weights[0]
    own.ready_s, own.first_pace = inf, 0.0
    if service.pace == 0 or scene.lanes[queue].is_crossing:
        own.ready_s = max(0.0, start_s - now_s) if service.pace else inf
        return
    slowness = flow.recent_s / flow.headway_s / max(flow.recent_departures, 0.01) / _USUAL_SCATTER
    slowness, has_right_of_way = (
        min(slowness, _SLOWEST),
        scene.access[stage, queue].kind == PROTECTED,
    )
    overdue_s = flow.idle_s - weights.longest_gap * flow.headway_s
    is_moving = slowness <= weights.slowest_flow
    own.first_pace = slowness * has_right_of_way
    if flow.standing_s > stall_limit_s(scene, queue):
        own.ready_s, is_moving = weights.patience * flow.standing_s + service.lag_s, False
    elif overdue_s > 0 and line.head_since_s == inf:
        own.ready_s, is_moving = overdue_s, False
    else:
        ready_s = min(scene.aspects[queue].open_since_s, start_s) + START_UP_S - now_s
        if line.head_since_s == inf:
            ready_s = max(ready_s, line.last_departure_s + 0.5 * flow.headway_s - now_s)
        own.ready_s = max(ready_s, 0.0)
    # Two saturated roads would otherwise each keep the green until the other's longest wait.
    left_s = scene.policy[0].max_wait_s / 2 - (now_s - min(flow.green_since_s, start_s))
    for customer in task.customers[queue, : own.length]:
        left_s -= customer.hold_s
        customer.binding &= is_moving and left_s > 2 * flow.headway_s
