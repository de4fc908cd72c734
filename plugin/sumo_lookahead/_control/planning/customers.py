"""Turns the forecast for a stop line into a queue of customers for the solver."""

from math import inf

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.classes import CAR, FIRST_PUBLIC
from sumo_lookahead._sensing.forecast.arrays import LEAST_SHARE, QUEUED, RELAYED, SLOT_S, SLOTS
from sumo_lookahead._solver.arrays import Task

_PRIORITY_PLACES = 3  # no queue is broken for a bus that is farther back in its own
_MOST_HELD_BACK = 3.0  # for each vehicle of the queue that is in their way
_BINDING_SHARE = 0.5  # a less certain customer does not hold a green


@kernel
def urgency(scene: Scene, queue: int) -> float:
    """The price of what a plan leaves for later, as a factor on each second of waiting.

    A plan sees only half a minute of arrivals. But a queue that has not cleared for long is short
    of capacity, and whoever is left in it delays all who come later. A queue also answers for
    the vehicles that it keeps from their green at the signal before.
    """
    outlook = scene.outlooks[queue]
    age = scene.flows[queue].uncleared_s / scene.weights[0].uncleared_s
    held_back = min(outlook.holds_back / max(outlook.arrivals, 1), _MOST_HELD_BACK)
    risk = _locking_risk(scene) if scene.lanes[queue].is_median else 0.0
    return float((1.0 + risk) * (1.0 + age) * (1.0 + held_back))


@kernel
def _locking_risk(scene: Scene) -> float:
    """It takes two to bar each other's way in a median, so the risk grows with the pairs."""
    coming = 0.0
    for queue, lane in enumerate(scene.lanes):
        for arrival in scene.arrivals[queue, : scene.outlooks[queue].arrivals * lane.is_median]:
            coming += arrival.share
    return float(min(coming**2, scene.weights[0].locking))


@kernel
def list_customers(scene: Scene, task: Task, queue: int, now_s: float) -> None:
    """An uncertain vehicle is that part of a customer, in weight and in the time it takes."""
    flow, weights, customers = scene.flows[queue], scene.weights[0], task.customers[queue]
    favour, prices = scene.lanes[queue].favour, scene.class_weights
    usual = favour * urgency(scene, queue)
    # A tram that has stood through its green is at a stop, and priority would be wasted.
    grants_priority = scene.policy[0].priority and not flow.has_stalled
    length = scene.outlooks[queue].arrivals
    for place, arrival in enumerate(scene.arrivals[queue, :length]):
        customer, has_transponder = customers[place], arrival.vehicle_class >= FIRST_PUBLIC
        weight = usual * prices[CAR if has_transponder else arrival.vehicle_class]
        extra = favour * (prices[arrival.vehicle_class] - prices[CAR])
        has_priority = grants_priority and has_transponder and extra > 0
        customer.arrival_s = arrival.time_s - now_s
        customer.share = arrival.share
        customer.weight = arrival.share * (weight + extra * has_priority)
        customer.hold_s = customer.share * flow.headway_s
        customer.binding = arrival.share >= _BINDING_SHARE and arrival.status != RELAYED
        customer.is_heavy = has_priority and place < _PRIORITY_PLACES
        customer.lead_s = weights.queue_lead_s * (arrival.status == QUEUED)
    if scene.policy[0].plans_for_unseen:
        length = _add_unseen(scene, customers, length, queue, usual * prices[CAR])
    _hold_back(flow, scene.outlooks[queue], customers, length, now_s)
    task.queues[queue].length = length


@kernel
def _add_unseen(scene: Scene, customers: Records, length: int, queue: int, usual: float) -> int:
    weights = scene.weights[0]
    for slot in range(SLOTS):
        # Those who queue out of sight need about one slot to come into it.
        expected = scene.unseen[queue, slot] + scene.outlooks[queue].backlog * (slot == 1)
        if expected >= LEAST_SHARE / 2:
            place, arrival_s = length, (slot + 0.5) * SLOT_S
            while place > 0 and customers[place - 1].arrival_s > arrival_s:
                customers[place] = customers[place - 1]
                place -= 1
            batch, length = customers[place], length + 1
            batch.arrival_s, batch.hold_s = arrival_s, expected * scene.flows[queue].headway_s
            batch.share, batch.weight = expected, expected * usual * weights.unseen
            batch.lead_s = weights.queue_lead_s
            batch.binding = batch.is_heavy = False
    return length


@kernel
def _hold_back(
    flow: Record, outlook: Record, customers: Records, length: int, now_s: float
) -> None:
    """Nobody goes into a blocked exit, or into a road that is full before its queue moves."""
    sent = 0.0
    for customer in customers[:length]:
        sent += customer.share
        full_until_s = outlook.room_until_s if sent > outlook.room + 0.5 else -inf
        until_s = max(flow.blocked_until_s, full_until_s) - now_s
        if until_s > max(customer.arrival_s, 0.0):
            customer.arrival_s, customer.lead_s = until_s, 0.0
