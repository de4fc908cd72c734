"""People on foot, as the solver sees them. They cross together, and so hold nobody up but by the
green that their crossing takes.
"""

from sumo_lookahead._control.arrays import RED, Site
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import Forecast
from sumo_lookahead._solver.arrays import Task


@kernel
def list_walkers(
    tuning: Tuning, site: Site, forecast: Forecast, task: Task, queue: int, now_s: float
) -> None:
    lane, customers = site.lanes[queue], task.customers[queue]
    line, length = forecast.lines[lane.line], 0
    clear_s = lane.lead_s + (0.0 if lane.is_walking else lane.walk_s)
    if is_called(lane, line):
        waited_s = now_s - max(forecast.arrivals[lane.line, 0].time_s, lane.walked_s)
        people = 1.0 + line.walkers_per_s * waited_s  # only the first presses the button
        _describe(customers[0], 0.0, people * (1.0 + waited_s / tuning.impatience_s), clear_s)
        length = 1
    will_open = lane.is_walking or length > 0  # if not, no plan can serve those who may come
    for slot in range(tuning.unseen_slots if will_open and site.rules[0].plans_for_unseen else 0):
        expected = forecast.unseen[lane.line, slot] * tuning.unseen_weight
        if expected >= tuning.least_share:
            arrival_s = (slot + 0.5) * tuning.unseen_slot_s
            _describe(customers[length], arrival_s, expected, clear_s * min(1.0, expected))
            length += 1
    task.queues[queue].length = length


@kernel
def _describe(customer: Record, arrival_s: float, weight: float, clear_s: float) -> None:
    customer.arrival_s, customer.weight, customer.clear_s = arrival_s, weight, clear_s


@kernel
def allow_for_walks(site: Site, forecast: Forecast, task: Task) -> None:
    """A stage opens its crossings whose button is pressed, and must last until they have closed."""
    for stage in range(len(task.stages)):
        least_s = site.min_green_s[stage]
        for queue, lane in enumerate(site.lanes):
            if is_called(lane, forecast.lines[lane.line]) and site.access[stage, queue].kind != RED:
                least_s = max(least_s, lane.walk_s + lane.lead_s)
        task.stages[stage].min_green_s = least_s


@kernel
def is_called(lane: Record, line: Record) -> bool:
    return bool(lane.is_crossing and line.arrivals > 0 and not lane.is_walking)


@kernel
def in_use_until_s(lane: Record, line: Record, now_s: float) -> float:
    """When the last who stepped on to a crossing will be across. For a lane, its last departure."""
    is_leaving = lane.is_walking and line.arrivals > 0
    return float((now_s if is_leaving else line.last_departure_s) + lane.across_s)
