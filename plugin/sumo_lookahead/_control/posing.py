"""Poses the forecast for one junction as a problem for the solver."""

from math import inf

from sumo_lookahead._control.arrays import PARTIAL, PROTECTED, RED, YIELDING, Site
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import Forecast
from sumo_lookahead._solver.arrays import Task

_CAR_M = 5.0
_HOLD_PER_M = 0.04  # a vehicle twice a car's length holds the line a fifth longer


@kernel
def pose(
    tuning: Tuning,
    site: Site,
    forecast: Forecast,
    task: Task,
    stage: int,
    start_s: float,
    now_s: float,
) -> None:
    """`stage` has been showing since `start_s`, and is free to end."""
    task.setup[0].stage = stage
    for queue in range(len(site.lanes)):
        _list_customers(tuning, site, forecast, task, queue, now_s)
    for queue in range(len(site.lanes)):
        _rate_stages(tuning, site, task, queue)
        line = forecast.lines[site.lanes[queue].line]
        task.queues[queue].ready_s = _ready_s(tuning, site, task, line, queue, start_s, now_s)


@kernel
def _list_customers(
    tuning: Tuning, site: Site, forecast: Forecast, task: Task, queue: int, now_s: float
) -> None:
    """Merges the vehicles seen with batches of those not seen yet, in order of arrival."""
    lane, rules = site.lanes[queue], site.rules[0]
    seen, slot, length = 0, 0 if rules.plans_for_unseen else tuning.unseen_slots, 0
    count = forecast.lines[lane.line].arrivals
    waited_s = max(0.0, now_s - max(lane.wanted_since_s, lane.closed_s))
    urgency = 1.0 + waited_s / tuning.impatience_s
    while seen < count or slot < tuning.unseen_slots:
        customer, arrival = (
            task.customers[queue, length],
            forecast.arrivals[lane.line, min(seen, count - 1)],
        )
        slot_s = (slot + 0.5) * tuning.unseen_slot_s if slot < tuning.unseen_slots else inf
        if seen < count and arrival.time_s - now_s <= slot_s:
            seen += 1
            size = max(0.5, 1.0 + _HOLD_PER_M * (arrival.length_m - _CAR_M))
            customer.is_heavy = arrival.is_transit and rules.priority
            customer.arrival_s = arrival.time_s - now_s
            customer.weight = arrival.share * (
                tuning.transit_weight if customer.is_heavy else urgency
            )
            customer.hold_s = arrival.share * size * lane.headway_s
            customer.stop_cost = customer.weight * tuning.stop_cost_s * arrival.is_moving
            customer.binding = arrival.share >= tuning.binding_share and not lane.is_crossing
        else:
            expected = forecast.unseen[lane.line, slot]
            slot += 1
            if expected < tuning.least_share / 2:
                continue
            customer.arrival_s, customer.weight = slot_s, tuning.unseen_weight * expected
            customer.hold_s = expected * lane.headway_s
            customer.binding = customer.is_heavy = False
            customer.stop_cost = customer.weight * tuning.stop_cost_s
        customer.clear_s = tuning.clear_s
        length += 1
    task.queues[queue].length = length


@kernel
def _rate_stages(tuning: Tuning, site: Site, task: Task, queue: int) -> None:
    lane = site.lanes[queue]
    is_turner_stuck, has_untried = False, False
    for stage in range(len(site.access)):
        access = site.access[stage, queue]
        is_turner_stuck |= access.kind == YIELDING and access.is_refused
        has_untried |= access.kind != RED and not access.is_refused
    for stage in range(len(site.access)):
        access, service = site.access[stage, queue], task.service[stage, queue]
        service.pace, service.lag_s = 0.0, tuning.start_up_s
        if access.kind == PROTECTED:
            service.pace = 1.0
        elif access.kind == YIELDING:
            service.pace = max(0.8, access.headway_s / lane.headway_s)
            opposed_s = _opposing_queue_s(site, task, stage, queue)
            service.lag_s += tuning.yield_lag * access.yielding_share * opposed_s
        elif access.kind == PARTIAL and not (access.is_refused and has_untried):
            passing = access.passed / (access.passed + access.halted)
            is_useful = passing >= tuning.partial_share or (is_turner_stuck and access.is_relief)
            if is_useful or not lane.has_full_stage:
                service.pace = 1.0 / max(passing, 0.4) ** 2


@kernel
def _opposing_queue_s(site: Site, task: Task, stage: int, queue: int) -> float:
    """How long the traffic that a queue yields to needs to cross."""
    longest_s = 0.0
    for foe in range(len(site.lanes)):
        if site.foes[stage, queue, foe]:
            busy_s = 0.0
            for place in range(task.queues[foe].length):
                customer = task.customers[foe, place]
                busy_s += customer.hold_s * customer.binding
            longest_s = max(longest_s, busy_s)
    return longest_s


@kernel
def _ready_s(
    tuning: Tuning, site: Site, task: Task, line: Record, queue: int, start_s: float, now_s: float
) -> float:
    """When a queue's next customer can depart in the present stage."""
    service = task.service[task.setup[0].stage, queue]
    if service.pace == 0:
        return inf
    ready_s = min(line.open_since_s, start_s) + tuning.start_up_s - now_s
    standing_s = now_s - max(line.head_since_s, min(line.open_since_s, start_s))
    if standing_s > tuning.stall_s:
        for place in range(task.queues[queue].length):
            task.customers[queue, place].binding = False
        return float(tuning.stall_factor * standing_s + service.lag_s)
    if line.head_since_s == inf:
        following_s = line.last_departure_s + 0.5 * site.lanes[queue].headway_s - now_s
        ready_s = max(ready_s, following_s)
    return float(max(ready_s, 0.0) + service.lag_s - tuning.start_up_s)
