"""Poses the forecast for one junction as a problem for the solver."""

from math import inf

from sumo_lookahead._control.arrays import PARTIAL, PROTECTED, RED, YIELDING, Site
from sumo_lookahead._control.customers import count_queued, list_customers
from sumo_lookahead._control.walkers import allow_for_walks, list_walkers
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import Forecast
from sumo_lookahead._solver.arrays import Task

_FASTEST_PACE = 0.8  # of a yielding lane, against its headway with right of way
_LEAST_PASSING = 0.4  # so that a lane with only partial stages is still worth serving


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
    longest = 0.0
    for lane in site.lanes:
        line = forecast.lines[lane.line]
        lane.queued = count_queued(tuning, line, forecast.arrivals[lane.line])
        longest = max(longest, 0.0 if lane.is_crossing else lane.queued)
    for queue, lane in enumerate(site.lanes):
        if lane.is_served and lane.is_crossing:
            list_walkers(tuning, site, forecast, task, queue, now_s)
        elif lane.is_served:
            list_customers(tuning, site, forecast, task, queue, longest > tuning.saturated, now_s)
    allow_for_walks(site, forecast, task)
    for queue in range(len(site.lanes)):
        _rate_stages(tuning, site, task, queue)
        line = forecast.lines[site.lanes[queue].line]
        task.queues[queue].ready_s = _ready_s(tuning, site, task, line, queue, start_s, now_s)


@kernel
def _rate_stages(tuning: Tuning, site: Site, task: Task, queue: int) -> None:
    """Sets how fast, and after what lag, each stage serves a queue."""
    lane = site.lanes[queue]
    is_turner_stuck, has_untried = False, False
    for stage in range(len(site.access)):
        access = site.access[stage, queue]
        is_turner_stuck |= access.kind == YIELDING and access.is_refused
        has_untried |= access.kind != RED and not access.is_refused
    for stage in range(len(site.access)):
        access, service = site.access[stage, queue], task.service[stage, queue]
        service.pace, service.lag_s = 0.0, tuning.start_up_s
        if lane.is_crossing:
            service.pace, service.lag_s = access.kind != RED, 0.0
        elif access.kind == PROTECTED:
            service.pace = 1.0
        elif access.kind == YIELDING:
            service.pace = max(_FASTEST_PACE, access.headway_s / lane.headway_s)
            opposed_s = _opposing_queue_s(site, task, stage, queue)
            service.lag_s += access.yielding_share * opposed_s
        elif access.kind == PARTIAL and not (access.is_refused and has_untried):
            passing = access.passed / (access.passed + access.halted)
            is_useful = passing >= tuning.partial_share or (is_turner_stuck and access.is_relief)
            if is_useful or not lane.has_full_stage:
                service.pace = 1.0 / max(passing, _LEAST_PASSING) ** 2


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
                if customer.arrival_s == 0:
                    busy_s = max(busy_s, site.lanes[foe].across_s)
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
    if site.lanes[queue].is_crossing:
        return max(0.0, start_s - now_s)
    ready_s = min(line.open_since_s, start_s) + tuning.start_up_s - now_s
    standing_s = now_s - max(line.head_since_s, min(line.open_since_s, start_s))
    if standing_s > tuning.stall_s:
        # A lone turner gets away during the amber. A queue of them needs the gap that is to come.
        is_yielding = now_s - site.lanes[queue].opposed_s < tuning.gap_s + tuning.stall_s
        if is_yielding and site.lanes[queue].queued > tuning.gap_queue:
            return float(service.lag_s)
        for place in range(task.queues[queue].length):
            task.customers[queue, place].binding = False
        return float(standing_s + service.lag_s)
    if line.head_since_s == inf:
        following_s = line.last_departure_s + 0.5 * site.lanes[queue].headway_s - now_s
        ready_s = max(ready_s, following_s)
    return float(max(ready_s, 0.0) + service.lag_s - tuning.start_up_s)
