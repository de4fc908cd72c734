"""Poses the forecast for one junction as a problem for the solver."""

from collections.abc import Sequence
from math import inf

import numpy as np

from sumo_lookahead._control.arrays import DECISION_S, Scene
from sumo_lookahead._control.planning.customers import list_customers
from sumo_lookahead._control.planning.walkers import list_walkers, walk_time_s
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._control.traffic.service import judge_present_green, rate_stages
from sumo_lookahead._jit import kernel
from sumo_lookahead._model.settings import Objective, SignalSettings, Strategy
from sumo_lookahead._sensing.forecast.arrays import ARRIVALS_PER_QUEUE, SLOTS
from sumo_lookahead._solver.arrays import Task, new_task


def blank_task(
    sequencer: Sequencer, successors: Sequence[Sequence[int]], settings: SignalSettings
) -> Task:
    stages, queues = sequencer.junction.stages, sequencer.junction.queues
    intergreen_s = np.full((len(stages), len(stages)), inf)
    for before, allowed in enumerate(successors):
        for after in allowed:
            intergreen_s[before, after] = sequencer.intergreen_s(before, after)
    min_green_s = [max(stage.min_green_s, DECISION_S) for stage in stages]
    task = new_task(len(queues), ARRIVALS_PER_QUEUE + SLOTS, min_green_s, intergreen_s)
    # A vehicle's `clear_s` stays 0: the green may end as it crosses, with amber still to come.
    setup = task.setup
    setup.throughput = settings.objective is Objective.THROUGHPUT
    setup.exhaustive = settings.strategy is Strategy.EXHAUSTIVE
    setup.grid_s, setup.budget = DECISION_S, settings.budget
    setup.use_bound = setup.use_shared = setup.use_crossing = setup.use_skew = True
    return task


@kernel
def pose(scene: Scene, task: Task, stage: int, start_s: float, now_s: float) -> None:
    """`stage` has been showing since `start_s`. Each stage's `delay_s` must have been set."""
    setup = task.setup[0]
    setup.stage, setup.earliest_end_s = stage, inf
    for other in range(len(task.stages)):
        task.stages[other].min_green_s = max(scene.min_green_s[other], walk_time_s(scene, other))
        if task.changes[stage, other].intergreen_s < inf:
            setup.earliest_end_s = min(setup.earliest_end_s, task.stages[other].delay_s)
    for queue, lane in enumerate(scene.lanes):
        if lane.is_served and lane.is_crossing:
            list_walkers(scene, task, queue, now_s)
        elif lane.is_served:
            list_customers(scene, task, queue, now_s)
    for queue in range(len(scene.lanes)):
        rate_stages(scene, task, queue)
        judge_present_green(scene, task, queue, start_s, now_s)
