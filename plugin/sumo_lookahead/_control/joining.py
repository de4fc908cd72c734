"""Puts the problems of two signals together for the joint search, and takes its plan apart."""

from sumo_lookahead._control.arrays import Site
from sumo_lookahead._jit import Integers, Records, kernel
from sumo_lookahead._model.tuning import BoxedTuning
from sumo_lookahead._sensing.arrays import QUEUED, Forecast
from sumo_lookahead._solver.arrays import NONE, Task
from sumo_lookahead._solver.coupled.arrays import Front, Group


@kernel
def embed(
    group: Group,
    site: Site,
    task: Task,
    signal: int,
    first_queue: int,
    first_stage: int,
    earliest_end_s: float,
) -> None:
    """`task` has just been posed."""
    joint, light = group.task, group.lights[signal]
    light.stage, light.earliest_end_s = first_stage + task.setup[0].stage, earliest_end_s
    for stage in range(len(task.stages)):
        joint.stages[first_stage + stage].min_green_s = task.stages[stage].min_green_s
    for queue in range(len(task.queues)):
        place = first_queue + queue
        joint.queues[place] = task.queues[queue]
        group.approaches[place].hold_s = site.lanes[queue].headway_s
        for rank in range(task.queues[queue].length):
            joint.customers[place, rank] = task.customers[queue, rank]
        for stage in range(len(task.stages)):
            joint.service[first_stage + stage, place] = task.service[stage, queue]


@kernel
def fullest_road(group: Group, forecast: Forecast, lines: Integers) -> float:
    """The share of its storage that is in use. `lines` are those of the group's queues."""
    fullest = 0.0
    for feed in group.feeds:
        line, load = lines[feed.target], 0.0
        for arrival in forecast.arrivals[line, : forecast.lines[line].arrivals]:
            load += arrival.share * (arrival.status == QUEUED)
        fullest = max(fullest, load / group.approaches[feed.target].storage)
    return fullest


@kernel
def update_feeds(
    constants: BoxedTuning, feeds: Records, sources: Records, numbers: Integers
) -> None:
    """The turning shares are those that the estimator has learnt."""
    tuning = constants[0]
    for feed in range(len(feeds)):
        share = sources[numbers[feed]].share
        feeds[feed].share = share if share >= tuning.fed_share else 0.0
        feeds[feed].can_block = share >= tuning.blocking_share


@kernel
def extract(
    group: Group, front: Front, signal: int, first_stage: int, plan: Records
) -> tuple[int, int]:
    """Writes one signal's plan. Returns the stage to head for now, and the steps."""
    steps, number = 1, front.outcome[0].latest_turn
    while number != NONE:
        steps += front.turns[number].signal == signal
        number = front.turns[number].before
    step, end_s, number = steps - 1, group.scope[0].horizon_s, front.outcome[0].latest_turn
    while number != NONE:
        turn = front.turns[number]
        if turn.signal == signal:
            plan[step].stage, plan[step].end_s = turn.stage - first_stage, end_s
            step, end_s = step - 1, turn.decided_s
        number = turn.before
    plan[0].stage, plan[0].end_s = group.lights[signal].stage - first_stage, end_s
    return plan[1 if end_s <= 0 else 0].stage, steps
