"""Nobody starves: overrules a wish that would keep some lane waiting too long."""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, RED, Site
from sumo_lookahead._jit import kernel
from sumo_lookahead._sensing.arrays import NONE, RELAYED, Forecast
from sumo_lookahead._solver.arrays import Task

_DETECTED_SHARE = 0.3


@kernel
def note_demand(site: Site, forecast: Forecast, stage: int, now_s: float) -> None:
    """Keeps the clocks from which the deadlines run."""
    rules = site.rules[0]
    for queue in range(len(site.lanes)):
        lane, expected = site.lanes[queue], 0.0
        for place in range(forecast.lines[lane.line].arrivals):
            arrival = forecast.arrivals[lane.line, place]
            expected += 0.0 if arrival.status == RELAYED else arrival.share
        is_wanted = expected >= _DETECTED_SHARE
        lane.wanted_since_s = min(lane.wanted_since_s, now_s) if is_wanted else inf
    for number in range(len(site.needs)):
        need = site.needs[number]
        lane = site.lanes[need.queue]
        if site.meets[number, stage] and (lane.is_walking or not lane.is_crossing):
            need.met_s = now_s
        wanted_s = need.met_s if need.is_blind else lane.wanted_since_s - DECISION_S
        since_s = max(need.met_s, wanted_s)
        if lane.is_crossing:
            need.deadline_s = since_s + rules.max_walk_wait_s
        else:  # a loop may miss a vehicle; a button does not
            need.deadline_s = min(since_s + rules.max_wait_s, need.met_s + rules.recall_s)


@kernel
def fair_stage(site: Site, task: Task, stage: int, wish: int, now_s: float, slack_s: float) -> int:
    """The wish, if all deadlines can still be met after it; else the way to the most urgent.

    Each change may take `slack_s` longer than its intergreen.
    """
    free_s = now_s + slack_s + _committed_s(site, task, stage, wish)
    if wish != stage:
        free_s += slack_s + task.changes[stage, wish].intergreen_s + task.stages[wish].min_green_s
    if _can_meet_deadlines(site, task, wish, free_s, slack_s):
        return wish
    _reset(site, stage)
    urgent = _most_urgent(site)
    if urgent == NONE:
        return stage
    return _first_step(task, stage, _nearest_stage(site, task, stage, urgent))


@kernel
def _committed_s(site: Site, task: Task, stage: int, wish: int) -> float:
    """How long the stage must yet last. If it stays, a crossing that is called may open."""
    committed_s = task.setup[0].earliest_end_s
    for queue, lane in enumerate(site.lanes):
        is_called = lane.is_crossing and lane.wanted_since_s < inf and not lane.is_walking
        if wish == stage and is_called and site.access[stage, queue].kind != RED:
            committed_s = max(committed_s, lane.walk_s + lane.lead_s)
    return float(committed_s)


@kernel
def _can_meet_deadlines(site: Site, task: Task, stage: int, free_s: float, slack_s: float) -> bool:
    """Plays through serving the needs by earliest deadline, with the shortest greens."""
    _reset(site, stage)
    need = _most_urgent(site)
    while need != NONE:
        stage_after = _first_step(task, stage, _nearest_stage(site, task, stage, need))
        start_s = free_s + task.changes[stage, stage_after].intergreen_s
        if start_s > site.needs[need].deadline_s:
            return False
        stage, free_s = stage_after, start_s + task.stages[stage_after].min_green_s + slack_s
        for other in range(len(site.needs)):
            site.needs[other].is_planned |= site.meets[other, stage]
        need = _most_urgent(site)
    return True


@kernel
def _reset(site: Site, stage: int) -> None:
    for need in range(len(site.needs)):
        site.needs[need].is_planned = site.meets[need, stage]


@kernel
def _most_urgent(site: Site) -> int:
    urgent, deadline_s = NONE, inf
    for number in range(len(site.needs)):
        need = site.needs[number]
        if not need.is_planned and need.deadline_s < deadline_s:
            urgent, deadline_s = number, need.deadline_s
    return urgent


@kernel
def _nearest_stage(site: Site, task: Task, stage: int, need: int) -> int:
    """Among equally near stages that meet a need, the one that meets the most others."""
    nearest, best = NONE, (inf, 0)
    for other in range(len(task.stages)):
        if site.meets[need, other]:
            also_met = 0
            for number in range(len(site.needs)):
                also_met += site.meets[number, other] and not site.needs[number].is_planned
            rank = (task.changes[stage, other].route_s, -also_met)
            if rank < best:
                nearest, best = other, rank
    return nearest


@kernel
def _first_step(task: Task, stage: int, goal: int) -> int:
    step, best_s = goal, task.changes[stage, goal].intergreen_s
    for via in range(len(task.stages)):
        route_s = task.changes[stage, via].intergreen_s + task.stages[via].min_green_s
        if route_s + task.changes[via, goal].route_s < best_s:
            step, best_s = via, route_s + task.changes[via, goal].route_s
    return step
