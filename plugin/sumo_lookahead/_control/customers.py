"""Turns the forecast for a stop line into a queue of customers for the solver."""

from sumo_lookahead._control.arrays import Site
from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import QUEUED, RELAYED, Forecast
from sumo_lookahead._solver.arrays import Task


@kernel
def list_customers(
    tuning: Tuning, site: Site, forecast: Forecast, task: Task, queue: int, now_s: float
) -> None:
    lane, rules, customers = site.lanes[queue], site.rules[0], task.customers[queue]
    line, arrivals = forecast.lines[lane.line], forecast.arrivals[lane.line]
    urgency, length = _urgency(tuning, line, arrivals), line.arrivals
    for place in range(length):
        has_priority = rules.priority and arrivals[place].is_transit
        _describe(tuning, lane, arrivals[place], customers[place], urgency, has_priority, now_s)
    for slot in range(tuning.unseen_slots if rules.plans_for_unseen else 0):
        # Those who queue out of sight need about one slot to come into it.
        expected = forecast.unseen[lane.line, slot] + (line.backlog if slot == 1 else 0.0)
        if expected >= tuning.least_share / 2:
            arrival_s = (slot + 0.5) * tuning.unseen_slot_s
            batch = _make_room(customers, length, arrival_s)
            batch.arrival_s, batch.hold_s = arrival_s, expected * lane.headway_s
            batch.weight = expected * urgency * tuning.unseen_weight
            batch.stop_cost = batch.weight * tuning.stop_cost_s
            batch.binding = batch.is_heavy = False
            length += 1
    _hold_back(lane, line, customers, length, now_s)
    task.queues[queue].length = length


@kernel
def _urgency(tuning: Tuning, line: Record, arrivals: Records) -> float:
    """Least waiting alone would always prefer a wide road, and let a narrow one fill up."""
    queued = line.backlog
    for place in range(line.arrivals):
        queued += arrivals[place].share * (arrivals[place].status == QUEUED)
    return 1.0 + tuning.crowding * max(0.0, float(queued) - tuning.crowd)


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
    customer.arrival_s = arrival.time_s - now_s
    customer.weight = arrival.share * (tuning.transit_weight if has_priority else urgency)
    customer.hold_s = arrival.share * size * lane.headway_s
    customer.stop_cost = 0.0 if arrival.status == QUEUED else customer.weight * tuning.stop_cost_s
    is_certain = arrival.share >= tuning.binding_share and arrival.status != RELAYED
    customer.binding, customer.is_heavy = is_certain and not lane.is_crossing, has_priority


@kernel
def _make_room(customers: Records, length: int, arrival_s: float) -> Record:
    while length > 0 and customers[length - 1].arrival_s > arrival_s:
        customers[length] = customers[length - 1]
        length -= 1
    return customers[length]


@kernel
def _hold_back(lane: Record, line: Record, customers: Records, length: int, now_s: float) -> None:
    """Those who would not fit behind the junction cannot go before the queue there moves."""
    sent = 0.0
    for place in range(length):
        sent += customers[place].hold_s / lane.headway_s
        if sent > line.room + 0.5:
            customers[place].arrival_s = max(customers[place].arrival_s, line.room_until_s - now_s)
