"""Keeps a stage from locking the junction while somebody waits across one of its ways out.

That happens at a stub, where the first to wait stands in the junction before the signal's.
"""

from math import inf

from sumo_lookahead._control.arrays import YIELDING, Scene
from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import NONE, Task

_LIKELY_VEHICLES = 0.25  # a lock lasts minutes, and a needless green only seconds
_SOON_S = 4.0  # whoever is this close will be waiting by the end of a change


@kernel
def unbarred_stage(scene: Scene, task: Task, wish: int, now_s: float) -> int:
    """The wish, unless it could lock. Then the nearest that cannot, and if possible one that lets
    the vehicle in the way go.
    """
    stage, queue = task.setup[0].stage, _queue_in_the_way(scene, wish, now_s)
    best, least = wish, (True, inf)
    for other in range(0 if queue == NONE else scene.policy[0].own_stages):
        change_s = 0.0 if other == stage else task.changes[stage, other].intergreen_s
        rank = (scene.access[other, queue].kind < YIELDING, change_s)
        if change_s < inf and rank < least and _queue_in_the_way(scene, other, now_s) == NONE:
            best, least = other, rank
    return best


@kernel
def _queue_in_the_way(scene: Scene, stage: int, now_s: float) -> int:
    """Or NONE. One vehicle may be expected at several lanes, so their shares add up."""
    waiting = 0.0
    for queue, access in enumerate(scene.access[stage]):
        for arrival in scene.arrivals[queue, : scene.outlooks[queue].arrivals * access.can_lock]:
            waiting += arrival.share * (arrival.time_s < now_s + _SOON_S)
        if waiting >= _LIKELY_VEHICLES:
            return queue
    return NONE
