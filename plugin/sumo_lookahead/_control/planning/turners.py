"""An arrow for a turner who has found no gap.

A plan expects every lane at green to move on soon, and so do the play-outs. Where the oncoming
lane is over capacity, both call for the arrow too seldom.
"""

from math import inf

from sumo_lookahead._control.arrays import PROTECTED, RED, YIELDING, Scene
from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import Task

_LOST_ROUND = 0.4  # of a round trip, for the lane that has the arrow
_KNOCK_ON = 2.0  # a queue that is stopped also delays those who come while it clears again
_OVERLOADED_S = 150.0  # of a queue that has not cleared


@kernel
def relieving_stage(scene: Scene, task: Task, now_s: float) -> int:
    """The stage to which a round trip saves the most waiting, or else the present one.

    A turner is expected to stand as long again.
    """
    stage = task.setup[0].stage
    best, most_s = stage, 0.0
    for other in range(scene.policy[0].own_stages):
        round_s = task.changes[stage, other].intergreen_s + task.stages[other].min_green_s
        round_s += task.changes[other, stage].route_s
        saved_s = 0.0
        for queue in range(len(scene.lanes) if round_s < inf else 0):
            saved_s += _saved_s(scene, stage, other, queue, round_s, now_s)
        if saved_s > most_s:
            best, most_s = other, saved_s
    return int(best)


@kernel
def is_overloaded(scene: Scene) -> bool:
    """Whether somebody stands at green in a lane that has long been short of capacity."""
    for flow in scene.flows:
        if flow.standing_s > 0 and flow.uncleared_s > _OVERLOADED_S:
            return True
    return False


@kernel
def _saved_s(
    scene: Scene, stage: int, other: int, queue: int, round_s: float, now_s: float
) -> float:
    flow, line = scene.flows[queue], scene.lines[queue]
    before, after = scene.access[stage, queue].kind, scene.access[other, queue].kind
    if scene.lanes[queue].is_crossing or before < YIELDING:
        return 0.0
    is_stuck = before == YIELDING and scene.stalls[stage, queue]
    if not (is_stuck and flow.standing_s > 0):
        stopped = flow.queued + line.flow_per_s * round_s / 2
        return float(-_KNOCK_ON * round_s * stopped * (after == RED))
    # One that an earlier change did not free is tried ever less often.
    is_due = now_s - line.head_since_s < 3 * flow.standing_s
    if is_due and after == PROTECTED and scene.outlooks[queue].room >= 1:
        return float(flow.queued * (flow.standing_s - _LOST_ROUND * round_s))
    return 0.0
