"""Turns the forecast for a stop line into a queue of customers for the solver."""

from math import inf

from sumo_lookahead._control.arrays import Site
from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import QUEUED, RELAYED, Forecast
from sumo_lookahead._solver.arrays import Task


@kernel
def count_queued(tuning: Tuning, line: Record, arrivals: Records) -> float:
    queued = line.backlog + tuning.stranded_weight * line.holds_back
    for place in range(line.arrivals):
        queued += arrivals[place].share * (arrivals[place].status == QUEUED)
    return float(queued)


@kernel
def list_customers(
    tuning: Tuning,
    site: Site,
    forecast: Forecast,
    task: Task,
    queue: int,
    is_saturated: bool,
    now_s: float,
) -> None:
    lane, rules, customers = site.lanes[queue], site.rules[0], task.customers[queue]
    line, arrivals = forecast.lines[lane.line], forecast.arrivals[lane.line]
    # Least waiting alone would always prefer a wide road, and let a narrow one fill up.
    urgency = 1.0 + tuning.crowding * max(0.0, lane.queued - tuning.crowd)
    length, pooled = 0, inf  # the share of the latest customer, if others may join it
    for arrival in arrivals[: line.arrivals]:
        customer, has_priority = customers[length], rules.priority and arrival.is_transit
        _describe(tuning, lane, arrival, customer, urgency, has_priority, now_s)
        customer.is_heavy = has_priority and length < tuning.priority_places
        customer.lead_s = tuning.platoon_lead_s * is_saturated
        may_pool = arrival.status == QUEUED and not has_priority
        if arrival.status == QUEUED:
            customer.lead_s = tuning.queue_lead_s
        if may_pool and pooled < tuning.binding_share:
            pooled += arrival.share
            _pool(customers[length - 1], customer)
            customers[length - 1].binding = pooled >= tuning.binding_share
        else:
            length, pooled = length + 1, arrival.share if may_pool else inf
    for slot in range(tuning.unseen_slots if rules.plans_for_unseen else 0):
        # Those who queue out of sight need about one slot to come into it.
        expected = forecast.unseen[lane.line, slot] + (line.backlog if slot == 1 else 0.0)
        if expected >= tuning.least_share / 2:
            arrival_s = (slot + 0.5) * tuning.unseen_slot_s
            batch = _make_room(customers, length, arrival_s)
            batch.arrival_s, batch.hold_s = arrival_s, expected * lane.headway_s
            batch.share, batch.weight = expected, expected * urgency * tuning.unseen_weight
            batch.stop_cost, batch.lead_s = batch.weight * tuning.stop_cost_s, tuning.queue_lead_s
            batch.binding = batch.is_heavy = False
            length += 1
    _hold_back(lane, line, customers, length, now_s)
    _limit_green(tuning, customers, length, max(0.0, now_s - line.open_since_s))
    task.queues[queue].length = length


@kernel
def _describe(
    tuning: Tuning,
    lane: Record,
    arrival: Record,
    customer: Record,
    urgency: float,
    has_priority: bool,
    now_s: float,
) -> None:
    """An uncertain vehicle is that part of a customer, in weight and in the time it takes."""
    size = 1.0 + tuning.hold_per_m * (arrival.length_m - tuning.car_m)
    customer.arrival_s, customer.share = arrival.time_s - now_s, arrival.share * size
    customer.weight = arrival.share * (tuning.transit_weight if has_priority else urgency)
    customer.hold_s = customer.share * lane.headway_s
    customer.stop_cost = 0.0 if arrival.status == QUEUED else customer.weight * tuning.stop_cost_s
    is_certain = arrival.share >= tuning.binding_share and arrival.status != RELAYED
    customer.binding = is_certain


@kernel
def _pool(customer: Record, other: Record) -> None:
    """None of the vehicles in a queue may be sure to come to this lane, and yet some will."""
    weight = customer.weight + other.weight
    customer.arrival_s += (other.arrival_s - customer.arrival_s) * other.weight / weight
    customer.weight = weight
    customer.share += other.share
    customer.hold_s += other.hold_s


@kernel
def _make_room(customers: Records, length: int, arrival_s: float) -> Record:
    while length > 0 and customers[length - 1].arrival_s > arrival_s:
        customers[length] = customers[length - 1]
        length -= 1
    return customers[length]


@kernel
def _limit_green(tuning: Tuning, customers: Records, length: int, green_s: float) -> None:
    """Past some length, a green saves little lost time, and the other queues block their roads."""
    for customer in customers[:length]:
        customer.binding &= green_s < tuning.longest_green_s
        green_s += customer.hold_s


@kernel
def _hold_back(lane: Record, line: Record, customers: Records, length: int, now_s: float) -> None:
    """Nobody goes into a blocked exit, or into a road that is full before its queue moves."""
    sent = 0.0
    for customer in customers[:length]:
        sent += customer.share
        until_s = max(lane.blocked_until_s, line.room_until_s if sent > line.room + 0.5 else -inf)
        if until_s - now_s > max(customer.arrival_s, 0.0):
            customer.arrival_s, customer.lead_s = until_s - now_s, 0.0
