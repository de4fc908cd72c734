"""Tells the estimator who has green, and who is to get it."""

from math import inf

import numpy as np

from sumo_lookahead._control.arrays import DECISION_S, PARTIAL, RED, Scene
from sumo_lookahead._control.traffic.learning import GAP_S
from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._model.junction import Junction, freedom
from sumo_lookahead._solver.arrays import Task


@kernel
def note_stage(scene: Scene, stage: int, start_s: float, now_s: float) -> None:
    """`stage` is showing since `start_s`, or will from then on."""
    for queue, aspect in enumerate(scene.aspects):
        kind = scene.access[stage, queue].kind
        if kind == RED or (kind == PARTIAL and scene.stalls[stage, queue]):
            aspect.open_since_s = inf
        elif max(aspect.open_since_s, scene.late_start_s[queue]) >= now_s:  # it may be put off
            aspect.open_since_s = max(start_s, scene.late_start_s[queue], now_s - DECISION_S)
        access, is_opposed = (
            scene.access[stage, queue],
            now_s - scene.flows[queue].opposed_s < GAP_S,
        )
        aspect.open_share = max(access.open_share - access.yielding_share * is_opposed, 0.0)


@kernel
def note_plan(scene: Scene, task: Task, plan: Records, steps: int, now_s: float) -> None:
    """Each queue's present or next green, for the neighbours."""
    for queue, aspect in enumerate(scene.aspects):
        aspect.opens_s = aspect.closes_s = inf
        start_s = min(aspect.open_since_s, now_s)
        for step in range(steps):
            stage, end_s, is_last = plan[step].stage, now_s + plan[step].end_s, step == steps - 1
            if task.service[stage, queue].pace > 0 and (end_s > now_s or is_last):
                aspect.opens_s = min(aspect.opens_s, start_s)
                aspect.closes_s = inf if is_last else end_s
            elif aspect.opens_s < inf:
                break
            if not is_last:
                start_s = end_s + task.changes[stage, plan[step + 1].stage].intergreen_s


@kernel
def note_overrule(scene: Scene, task: Task, successor: int, now_s: float) -> None:
    """In place of a plan that is not carried out. Nothing is known of what comes after."""
    stage, course = task.setup[0].stage, scene.course
    course[0].stage, course[0].end_s = stage, task.stages[successor].delay_s
    course[1].stage, course[1].end_s = successor, inf
    note_plan(scene, task, course, 1 if successor == stage else 2, now_s)


def withdraw_plan(aspects: Records) -> None:
    """Each queue keeps what it has, for all that the neighbours can know."""
    fields = aspects.view(np.ndarray)  # quicker to write than records
    fields["opens_s"], fields["closes_s"] = fields["open_since_s"], inf


def note_state(aspects: Records, junction: Junction, state: str, now_s: float) -> None:
    """For a signal that something else sets."""
    are_open = [any(freedom(state[k : k + 1]) for k in queue.links) for queue in junction.queues]
    since_s = aspects.view(np.ndarray)["open_since_s"]
    since_s[:] = np.where(are_open, np.minimum(since_s, now_s - DECISION_S), inf)
    withdraw_plan(aspects)
