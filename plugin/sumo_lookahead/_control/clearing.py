"""More all-red than the program asks for, where turners would be caught inside the junction.

A program clears them with its own order of stages, which the controller need not keep. Once the
cross traffic runs they yield to it, and they and its turners can block each other for good.
"""

from sumo_lookahead._control.arrays import RED, YIELDING, Site
from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._solver.arrays import Task

_LIKELY = 0.7  # turners
_ON_AMBER_S = 2.0  # whoever is this close to the line still crosses it


@kernel
def extra_red_s(
    tuning: Tuning, site: Site, lines: Records, task: Task, stage: int, successor: int, now_s: float
) -> float:
    held_up, inside, has_rival_turners = 0, 0.0, False
    for queue in range(len(site.lanes)):
        lane = site.lanes[queue]
        before, after = site.access[stage, queue], site.access[successor, queue]
        is_deep = lane.waiting_places >= tuning.deep
        has_rival_turners |= is_deep and before.kind == RED and after.kind == YIELDING
        if before.kind == YIELDING and after.kind == RED:
            held_up += now_s - lines[lane.line].head_since_s > tuning.held_up_s
            turners = lane.inside + before.yielding_share * _crossing_on_amber(task, queue)
            inside = max(inside, is_deep * max(lane.inside, min(turners, lane.waiting_places)))
    red_s = tuning.clearing_s * (held_up >= 2)  # their followers are inside too, from two sides
    if has_rival_turners and inside >= _LIKELY:
        red_s = max(red_s, tuning.inside_start_s + tuning.inside_s * inside)
    return min(red_s, float(site.rules[0].most_extra_red_s))


@kernel
def _crossing_on_amber(task: Task, queue: int) -> int:
    count = 0
    for customer in task.customers[queue, : task.queues[queue].length]:
        count += customer.binding and customer.arrival_s < _ON_AMBER_S
    return count
