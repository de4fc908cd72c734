"""How fast, and from when, each stage would serve each queue."""

from math import inf

from sumo_lookahead._control.arrays import PARTIAL, RED, YIELDING, Scene
from sumo_lookahead._control.traffic.learning import is_stalled
from sumo_lookahead._jit import kernel
from sumo_lookahead._model.vehicles import START_UP_S
from sumo_lookahead._solver.arrays import Task

_USEFUL_SHARE = 0.7  # of a lane's traffic, that a stage for some of its links must let go
_LEAST_SHARE = 0.4  # so that a lane with only partial stages is still worth serving


@kernel
def rate_stages(scene: Scene, task: Task, queue: int) -> None:
    """Only roughly where turners yield or block the lane, as the play-outs see those one by one."""
    lane, is_turner_stuck, has_untried = scene.lanes[queue], False, False
    for stage, access in enumerate(scene.access[:, queue]):
        is_turner_stuck |= access.kind == YIELDING and scene.stalls[stage, queue]
        has_untried |= access.kind != RED and not scene.stalls[stage, queue]
    for stage, access in enumerate(scene.access[:, queue]):
        service = task.service[stage, queue]
        service.pace, service.lag_s = 0.0, START_UP_S * (not lane.is_crossing)
        if stage >= scene.policy[0].own_stages and stage != task.setup[0].stage:
            continue  # only a play-out sees the turners for whom a lead-lag stage pays
        if lane.is_crossing:
            service.pace = access.kind != RED
        elif access.kind >= YIELDING:
            service.pace = 1.0 + access.yielding_share / 2
        elif access.kind == PARTIAL and not (scene.stalls[stage, queue] and has_untried):
            is_useful = access.open_share >= _USEFUL_SHARE or (is_turner_stuck and access.is_relief)
            if is_useful or not lane.has_full_stage:
                service.pace = 1.0 / max(access.open_share, _LEAST_SHARE) ** 2


@kernel
def judge_present_green(scene: Scene, task: Task, queue: int, start_s: float, now_s: float) -> None:
    """A queue that stands at green no longer holds it, and is expected to stand a little longer."""
    stage, own, flow = task.setup[0].stage, task.queues[queue], scene.flows[queue]
    service, line = task.service[stage, queue], scene.lines[queue]
    if service.pace == 0 or scene.lanes[queue].is_crossing:
        own.ready_s = max(0.0, start_s - now_s) if service.pace else inf
        return
    if is_stalled(flow, line, flow.standing_s):
        own.ready_s = scene.weights[0].patience * flow.standing_s + service.lag_s
        for customer in task.customers[queue, : own.length]:
            customer.binding = False
    else:
        ready_s = min(scene.aspects[queue].open_since_s, start_s) + START_UP_S - now_s
        if line.head_since_s == inf:
            ready_s = max(ready_s, line.last_departure_s + 0.5 * flow.headway_s - now_s)
        own.ready_s = max(ready_s, 0.0)
