"""People on foot, as the solver sees them. They cross together, and so hold nobody up but by the
green that their crossing takes.
"""

from sumo_lookahead._control.arrays import RED, Scene
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._sensing.forecast.arrays import LEAST_SHARE, SLOT_S, SLOTS
from sumo_lookahead._solver.arrays import Task


@kernel
def list_walkers(scene: Scene, task: Task, queue: int, now_s: float) -> None:
    lane, walk, customers, length = scene.lanes[queue], scene.walks[queue], task.customers[queue], 0
    clear_s = lane.lead_s + (0.0 if walk.is_open else lane.walk_s)
    if is_called(scene, queue):
        waited_s = now_s - max(scene.arrivals[queue, 0].time_s, walk.open_s)
        per_s, impatience_s = scene.outlooks[queue].walkers_per_s, scene.weights[0].impatience_s
        weight = lane.favour * waiting_weight(per_s, waited_s, impatience_s)
        _describe(customers[0], 0.0, weight, clear_s)
        length = 1
    will_open = walk.is_open or length > 0  # if not, no plan can serve those who may come
    for slot in range(SLOTS if will_open and scene.policy[0].plans_for_unseen else 0):
        expected = scene.unseen[queue, slot] * scene.weights[0].unseen
        if expected >= LEAST_SHARE:
            # An open crossing serves a whole slot only if it stays open to the end of it.
            batch_s = clear_s + SLOT_S / 2 if walk.is_open else clear_s * min(1, expected)
            _describe(customers[length], (slot + 0.5) * SLOT_S, lane.favour * expected, batch_s)
            length += 1
    task.queues[queue].length = length


@kernel
def waiting_weight(per_s: float, waited_s: float, impatience_s: float) -> float:
    """Only the first presses the button, and the others are those likely to have come since."""
    return (1.0 + per_s * waited_s) * (1.0 + waited_s / impatience_s)


@kernel
def _describe(customer: Record, arrival_s: float, weight: float, clear_s: float) -> None:
    customer.arrival_s, customer.weight, customer.clear_s = arrival_s, weight, clear_s


@kernel
def walk_time_s(scene: Scene, stage: int) -> float:
    """A stage opens its crossings whose button is pressed, and must last until they have closed."""
    least_s = 0.0
    for queue, lane in enumerate(scene.lanes):
        if is_called(scene, queue) and scene.access[stage, queue].kind != RED:
            least_s = max(least_s, lane.walk_s + lane.lead_s)
    return least_s


@kernel
def is_called(scene: Scene, queue: int) -> bool:
    is_pressed = scene.lanes[queue].is_crossing and scene.outlooks[queue].arrivals > 0
    return bool(is_pressed and not scene.walks[queue].is_open)
