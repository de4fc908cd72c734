"""The two halves of a decision, either side of the search. Each call from Python has its price."""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, Site
from sumo_lookahead._control.clearing import extra_red_s
from sumo_lookahead._control.fairness import fair_stage, note_demand
from sumo_lookahead._control.learning import learn
from sumo_lookahead._control.posing import pose
from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import BoxedTuning
from sumo_lookahead._sensing.arrays import Forecast
from sumo_lookahead._solver.arrays import Task


@kernel
def observe(
    constants: BoxedTuning, site: Site, forecast: Forecast, stage: int, start_s: float, now_s: float
) -> None:
    learn(constants[0], site, forecast.lines, stage, start_s, now_s)
    note_demand(site, forecast, stage, now_s)


@kernel
def prepare(
    constants: BoxedTuning,
    site: Site,
    forecast: Forecast,
    task: Task,
    stage: int,
    start_s: float,
    delay_s: float,
    now_s: float,
) -> bool:
    """The stage cannot end for `delay_s`. Returns whether anybody is expected."""
    task.setup[0].earliest_end_s = delay_s
    observe(constants, site, forecast, stage, start_s, now_s)
    pose(constants[0], site, forecast, task, stage, start_s, now_s)
    for lane in site.lanes:
        if forecast.lines[lane.line].arrivals > 0:
            return True
    return False


@kernel
def conclude(
    constants: BoxedTuning,
    site: Site,
    lines: Records,
    task: Task,
    plan: Records,
    steps: int,
    wish: int,
    now_s: float,
) -> tuple[int, float]:
    """Returns the stage to head for, and how much all-red to add on the way."""
    for queue in range(len(site.lanes)):
        _publish(task, plan, steps, queue, lines[site.lanes[queue].line], now_s)
    stage = task.setup[0].stage
    fair = fair_stage(site, task, stage, wish, now_s, DECISION_S + site.rules[0].most_extra_red_s)
    return fair, extra_red_s(constants[0], site, lines, task, stage, fair, now_s)


@kernel
def _publish(task: Task, plan: Records, steps: int, queue: int, line: Record, now_s: float) -> None:
    """Leaves a queue's present or next green where the neighbours can read it."""
    line.opens_s = line.closes_s = inf
    start_s = min(line.open_since_s, now_s)
    for step in range(steps):
        stage, end_s, is_last = plan[step].stage, now_s + plan[step].end_s, step == steps - 1
        if task.service[stage, queue].pace > 0 and (end_s > now_s or is_last):
            line.opens_s, line.closes_s = min(line.opens_s, start_s), inf if is_last else end_s
        elif line.opens_s < inf:
            break
        if not is_last:
            start_s = end_s + task.changes[stage, plan[step + 1].stage].intergreen_s
