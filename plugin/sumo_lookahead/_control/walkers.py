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
    clear_s = lane.lead_s + (tuning.start_up_s if lane.is_walking else lane.walk_s)
    if line.arrivals > 0:
        _describe(tuning, customers[0], 0.0, 1.0 + line.backlog, clear_s)
        length = 1
    for slot in range(tuning.unseen_slots if site.rules[0].plans_for_unseen else 0):
        expected = forecast.unseen[lane.line, slot] * tuning.unseen_weight
        if expected >= tuning.least_share:
            arrival_s = (slot + 0.5) * tuning.unseen_slot_s
            _describe(tuning, customers[length], arrival_s, expected, clear_s * min(1.0, expected))
            length += 1
    task.queues[queue].length = length


@kernel
def _describe(
    tuning: Tuning, customer: Record, arrival_s: float, people: float, clear_s: float
) -> None:
    customer.arrival_s, customer.clear_s = arrival_s, clear_s
    customer.weight = people * tuning.walker_weight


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
