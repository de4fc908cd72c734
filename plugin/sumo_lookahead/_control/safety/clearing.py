"""More all-red than the program asks for, where vehicles would be caught inside the junction.

A program clears them with its own order of stages, which the controller need not keep. Once the
cross traffic runs they yield to it, and they and its turners can block each other for good.
The same befalls a cyclist, for whom a clearance that suits cars is too short.
"""

from math import inf

from sumo_lookahead._control.arrays import RED, YIELDING, Scene
from sumo_lookahead._jit import kernel
from sumo_lookahead._model.junction import Junction, Queue
from sumo_lookahead._model.vehicles import CAR_M, CYCLING_MPS, PLACE_M
from sumo_lookahead._sensing.tracking.motion import STANDING_S

MOST_HELD_S = 10.0  # for a vehicle that a loop shows inside, or a cyclist
_DEEP_M = 1.5 * PLACE_M
_GUESSED_S = 7.0  # after its green, for one that is only suspected
_LEAST_ON_AMBER_S = 2.0  # whoever is this close to the line is sure to cross it


@kernel
def is_obstructed(scene: Scene, stage: int, now_s: float) -> bool:
    """Whether `stage`, which is about to open, must wait for a caught vehicle or a cyclist."""
    has_rivals = False  # turners who are about to drive in, and to wait across the others' way out
    for queue, lane in enumerate(scene.lanes):
        will_wait = lane.is_deep and scene.access[stage, queue].kind == YIELDING
        has_rivals |= will_wait and scene.flows[queue].queued >= 0.5
    for queue, line in enumerate(scene.lines):
        lane = scene.lanes[queue]
        # Without a loop inside, one that stood at green shows that the junction was full.
        was_full = line.head_since_s + STANDING_S < line.open_s > now_s - _GUESSED_S
        is_inside = line.is_caught if line.sees_inside else lane.can_trap and was_full
        is_inside |= has_rivals and lane.is_deep and line.turners_out_s > now_s
        if (is_inside or line.cyclist_out_s > now_s) and scene.access[stage, queue].kind == RED:
            return True
    return False


def is_deep(queue: Queue) -> bool:
    """Whether its turners wait so far inside that another road's can lock them in.

    People on a crossing can halt the file from a turning lane in the middle of the junction,
    far beyond its waiting place. So there it is enough that this place holds a car.
    """
    least_m = CAR_M if queue.turns_over_walk else _DEEP_M
    return queue.waiting_m > least_m and not queue.second_links


def most_held_s(junction: Junction) -> float:
    """The longest that one change waits while it `is_obstructed`."""
    needs_s = (
        inf if queue.trap or is_deep(queue) else queue.across_m / CYCLING_MPS - _LEAST_ON_AMBER_S
        for queue in junction.queues
        if not queue.is_crossing
    )
    return min(MOST_HELD_S, max([0.0, *needs_s]))
