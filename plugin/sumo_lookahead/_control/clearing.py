"""More all-red than the program asks for, where vehicles would be caught inside the junction.

A program clears them with its own order of stages, which the controller need not keep. Once the
cross traffic runs they yield to it, and they and its turners can block each other for good.
The same befalls a cyclist, for whom a clearance that suits cars is too short.
"""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, RED, YIELDING, Site
from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._solver.arrays import Task

_LIKELY = 0.7  # turners
_ON_AMBER_S = 2.0  # whoever is this close to the line still crosses it


@kernel
def extra_red_s(
    tuning: Tuning, site: Site, lines: Records, task: Task, stage: int, successor: int, now_s: float
) -> float:
    """For the vehicles that no loop shows, but that the counts at the stop line let expect."""
    held_up, inside, has_rival_turners = 0, 0.0, False
    for queue in range(len(site.lanes)):
        lane = site.lanes[queue]
        before, after = site.access[stage, queue], site.access[successor, queue]
        is_deep = lane.waiting_places >= tuning.deep
        has_rival_turners |= is_deep and before.kind == RED and after.kind == YIELDING
        line = lines[lane.line]
        if before.kind == YIELDING and after.kind == RED and not line.sees_inside:
            held_up += lane.can_trap and now_s - line.head_since_s > tuning.held_up_s
            turners = lane.inside + before.yielding_share * _crossing_on_amber(task, queue)
            inside = max(inside, is_deep * max(lane.inside, min(turners, lane.waiting_places)))
    red_s = tuning.clearing_s * held_up
    if has_rival_turners and inside >= _LIKELY:
        red_s = max(red_s, tuning.inside_start_s + tuning.inside_s * inside)
    return min(red_s, tuning.most_inside_s)


@kernel
def hold_red(site: Site, lines: Records, stage: int, now_s: float) -> bool:
    """Whether `stage`, which is about to open, must wait for a caught vehicle or a cyclist.

    If so, the lines that it opens are marked as opening that much later.
    """
    is_busy = False
    for queue in range(len(site.lanes)):
        line = lines[site.lanes[queue].line]
        if site.access[stage, queue].kind == RED:
            is_busy |= line.is_caught or line.cyclist_out_s > now_s
    for lane in site.lanes:
        if is_busy and lines[lane.line].open_since_s >= now_s:
            lines[lane.line].open_since_s += DECISION_S
    return is_busy


def most_held_s(junction: Junction, tuning: Tuning) -> float:
    """The longest that `hold_red` is heeded in one change."""
    needs_s = (
        inf if queue.trap else queue.across_m / tuning.cycling_mps - _ON_AMBER_S
        for queue in junction.queues
        if not queue.is_crossing
    )
    return min(tuning.most_caught_s, max([0.0, *needs_s]))


@kernel
def _crossing_on_amber(task: Task, queue: int) -> int:
    count = 0
    for customer in task.customers[queue, : task.queues[queue].length]:
        count += customer.binding and customer.arrival_s < _ON_AMBER_S
    return count
