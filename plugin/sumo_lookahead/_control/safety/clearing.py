"""More all-red than the program asks for, where vehicles would be caught inside the junction.

A program clears them with its own order of stages, which the controller need not keep. Once the
cross traffic runs they yield to it, and they and its turners can block each other for good.
The same befalls a cyclist, for whom a clearance that suits cars is too short.
"""

from math import inf

from sumo_lookahead._control.arrays import RED, YIELDING, Scene
from sumo_lookahead._control.traffic.learning import LIKELY_TURNERS
from sumo_lookahead._jit import kernel
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.vehicles import CYCLING_MPS
from sumo_lookahead._sensing.tracking.motion import STANDING_S
from sumo_lookahead._solver.arrays import Task

MOST_HELD_S = 10.0  # for a vehicle that a loop shows inside, or a cyclist
_MOST_GUESSED_S = 5.0  # for those that only the counts at the stop line let expect
_BEHIND_A_TURNER_S = 3.0  # for each lane that stands behind one
_DEEP = 1.5  # places for turners inside a junction, from which they can lock it
_MOVING_OFF_S, _PER_TURNER_S = 1.0, 1.5
_ON_AMBER_S = 2.0  # whoever is this close to the line still crosses it


@kernel
def extra_red_s(scene: Scene, task: Task, stage: int, successor: int, now_s: float) -> float:
    """For the vehicles that no loop shows."""
    held_up, inside, has_rival_turners = 0, 0.0, False
    for queue, lane in enumerate(scene.lanes):
        before, after = scene.access[stage, queue], scene.access[successor, queue]
        line, counted, is_deep = (
            scene.lines[queue],
            scene.flows[queue].inside,
            lane.waiting_places >= _DEEP,
        )
        has_rival_turners |= is_deep and before.kind == RED and after.kind == YIELDING
        if before.kind == YIELDING and after.kind == RED and not line.sees_inside:
            held_up += lane.can_trap and now_s - line.head_since_s > STANDING_S
            turners = counted + before.yielding_share * _crossing_on_amber(task, queue)
            inside = max(inside, is_deep * max(counted, min(turners, lane.waiting_places)))
    red_s = _BEHIND_A_TURNER_S * held_up
    if has_rival_turners and inside >= LIKELY_TURNERS:
        red_s = max(red_s, _MOVING_OFF_S + _PER_TURNER_S * inside)
    return min(red_s, _MOST_GUESSED_S)


@kernel
def is_obstructed(scene: Scene, stage: int, now_s: float) -> bool:
    """Whether `stage`, which is about to open, must wait for a caught vehicle or a cyclist."""
    for queue, line in enumerate(scene.lines):
        if scene.access[stage, queue].kind == RED and (
            line.is_caught or line.cyclist_out_s > now_s
        ):
            return True
    return False


def most_held_s(junction: Junction) -> float:
    """The longest that one change waits while it `is_obstructed`."""
    needs_s = (
        inf if queue.trap else queue.across_m / CYCLING_MPS - _ON_AMBER_S
        for queue in junction.queues
        if not queue.is_crossing
    )
    return min(MOST_HELD_S, max([0.0, *needs_s]))


@kernel
def _crossing_on_amber(task: Task, queue: int) -> int:
    count = 0
    for customer in task.customers[queue, : task.queues[queue].length]:
        count += customer.binding and customer.arrival_s < _ON_AMBER_S
    return count
