"""Keeps the turners of two roads from locking each other in at their second stop lines.

It goes by the count at the first stop line, as a track that waits inside is easily lost.
"""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, RED, YIELDING, Scene
from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import NONE, Task

_MOST_ON_AMBER_S = 3.0  # whoever is this close to the line may still cross it


@kernel
def releasing_stage(scene: Scene, task: Task, wish: int, now_s: float) -> int:
    """NONE, unless the wish lets a second road's turners into the junction while the first's may
    still wait there at their second stop line. Then a stage that lets those out.
    """
    stage, lets_in = task.setup[0].stage, False
    for need in scene.needs:
        opens = scene.access[stage, need.queue].kind == RED != scene.access[wish, need.queue].kind
        lets_in |= need.is_second_line and opens
    for number, need in enumerate(scene.needs):
        is_left = scene.access[wish, need.queue].kind < YIELDING
        is_shut_in = is_left and not (scene.meets[number, stage] or scene.meets[number, wish])
        if lets_in and need.is_second_line and is_shut_in and _is_used(scene, number, now_s):
            for other, change in enumerate(task.changes[stage]):
                if scene.meets[number, other] and change.intergreen_s < inf:
                    return other
    return NONE


@kernel
def _is_used(scene: Scene, need: int, now_s: float) -> bool:
    """Whether anybody has driven in since a second stop line last had green, or is about to.

    Without a count, any green at the first line may have let somebody in.
    """
    queue, clock = scene.needs[need].queue, scene.clocks[need]
    line, is_open = scene.lines[queue], scene.aspects[queue].open_since_s < inf
    due_s = scene.arrivals[queue, 0].time_s if scene.outlooks[queue].arrivals else inf
    has_come = line.departures != clock.departures
    has_come |= not line.is_counted and line.open_s > clock.met_s + DECISION_S
    return bool(has_come or (is_open and due_s < now_s + _MOST_ON_AMBER_S))
